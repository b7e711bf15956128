package catalog

import (
	"slices"
	"strconv"
	"strings"

	"gorm.io/gorm/clause"

	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// These keep a document within what PostgreSQL can index.
const (
	longestWord = 100
	mostWords   = 8000
)

type indexRow struct {
	ItemID string
	Words  string
	Class  string
}

func (indexRow) TableName() string { return "item_index" }

// FacetKeys is what an item's own values, or a collection's defaults, give for each facet.
type FacetKeys struct {
	Types, Languages, Centuries, Rights, Present string
}

func facetKeysOf(fields record.Fields) FacetKeys {
	normal := func(code string, read func(record.Value) string) string {
		var keys []string
		for _, v := range fields[code] {
			keys = append(keys, read(v))
		}

		return barred(keys)
	}
	orTyped := func(read func(string) (string, bool)) func(record.Value) string {
		return func(v record.Value) string {
			if form, ok := read(v.Text()); ok {
				return form
			}

			return strings.Join(searchWords(v.Text()), " ")
		}
	}

	var centuries []string

	for _, y := range profile.OriginalDates(fields) {
		for _, century := range y.Centuries() {
			centuries = append(centuries, strconv.Itoa(century))
		}
	}

	if len(fields["created"])+len(fields["date"]) > 0 {
		centuries = append(centuries, "")
	}

	return FacetKeys{
		Types:     normal("type", orTyped(profile.DCMIType)),
		Languages: normal("language", orTyped(profile.LanguageCode)),
		Rights:    normal("europeanaRights", func(v record.Value) string { return profile.ReadRights(v).Europeana }),
		Centuries: barred(centuries),
		Present:   barred(fields.Codes()),
	}
}

// barred writes keys between bars. It gives "" only for no keys at all, which
// is when a collection's default applies.
func barred(keys []string) string {
	if len(keys) == 0 {
		return ""
	}

	slices.Sort(keys)

	return "|" + strings.Join(slices.Compact(keys), "|") + "|"
}

func unbarred(keys string) []string {
	return strings.FieldsFunc(keys, func(r rune) bool { return r == '|' })
}

func searchWords(s string) []string {
	words := text.Words(s)
	for i, word := range words {
		words[i] = strings.ToValidUTF8(word[:min(len(word), longestWord)], "")
	}

	return words
}

func wordsOf(item *record.Item) string {
	words := searchWords(item.ID + " " + item.LocalID)

	for _, field := range profile.ItemFields().All() {
		for _, v := range item.Fields[field.Code] {
			words = append(words, searchWords(v.Value)...)
		}
	}

	seen := make(map[string]bool, len(words))
	words = slices.DeleteFunc(words, func(word string) bool {
		skip := seen[word] || len(seen) >= mostWords
		seen[word] = true

		return skip
	})

	return strings.Join(words, " ")
}

// index adds items to the search index. known names those that may have been indexed before.
func (tx *Tx) index(items []*record.Item, known []string) error {
	before, err := tx.classesOfItems(known)
	if err != nil {
		return err
	}

	rows := make([]*indexRow, len(items))

	for i, item := range items {
		next := class{Collection: item.Collection, Status: item.Status, Embargo: item.Embargo, FacetKeys: facetKeysOf(item.Fields)}

		old := before[item.ID]
		if old != nil {
			next.Measured = old.Class.Measured
		}
		rows[i] = &indexRow{ItemID: item.ID, Words: wordsOf(item), Class: tx.move(old, next)}
	}

	return insert(tx.db, rows, clause.OnConflict{
		Columns: []clause.Column{{Name: "item_id"}}, DoUpdates: clause.AssignmentColumns([]string{"words", "class"}),
	})
}

// Measured returns which fields the files of some items give them, by item.
func (tx *Tx) Measured(items []*record.Item) (map[string][]string, error) {
	classes, err := tx.classesOfItems(idsOf(items))

	codes := make(map[string][]string, len(classes))
	for id, row := range classes {
		codes[id] = unbarred(row.Class.Measured)
	}

	return codes, err
}

// SetMeasured records which fields an item's files give it, besides those already recorded if keep is set.
func (tx *Tx) SetMeasured(itemID string, codes []string, keep bool) error {
	before, err := tx.classesOfItems([]string{itemID})

	old := before[itemID]
	if err != nil || old == nil {
		return err
	}

	if keep {
		codes = append(unbarred(old.Class.Measured), codes...)
	}

	next := old.Class
	next.Measured = barred(codes)
	if next == old.Class {
		return nil
	}

	return tx.db.Exec("UPDATE item_index SET class = ? WHERE item_id = ?", tx.move(old, next), itemID).Error
}
