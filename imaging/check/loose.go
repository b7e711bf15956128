package check

import (
	"cmp"
	"slices"
	"strings"

	"platen/internal/text"
)

// checkLoose treats the items of one page as a sequence, in the order of their
// names. Being separate objects, they may differ in size.
func (r *Run) checkLoose(loose []leaf) {
	keys := make(map[*origin]string, len(loose))
	for _, l := range loose {
		keys[l.origin] = text.NaturalKey(l.path)
	}

	sorted := slices.SortedFunc(slices.Values(loose), func(a, b leaf) int {
		return cmp.Or(strings.Compare(keys[a.origin], keys[b.origin]), a.order-b.order)
	})

	for _, kind := range byFormat(sorted) {
		r.checkLookAlikes(kind)
		r.checkNeighbours(kind, aspects[1:])
	}
}
