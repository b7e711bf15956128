package catalog

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unique"

	"platen/preservation/record"
)

func (tx *Tx) defaultKeys() (map[string]FacetKeys, error) {
	var rows []*recordRow

	err := tx.db.Select("id", "settings").Find(&rows, "type = ?", record.DigitalCollection).Error

	keys := make(map[string]FacetKeys, len(rows))
	for _, row := range rows {
		keys[row.ID] = facetKeysOf(row.Settings.Defaults)
	}

	return keys, err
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
// gives the fields whose absence is counted in a collection.
func (f *Found) Facets(expected func(collection string) ([]string, error)) (map[string][]FacetCount, error) {
	counts := map[string]map[string]int64{"collection": {}, "status": {}, "type": {}, "language": {}, "century": {}, "rights": {}, "missing": {}}

	for i, facet := range facets {
		for c, items := range sumBy(f, func(g *groups) unique.Handle[keysIn] { return g.facets[i] }) {
			for _, key := range unbarred(cmp.Or(c.Value().keys, facet.keys(f.defaults[c.Value().collection]))) {
				counts[facet.name][key] += items
			}
		}
	}

	for group, items := range sumBy(f, func(g *groups) unique.Handle[presence] { return g.presence }) {
		c := group.Value()
		counts["collection"][c.collection] += items
		counts["status"][string(c.status)] += items

		codes, err := expected(c.collection)
		if err != nil {
			return nil, err
		}

		present := c.own + c.measured + f.defaults[c.collection].Present

		for _, code := range codes {
			if !strings.Contains(present, "|"+code+"|") {
				counts["missing"][code] += items
			}
		}
	}

	return ranked(counts), nil
}

// groups are the parts of a class by which facets add up. As handles they are compared without reading their texts.
type groups struct {
	facets   [len(facets)]unique.Handle[keysIn]
	presence unique.Handle[presence]
}

func groupsOf(c *class) (g groups) {
	for i, facet := range facets {
		g.facets[i] = unique.Make(keysIn{c.Collection, facet.keys(c.FacetKeys)})
	}
	g.presence = unique.Make(presence{c.Collection, c.Status, c.Present, c.Measured})

	return g
}

// keysIn is a class's own values of one facet, and the collection whose defaults stand in if it has none.
type keysIn struct{ collection, keys string }

// presence is the part of a class that says where its items are and which fields they have.
type presence struct {
	collection    string
	status        record.Status
	own, measured string
}

// sumBy adds up the items that were found, by something that many classes share.
func sumBy[K comparable](f *Found, key func(*groups) K) map[K]int64 {
	sums := map[K]int64{}

	for _, c := range f.classes {
		sums[key(&c.groups)] += c.found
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
