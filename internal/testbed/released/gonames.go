// Package released compares today's interfaces with the snapshots of a release,
// and lists what would break a program that was written for that release. It
// knows nothing of Platen's own packages, and is for tests only.
package released

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

// exportData ends the name of each package's entry in a snapshot.
const exportData = ".x"

// GoNames returns a snapshot of the packages that other modules can import from the module in dir.
func GoNames(ctx context.Context, dir string) ([]byte, error) {
	public, err := publicPackages(ctx, dir)
	if err != nil {
		return nil, err
	}

	var snapshot bytes.Buffer

	packed := zip.NewWriter(&snapshot)

	for _, p := range public {
		entry, err := packed.Create(p.Path() + exportData)
		if err != nil {
			return nil, fmt.Errorf("adding %s to the snapshot: %w", p.Path(), err)
		}

		if err := writePackage(entry, p); err != nil {
			return nil, fmt.Errorf("writing the names of %s: %w", p.Path(), err)
		}
	}

	if err := packed.Close(); err != nil {
		return nil, fmt.Errorf("closing the snapshot: %w", err)
	}

	return snapshot.Bytes(), nil
}

// writePackage leaves out the members of other packages' structs, which would make the snapshot ten times
// as large. apidiff asks of such a type only its name and whether it is comparable.
func writePackage(w io.Writer, p *types.Package) error {
	for _, other := range dependencies(p, nil) {
		for _, name := range other.Scope().Names() {
			declaration, isType := other.Scope().Lookup(name).(*types.TypeName)
			if !isType || !isPlainStruct(declaration) {
				continue
			}

			defer func(whole types.TypeName) { *declaration = whole }(*declaration)

			var fields []*types.Var
			if !types.Comparable(declaration.Type()) {
				fields = append(fields, types.NewField(token.NoPos, other, "_", types.NewSlice(types.Typ[types.Int]), false))
			}

			*declaration = *types.NewTypeName(token.NoPos, other, name, nil)
			types.NewNamed(declaration, types.NewStruct(fields, nil), nil)
		}
	}

	// An empty file set leaves out file names and line numbers.
	return gcexportdata.Write(w, token.NewFileSet(), p)
}

func isPlainStruct(declaration *types.TypeName) bool {
	named, isNamed := declaration.Type().(*types.Named)
	_, isStruct := declaration.Type().Underlying().(*types.Struct)

	return isNamed && isStruct && !declaration.IsAlias() && named.TypeParams().Len() == 0
}

// dependencies adds to found what a package imports, directly or not.
func dependencies(p *types.Package, found []*types.Package) []*types.Package {
	for _, imported := range p.Imports() {
		if !slices.Contains(found, imported) {
			found = dependencies(imported, append(found, imported))
		}
	}

	return found
}

func readGoNames(snapshot []byte) ([]*types.Package, error) {
	packed, err := zip.NewReader(bytes.NewReader(snapshot), int64(len(snapshot)))
	if err != nil {
		return nil, fmt.Errorf("opening the snapshot of Go names: %w", err)
	}

	var all []*types.Package

	for _, entry := range packed.File {
		data, err := fs.ReadFile(packed, entry.Name)
		if err != nil {
			return nil, fmt.Errorf("unpacking the names of %s: %w", entry.Name, err)
		}

		p, err := gcexportdata.Read(bytes.NewReader(data), token.NewFileSet(), map[string]*types.Package{}, strings.TrimSuffix(entry.Name, exportData))
		if err != nil {
			return nil, fmt.Errorf("reading the names of %s: %w", entry.Name, err)
		}
		all = append(all, p)
	}

	return all, nil
}

// BrokenGoNames lists the changes in the module in dir that apidiff finds incompatible
// with a snapshot, and the exported fields whose JSON key has changed.
func BrokenGoNames(ctx context.Context, snapshot []byte, dir string) ([]string, error) {
	before, err := readGoNames(snapshot)
	if err != nil {
		return nil, err
	}

	now, err := publicPackages(ctx, dir)
	if err != nil {
		return nil, err
	}

	var broken []string

	for _, old := range before {
		i := slices.IndexFunc(now, func(p *types.Package) bool { return p.Path() == old.Path() })
		if i >= 0 {
			undoMoves(old, now[i])
			broken = append(broken, changedKeys(old, now[i])...)
		}
	}

	for _, change := range apidiff.ModuleChanges(&apidiff.Module{Packages: before}, &apidiff.Module{Packages: now}).Changes {
		if !change.Compatible {
			broken = append(broken, change.Message)
		}
	}

	return broken, nil
}

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

func publicPackages(ctx context.Context, dir string) ([]*types.Package, error) {
	loaded, err := packages.Load(&packages.Config{Context: ctx, Dir: dir, Mode: packages.NeedName | packages.NeedTypes}, "./...")
	if err != nil {
		return nil, fmt.Errorf("loading the packages in %s: %w", dir, err)
	}

	var public []*types.Package

	for _, p := range loaded {
		if len(p.Errors) > 0 {
			return nil, fmt.Errorf("loading %s: %w", p.PkgPath, p.Errors[0])
		}

		if p.Name != "main" && !isInternal(p.PkgPath) {
			public = append(public, p.Types)
		}
	}

	return public, nil
}

// undoMoves declares in the public package again each type that has moved to an internal one behind
// an alias. Callers see no difference, but apidiff would report the move and not compare the members.
func undoMoves(old, now *types.Package) {
	for _, name := range old.Scope().Names() {
		was, wasType := old.Scope().Lookup(name).(*types.TypeName)
		is, isType := now.Scope().Lookup(name).(*types.TypeName)

		if !wasType || !isType || was.IsAlias() {
			continue
		}

		target, isNamed := types.Unalias(is.Type()).(*types.Named)
		if !isNamed || target.Obj().Pkg() == nil || !isInternal(target.Obj().Pkg().Path()) {
			continue
		}

		declaration := target.Obj()
		*declaration = *types.NewTypeName(token.NoPos, now, name, declaration.Type())

		// A generic alias stands for an instance of its target, which apidiff takes for another type.
		if target.TypeArgs().Len() > 0 {
			*is = *declaration
		}
	}
}

// changedKeys compares struct tags, which apidiff does not. It leaves fields that are gone to apidiff.
func changedKeys(old, now *types.Package) (changed []string) {
	for _, name := range old.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}

		keys := jsonKeys(now.Scope().Lookup(name))

		for field, was := range jsonKeys(old.Scope().Lookup(name)) {
			if is, exists := keys[field]; exists && is != was && was != "-" {
				changed = append(changed, fmt.Sprintf("%s.%s.%s: JSON key changed from %q to %q", old.Path(), name, field, was, is))
			}
		}
	}
	slices.Sort(changed)

	return changed
}

// jsonKeys returns the key of each exported field of a struct type.
func jsonKeys(declaration types.Object) map[string]string {
	if _, isType := declaration.(*types.TypeName); !isType {
		return nil
	}

	fields, isStruct := declaration.Type().Underlying().(*types.Struct)
	if !isStruct {
		return nil
	}

	keys := map[string]string{}

	for i := range fields.NumFields() {
		field := fields.Field(i)
		if !field.Exported() {
			continue
		}

		key, _, _ := strings.Cut(reflect.StructTag(fields.Tag(i)).Get("json"), ",")
		if key == "" && !field.Embedded() {
			key = field.Name()
		}
		keys[field.Name()] = key
	}

	return keys
}
