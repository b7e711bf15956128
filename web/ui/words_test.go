package ui

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"platen/internal/testbed"
	"platen/preservation/profile"
)

// textsIn returns the English texts that a file has translated, and reports a call whose text is no literal.
func textsIn(t *testing.T, path string) (texts []string) {
	t.Helper()

	file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
	testbed.OK(t, err)

	ast.Inspect(file, func(node ast.Node) bool {
		call, isCall := node.(*ast.CallExpr)
		if !isCall {
			return true
		}

		name, _ := call.Fun.(*ast.Ident)
		if qualified, ok := call.Fun.(*ast.SelectorExpr); ok {
			name = qualified.Sel
		}

		if name == nil || len(call.Args) < 2 {
			return true
		}

		for _, i := range map[string][]int{"T": {1}, "N": {2, 3}}[name.Name] {
			if literal, ok := call.Args[i].(*ast.BasicLit); ok {
				text, _ := strconv.Unquote(literal.Value)
				texts = append(texts, text)
			} else if filepath.Base(path) != "words.go" {
				t.Errorf("%s has a text that is no literal", path)
			}
		}

		return true
	})

	return texts
}

func TestEveryTextHasEveryLanguageAndNoneIsLeftOver(t *testing.T) {
	used, placeholder := map[string]bool{}, regexp.MustCompile(`\{\w+\}`)
	namesIn := func(text string) []string { return slices.Sorted(slices.Values(placeholder.FindAllString(text, -1))) }

	testbed.OK(t, filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "node_modules" {
			return filepath.SkipDir
		}

		if err == nil && strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") {
			for _, text := range textsIn(t, path) {
				used[text] = true
			}
		}

		return err
	}))

	for english := range used {
		for _, lang := range profile.Languages()[1:] {
			if translated := translations()[english][lang]; translated == "" {
				t.Errorf("%q has no %s", english, lang)

				break
			} else if !slices.Equal(namesIn(translated), namesIn(english)) {
				t.Errorf("%q has other {names} in %s", english, lang)
			}
		}
	}

	for english := range translations() {
		if !used[english] {
			t.Errorf("%q is not used", english)
		}
	}
}
