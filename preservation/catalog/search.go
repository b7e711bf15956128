package catalog

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"gorm.io/gorm"

	"platen/preservation/record"
)

// maxQueryWords bounds the work of one search.
const maxQueryWords = 32

// Reach limits a search to what one user may see.
type Reach struct {
	All         bool
	Collections []string

	// Besides those, the items that Deliverer has created or delivered to,
	// in DeliveredIn or, with DeliveredAnywhere, in any collection.
	Deliverer         string
	DeliveredAnywhere bool
	DeliveredIn       []string
}

// Filter selects items. An empty condition selects all. The facets count
// inherited values too, and take their values in the form that Facets gives.
type Filter struct {
	Collection string        `json:"collection,omitempty" query:"collection"`
	Status     record.Status `json:"status,omitempty" query:"status" enum:"draft,published,withdrawn"`
	Words      string        `json:"q,omitempty" query:"q" maxLength:"1000" doc:"Each word must start a word of the item's own values"`
	Type       string        `json:"type,omitempty" query:"type"`
	Language   string        `json:"language,omitempty" query:"language"`
	Century    string        `json:"century,omitempty" query:"century" doc:"19 for 1800 to 1899"`
	Rights     string        `json:"rights,omitempty" query:"rights"`
	Missing    string        `json:"missing,omitempty" query:"missing" doc:"The code of a field that has no value"`
}

// ItemQuery asks for one page of the items that a user may see.
type ItemQuery struct {
	Filter

	Reach Reach

	// PublicAt, if set, leaves out what the public cannot see at that time.
	PublicAt time.Time

	After string
	Limit int
}

// Items returns one page of items, oldest first.
func (tx *Tx) Items(q ItemQuery) (Page[*record.Item], error) {
	query, _, err := tx.selecting(q, false)
	if err != nil {
		return Page[*record.Item]{}, err
	}

	return paginate(query, q.After, q.Limit, func(row *itemRow) (*record.Item, string) { return row.item(), row.ID })
}

// selecting returns the query's conditions, and the facet keys of each
// collection's defaults if they are asked for or needed.
func (tx *Tx) selecting(q ItemQuery, withIndex bool) (*gorm.DB, map[string]FacetKeys, error) {
	query := tx.db.Model(&itemRow{}).Where(&itemRow{Collection: q.Collection, Status: q.Status}).Where("status NOT IN ?", gone)

	if !q.PublicAt.IsZero() {
		query = query.Where("status = ? AND embargo <= ?", record.Published, q.PublicAt.UTC().Format(time.DateOnly))
	}

	if r := q.Reach; !r.All {
		query = query.Where(`collection IN ? OR ((? OR collection IN ?) AND
			(created_by = ? OR id IN (SELECT item_id FROM files WHERE delivered_by = ?)))`,
			r.Collections, r.DeliveredAnywhere, r.DeliveredIn, r.Deliverer, r.Deliverer)
	}

	if !withIndex && q.Filter == (Filter{Collection: q.Collection, Status: q.Status}) {
		return query, nil, nil
	}

	defaults, err := tx.defaultKeys()
	query = tx.withWords(query.Joins("JOIN item_index ON item_index.item_id = items.id"), q.Words)

	// A collection whose defaults have the key gives it to each item that has no such field.
	having := func(key string, of func(FacetKeys) string) []string {
		found := []string{""} // so that NOT IN has a list

		for id, keys := range defaults {
			if strings.Contains(of(keys), "|"+key+"|") {
				found = append(found, id)
			}
		}

		return found
	}

	for _, f := range facets {
		if key := f.wanted(q.Filter); key != "" {
			query = query.Where(tx.holds(f.column)+" OR ("+f.column+" = '' AND collection IN ?)", "|"+key+"|", having(key, f.keys))
		}
	}

	if q.Missing != "" {
		query = query.Where("NOT "+tx.holds("present || measured")+" AND collection NOT IN ?",
			"|"+q.Missing+"|", having(q.Missing, func(k FacetKeys) string { return k.Present }))
	}

	return query, defaults, err
}

