package catalog

import (
	"cmp"
	"maps"
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"unique"

	"platen/preservation/profile"
	"platen/preservation/record"
)

// readSettings reads those of every collection, and the keys that their defaults give.
func (f *Found) readSettings() error {
	var rows []*recordRow

	err := f.tx.db.Select("id", "settings").Find(&rows, "type = ?", record.DigitalCollection).Error

	f.settings = make(map[string]record.Settings, len(rows))
	f.defaults = make(map[string]FacetKeys, len(rows))
	for _, row := range rows {
		f.settings[row.ID] = row.Settings
		f.defaults[row.ID] = facetKeysOf(row.Settings.Defaults)
	}

	return err
}

var facets = [...]struct {
	name, column string
	keys         func(FacetKeys) string
	wanted       func(Filter) string
}{
	{"type", "types", func(k FacetKeys) string { return k.Types }, func(f Filter) string { return f.Type }},
	{"language", "languages", func(k FacetKeys) string { return k.Languages }, func(f Filter) string { return f.Language }},
	{"century", "centuries", func(k FacetKeys) string { return k.Centuries }, func(f Filter) string { return f.Century }},
	{"rights", "rights", func(k FacetKeys) string { return k.Rights }, func(f Filter) string { return f.Rights }},
}

// FacetCount is how many of the items found have one value.
type FacetCount struct {
	Value string `json:"value"`
	Count int64  `json:"count"`
}

// Facets counts the items that were found, commonest value first. expected
// gives the fields whose absence is counted in a collection; with nil, none is.
func (f *Found) Facets(expected func(record.Settings) ([]string, error)) (map[string][]FacetCount, error) {
	counts := map[string]map[string]int64{"collection": {}, "status": {}, "type": {}, "language": {}, "century": {}, "rights": {}, "missing": {}}

	for i, facet := range facets {
		for c, items := range sumBy(f, func(g *groups) unique.Handle[keysIn] { return g.facets[i] }) {
			for _, key := range unbarred(cmp.Or(c.Value().keys, facet.keys(f.defaults[c.Value().collection]))) {
				counts[facet.name][key] += items
			}
		}
	}

	for place, items := range sumBy(f, func(g *groups) unique.Handle[place] { return g.place }) {
		counts["collection"][place.Value().collection] += items
		counts["status"][string(place.Value().status)] += items
	}

	if expected == nil {
		return ranked(counts), nil
	}

	err := f.countMissing(counts["missing"], expected)

	return ranked(counts), err
}

// countMissing counts, by field, the items that should have it and that neither have it nor get it from their collection.
func (f *Found) countMissing(counts map[string]int64, expected func(record.Settings) ([]string, error)) error {
	var lacking big.Int

	fields := profile.ItemFields().All()
	wantedIn, sums := map[string]*big.Int{}, make([]int64, len(fields))

	for _, c := range f.classes {
		wanted := wantedIn[c.Collection]
		if wanted == nil {
			codes, err := expected(f.settings[c.Collection])
			if err != nil {
				return err
			}

			wanted = new(big.Int).AndNot(fieldSet(codes), fieldSet(unbarred(f.defaults[c.Collection].Present)))
			wantedIn[c.Collection] = wanted
		}

		for i, word := range lacking.AndNot(wanted, c.groups.fields).Bits() {
			for ; word != 0; word &= word - 1 {
				sums[i*bits.UintSize+bits.TrailingZeros(uint(word))] += c.found
			}
		}
	}

	for i, items := range sums {
		if items > 0 {
			counts[fields[i].Code] = items
		}
	}

	return nil
}

// fieldSet has a bit for each of some fields, at its place among all item fields.
func fieldSet(codes []string) *big.Int {
	set := new(big.Int)

	for i, field := range profile.ItemFields().All() {
		if slices.Contains(codes, field.Code) {
			set.SetBit(set, i, 1)
		}
	}

	return set
}

// groups are the parts of a class by which facets add up. As handles and bits they are compared without reading their texts.
type groups struct {
	facets [len(facets)]unique.Handle[keysIn]
	place  unique.Handle[place]
	fields *big.Int
}

// groups are worked out once for a row that is cached.
func (r *classRow) groups() *groups {
	if known := r.grouped.Load(); known != nil {
		return known
	}

	c := &r.Class
	g := &groups{place: unique.Make(place{c.Collection, c.Status}), fields: fieldSet(unbarred(c.Present + c.Measured))}

	for i, facet := range facets {
		g.facets[i] = unique.Make(keysIn{c.Collection, facet.keys(c.FacetKeys)})
	}
	r.grouped.Store(g)

	return g
}

// keysIn is a class's own values of one facet, and the collection whose defaults apply if it has none.
type keysIn struct{ collection, keys string }

type place struct {
	collection string
	status     record.Status
}

// sumBy adds up the items that were found, by something that many classes share.
func sumBy[K comparable](f *Found, key func(*groups) K) map[K]int64 {
	sums := map[K]int64{}

	for _, c := range f.classes {
		sums[key(c.groups)] += c.found
	}

	return sums
}

func ranked(counts map[string]map[string]int64) map[string][]FacetCount {
	const mostValues = 100

	result := map[string][]FacetCount{}

	for name, values := range counts {
		keys := slices.SortedFunc(maps.Keys(values), func(a, b string) int { return cmp.Or(cmp.Compare(values[b], values[a]), strings.Compare(a, b)) })

		result[name] = []FacetCount{}
		for _, key := range keys[:min(len(keys), mostValues)] {
			result[name] = append(result[name], FacetCount{Value: key, Count: values[key]})
		}
	}

	return result
}
