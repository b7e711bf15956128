package workflow

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"strings"
	"testing"

	"platen/internal/testbed"
)

// A capability that outgrows these is two capabilities.
const (
	maxPackageLines = 4000
	maxMethods      = 50
)

// sourceOf parses the files of a package, without its tests.
func sourceOf(t *testing.T, dir string) (files []*ast.File, lines int) {
	t.Helper()

	paths, err := filepath.Glob(filepath.Join(dir, "*.go"))
	testbed.OK(t, err)

	positions := token.NewFileSet()

	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}

		file, err := parser.ParseFile(positions, path, nil, parser.ParseComments)
		testbed.OK(t, err)

		files = append(files, file)
		lines += positions.Position(file.End()).Line
	}

	return files, lines
}

// methodsOf returns the methods that a file declares, by the name of their type.
func methodsOf(file *ast.File) map[string][]*ast.FuncDecl {
	methods := map[string][]*ast.FuncDecl{}

	for _, declaration := range file.Decls {
		method, ok := declaration.(*ast.FuncDecl)
		if !ok || method.Recv == nil {
			continue
		}

		for node := range ast.Preorder(method.Recv.List[0].Type) {
			if name, ok := node.(*ast.Ident); ok {
				methods[name.Name] = append(methods[name.Name], method)

				break
			}
		}
	}

	return methods
}

func capabilities(t *testing.T) []string {
	t.Helper()

	dirs, err := filepath.Glob("internal/*")
	testbed.OK(t, err)

	if len(dirs) == 0 {
		t.Fatal("no capability was found")
	}

	return dirs
}

func TestNoPackageOrTypeIsTooLargeToRead(t *testing.T) {
	for _, dir := range append(capabilities(t), ".", "demo", "steps") {
		files, lines := sourceOf(t, dir)
		if lines > maxPackageLines {
			t.Errorf("%s has %d lines; split it at %d", dir, lines, maxPackageLines)
		}

		counts := map[string]int{}

		for _, file := range files {
			for name, methods := range methodsOf(file) {
				counts[name] += len(methods)
			}
		}

		for name, n := range counts {
			if isFacade := dir == "." && name == "Service"; n > maxMethods && !isFacade {
				t.Errorf("%s in %s has %d methods; split it at %d", name, dir, n, maxMethods)
			}
		}
	}
}