// holds returns the condition that a column contains a text. LIKE would differ between the two.
func (tx *Tx) holds(column string) string {
	if tx.db.Name() == "postgres" {
		return "(strpos(" + column + ", ?) > 0)"
	}

	return "(instr(" + column + ", ?) > 0)"
}

// withWords narrows a query by full text. Words hold only letters and digits, so none is syntax.
func (tx *Tx) withWords(query *gorm.DB, typed string) *gorm.DB {
	words := searchWords(typed)
	words = words[:min(len(words), maxQueryWords)]

	switch {
	case strings.TrimSpace(typed) == "":
		return query
	case len(words) == 0:
		return query.Where("1 = 0")
	case tx.db.Name() == "postgres":
		return query.Where("array_to_tsvector(array_remove(string_to_array(words, ' '), '')) @@ CAST(CAST(? AS text) AS tsquery)",
			"'"+strings.Join(words, "':* & '")+"':*")
	default:
		// With a condition on item_index.number, SQLite would try every match for every item of a collection.
		const matching = "items.id IN (SELECT found.item_id FROM item_words " +
			"CROSS JOIN item_index found ON found.number = item_words.rowid WHERE item_words MATCH ?)"

		return query.Where(matching, `"`+strings.Join(words, `"* "`)+`"*`)
	}
}

func (tx *Tx) defaultKeys() (map[string]FacetKeys, error) {
	var rows []*recordRow

	err := tx.db.Select("id", "settings").Find(&rows, "type = ?", record.DigitalCollection).Error

	keys := make(map[string]FacetKeys, len(rows))
	for _, row := range rows {
		keys[row.ID] = facetKeysOf(row.Settings.Defaults)
	}

	return keys, err
}

var facets = []struct {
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

// Facets counts the items that a query finds, commonest value first. expected
// gives the fields whose absence is counted in a collection.
func (tx *Tx) Facets(q ItemQuery, expected func(collection string) ([]string, error)) (map[string][]FacetCount, error) {
	const columns = "collection, status, types, languages, centuries, rights, present, measured"

	query, defaults, err := tx.selecting(q, true)
	if err != nil {
		return nil, err
	}

	var groups []struct {
		Collection, Status, Measured string
		FacetKeys                    `gorm:"embedded"`
		Items                        int64
	}

	if err := query.Select(columns + ", COUNT(*) AS items").Group(columns).Scan(&groups).Error; err != nil {
		return nil, err
	}

	counts := map[string]map[string]int64{"collection": {}, "status": {}, "type": {}, "language": {}, "century": {}, "rights": {}, "missing": {}}

	for _, g := range groups {
		counts["collection"][g.Collection] += g.Items
		counts["status"][g.Status] += g.Items

		for _, f := range facets {
			for _, key := range unbarred(cmp.Or(f.keys(g.FacetKeys), f.keys(defaults[g.Collection]))) {
				counts[f.name][key] += g.Items
			}
		}

		codes, err := expected(g.Collection)
		if err != nil {
			return nil, err
		}

		for _, code := range codes {
			if !strings.Contains(g.Present+g.Measured+defaults[g.Collection].Present, "|"+code+"|") {
				counts["missing"][code] += g.Items
			}
		}
	}

	return ranked(counts), nil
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

// listable is for a list that counts nothing, and heeds only a query's collection, status and time.
func (tx *Tx) listable(q ItemQuery) *gorm.DB {
	query := tx.db.Model(&itemRow{}).Where(&itemRow{Collection: q.Collection, Status: q.Status}).Where("status NOT IN ?", gone)

	if !q.PublicAt.IsZero() {
		query = query.Where("status = ? AND embargo <= ?", record.Published, q.PublicAt.UTC().Format(time.DateOnly))
	}

	return query
}
