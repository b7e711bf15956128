package catalog

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"gorm.io/gorm"

	"platen/preservation/record"
)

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

// Found is what a search has found. It is of use only within its transaction.
type Found struct {
	Total int64

	tx       *Tx
	query    ItemQuery
	settings map[string]record.Settings // by collection
	defaults map[string]FacetKeys
	classes  []foundClass // in the end, only those of which something was found
	first    firstIDs
}

// foundClass is a class that passes the filter.
type foundClass struct {
	*classState

	found   int64
	onlyOwn bool // the user may see only those of its items that they have created or delivered to
}

// Items returns one page of items, oldest first.
func (tx *Tx) Items(q ItemQuery) (Page[*record.Item], error) {
	found, err := tx.Search(q)
	if err != nil {
		return Page[*record.Item]{}, err
	}

	return found.Page()
}

// Search counts what a query finds, and decides which of it is on the page.
func (tx *Tx) Search(q ItemQuery) (*Found, error) {
	f := &Found{tx: tx, query: q, first: firstIDs{after: q.After, limit: q.Limit}}

	if err := tx.keepToIndexes(); err != nil {
		return f, err
	}

	if err := f.chooseClasses(); err != nil {
		return f, err
	}

	var err error

	switch {
	case len(f.classes) == 0:
	case strings.TrimSpace(q.Words) == "":
		err = f.takeAll()
	default:
		err = f.takeWithWords(queryWords(q.Words))
	}

	f.classes = slices.DeleteFunc(f.classes, func(c foundClass) bool { return c.found == 0 })
	for _, c := range f.classes {
		f.Total += c.found
	}

	return f, err
}

// FirstOfEach returns the ids of the oldest items that the public can see in each of some collections, at the cost of one search.
func (tx *Tx) FirstOfEach(collections []string, publicAt time.Time, limit int) (ids []string, _ error) {
	f := &Found{tx: tx, query: ItemQuery{Reach: Reach{Collections: collections}, PublicAt: publicAt}}
	if err := tx.keepToIndexes(); err != nil {
		return nil, err
	}

	if err := f.chooseClasses(); err != nil {
		return nil, err
	}

	classes := map[string][]string{}
	for _, c := range f.classes {
		classes[c.Collection] = append(classes[c.Collection], c.id)
	}

	for _, collection := range collections {
		first, err := tx.firstOf(collection, classes[collection], "", limit)
		if err != nil {
			return nil, err
		}
		ids = append(ids, first...)
	}

	return ids, nil
}

// chooseClasses keeps those that pass all of the query but its words.
func (f *Found) chooseClasses() error {
	if err := f.readSettings(); err != nil {
		return err
	}

	lists, err := f.tx.classStates()
	r, passes, most := f.query.Reach, f.query.test(f.defaults), 0

	for _, states := range lists {
		most += len(states)
	}
	f.classes = make([]foundClass, 0, most)

	for _, states := range lists {
		for i := range states {
			c := &states[i]
			whole := r.All || slices.Contains(r.Collections, c.Collection)

			if (whole || r.DeliveredAnywhere || slices.Contains(r.DeliveredIn, c.Collection)) && passes(c.class) {
				f.classes = append(f.classes, foundClass{classState: c, onlyOwn: !whole})
			}
		}
	}

	return err
}

// test returns whether a class passes the query's filter.
func (q ItemQuery) test(defaults map[string]FacetKeys) func(*class) bool {
	today := q.PublicAt.UTC().Format(time.DateOnly)

	return func(c *class) bool {
		switch {
		case q.Collection != "" && c.Collection != q.Collection, slices.Contains(gone, c.Status), q.Status != "" && c.Status != q.Status:
			return false
		case !q.PublicAt.IsZero() && (c.Status != record.Published || c.Embargo > today):
			return false
		case q.Missing != "" && strings.Contains(c.Present+c.Measured+defaults[c.Collection].Present, "|"+q.Missing+"|"):
			return false
		}

		// A collection whose defaults have the key gives it to each item that has no such field.
		for _, facet := range facets {
			key := facet.wanted(q.Filter)
			if key != "" && !strings.Contains(cmp.Or(facet.keys(c.FacetKeys), facet.keys(defaults[c.Collection])), "|"+key+"|") {
				return false
			}
		}

		return true
	}
}

