package checksums

import (
	"path"
	"strings"
	"unicode/utf8"

	"platen/internal/text"
)

// Index finds a file by a path that another system spelled.
type Index struct {
	paths []string
	exact map[string]bool

	// Each of these is made when it is first needed. A key that several files share leads to none.
	composed, folded, masked, names map[string]string
	stems                           map[string][]string
}

// NewIndex indexes the paths of a delivery. It is not for concurrent use.
func NewIndex(paths []string) *Index {
	x := &Index{paths: paths, exact: make(map[string]bool, len(paths))}
	for _, p := range paths {
		x.exact[p] = true
	}

	return x
}

// Find returns the one file whose path is the listed one, but for Unicode normalisation or else for case.
func (x *Index) Find(listed string) (string, bool) {
	if x.exact[listed] {
		return listed, true
	}

	if found := x.lookUp(&x.composed, text.Key, listed); found != "" {
		return found, true
	}

	found := x.lookUp(&x.folded, fold, listed)

	return found, found != ""
}

func (x *Index) lookUp(table *map[string]string, key func(string) string, listed string) string {
	if *table == nil {
		*table = make(map[string]string, len(x.paths))

		for _, p := range x.paths {
			k := key(p)
			if _, taken := (*table)[k]; taken {
				p = ""
			}
			(*table)[k] = p
		}
	}

	return (*table)[key(listed)]
}

// withStem returns the files whose path, less its extension, is stem.
func (x *Index) withStem(stem string) []string {
	if x.stems == nil {
		x.stems = map[string][]string{}

		for _, p := range x.paths {
			key := fold(strings.TrimSuffix(p, path.Ext(p)))
			x.stems[key] = append(x.stems[key], p)
		}
	}

	return x.stems[fold(stem)]
}

func fold(name string) string { return strings.ToLower(text.Key(name)) }

func foldedName(p string) string { return fold(path.Base(p)) }

// mask hides the characters that differ from one code page to another.
func mask(name string) string {
	return strings.Map(func(r rune) rune {
		if r >= utf8.RuneSelf {
			return '?'
		}

		return r
	}, fold(name))
}