// take finds each listed item that is of a chosen class and that is wanted.
func (f *Found) take(listed entries, wanted func(c *foundClass, itemID string) bool) {
	byID := make(map[string]*foundClass, len(f.classes))
	for i := range f.classes {
		byID[f.classes[i].id] = &f.classes[i]
	}

	for classID, itemID := range listed.all() {
		if c := byID[classID]; c != nil && wanted(c, itemID) {
			c.found++
			f.first.offer(itemID)
		}
	}
}

func (f *Found) someOnlyOwn() bool {
	return slices.ContainsFunc(f.classes, func(c foundClass) bool { return c.onlyOwn })
}

// takeAll finds every item of the chosen classes that is within reach.
func (f *Found) takeAll() error {
	if f.someOnlyOwn() {
		own, err := f.tx.entriesDeliveredBy(f.query.Reach.Deliverer)
		if err != nil {
			return err
		}
		f.take(own, func(c *foundClass, _ string) bool { return c.onlyOwn })
	}

	whole := make([]string, 0, len(f.classes))

	for i, c := range f.classes {
		if !c.onlyOwn {
			f.classes[i].found = c.items
			whole = append(whole, c.id)
		}
	}

	if f.first.limit == 0 {
		return nil
	}

	ids, err := f.firstOf(whole, f.first.limit+1)
	for _, id := range ids {
		f.first.offer(id)
	}

	return err
}

// firstOf returns the lowest ids of the items of some of the chosen classes, after the query's.
func (f *Found) firstOf(classes []string, limit int) ([]string, error) {
	only := f.classes[0].Collection
	if slices.ContainsFunc(f.classes, func(c foundClass) bool { return c.Collection != only }) {
		only = ""
	}

	return f.tx.firstOf(only, classes, f.query.After, limit)
}

// IDs returns those of the page that was asked for, and the id that gives the next page, or "".
func (f *Found) IDs() (ids []string, after string) {
	ids = f.first.sorted()
	if len(ids) > f.first.limit && f.first.limit > 0 {
		after = ids[f.first.limit-1]
	}

	return ids[:min(len(ids), f.first.limit)], after
}

// Page returns the page that was asked for, oldest first.
func (f *Found) Page() (Page[*record.Item], error) {
	ids, after := f.IDs()
	items, err := f.tx.ItemsByID(ids)

	return Page[*record.Item]{Items: items, Total: f.Total, After: after}, err
}

// firstIDs keeps the lowest ids that it is offered after one: a page of them, and one more to tell that there is another.
type firstIDs struct {
	after string
	limit int

	ids   []string
	below string // no higher id is of use
}

func (f *firstIDs) offer(id string) {
	if id <= f.after || (f.below != "" && id > f.below) {
		return
	}

	f.ids = append(f.ids, id)
	if len(f.ids) > 2*(f.limit+1) {
		f.ids = f.sorted()
		f.below = f.ids[f.limit]
	}
}

func (f *firstIDs) sorted() []string {
	slices.Sort(f.ids)

	return f.ids[:min(len(f.ids), f.limit+1)]
}

// listable is for a list that counts nothing, and heeds only a query's collection, status and time.
func (tx *Tx) listable(q ItemQuery) *gorm.DB {
	query := tx.db.Model(&itemRow{}).Where(&itemRow{Collection: q.Collection, Status: q.Status}).Where("status NOT IN ?", gone)

	if !q.PublicAt.IsZero() {
		query = query.Where("status = ? AND embargo <= ?", record.Published, q.PublicAt.UTC().Format(time.DateOnly))
	}

	return query
}
