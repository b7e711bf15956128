package catalog

import (
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"platen/preservation/record"
)

// wordsOfALabel is how many words into a label type-ahead can start.
const wordsOfALabel = 6

type vocabularyRow struct {
	ID     string
	Title  string
	Fields []string `gorm:"serializer:json"`
	Terms  int
}

func (vocabularyRow) TableName() string { return "vocabularies" }

type termRow struct {
	URI        string `gorm:"primaryKey;column:uri"`
	Vocabulary string
	Term       record.Term `gorm:"serializer:json"`
}

func (termRow) TableName() string { return "terms" }

type labelRow struct {
	Vocabulary string
	Words      string
	URI        string `gorm:"column:uri"`
	AtStart    bool
}

func (labelRow) TableName() string { return "term_labels" }

// SaveVocabulary replaces a vocabulary. Each term's URI must be given once.
func (tx *Tx) SaveVocabulary(v record.Vocabulary, terms []record.Term) error {
	if err := tx.DeleteVocabulary(v.ID); err != nil {
		return err
	}

	if err := tx.db.Create(new(vocabularyRow(v))).Error; err != nil {
		return err
	}

	for some := range slices.Chunk(terms, 1000) {
		var labels []*labelRow
		for _, term := range some {
			labels = append(labels, labelsOf(v.ID, term)...)
		}

		if err := tx.PutTerms(v.ID, some); err != nil {
			return err
		}

		if err := insert(tx.db.Clauses(clause.OnConflict{DoNothing: true}).Session(&gorm.Session{}), labels); err != nil {
			return err
		}
	}

	return nil
}

// PutTerms stores terms as given by a vocabulary, without offering them.
func (tx *Tx) PutTerms(vocabulary string, terms []record.Term) error {
	rows := make([]*termRow, len(terms))
	for i, term := range terms {
		rows[i] = &termRow{URI: term.URI, Vocabulary: vocabulary, Term: term}
	}

	return insert(tx.db, rows, overwriting)
}

// TermsOf returns the terms that a vocabulary offers, and those that it was the last to give and offers no longer.
func (tx *Tx) TermsOf(vocabulary string) (offered, former []record.Term, _ error) {
	const among = "uri IN (SELECT uri FROM term_labels WHERE vocabulary = ?)"

	find := func(query *gorm.DB) ([]record.Term, error) {
		var rows []*termRow

		err := query.Order("uri").Find(&rows).Error

		terms := make([]record.Term, len(rows))
		for i, row := range rows {
			terms[i] = row.Term
		}

		return terms, err
	}

	offered, err := find(tx.db.Where(among, vocabulary))
	if err != nil {
		return nil, nil, fmt.Errorf("reading the terms of vocabulary %s: %w", vocabulary, err)
	}

	former, err = find(tx.db.Where("vocabulary = ? AND NOT "+among, vocabulary, vocabulary))
	if err != nil {
		return nil, nil, fmt.Errorf("reading the former terms of vocabulary %s: %w", vocabulary, err)
	}

	return offered, former, nil
}

func labelsOf(vocabulary string, term record.Term) (rows []*labelRow) {
	for _, label := range slices.Concat(term.Labels, term.Alternatives) {
		words := searchWords(label.Value)

		for i := range min(len(words), wordsOfALabel) {
			from := words[i:min(len(words), i+wordsOfALabel)]
			rows = append(rows, &labelRow{Vocabulary: vocabulary, Words: strings.Join(from, " "), URI: term.URI, AtStart: i == 0})
		}
	}

	return rows
}

// DeleteVocabulary stops a vocabulary from being offered. Its terms stay, for the values that refer to them.
func (tx *Tx) DeleteVocabulary(id string) error {
	if err := tx.db.Delete(&labelRow{}, "vocabulary = ?", id).Error; err != nil {
		return err
	}

	return tx.db.Delete(&vocabularyRow{ID: id}).Error
}

// Vocabularies returns all vocabularies, by id.
func (tx *Tx) Vocabularies() ([]record.Vocabulary, error) {
	var rows []vocabularyRow

	err := tx.db.Order("id").Find(&rows).Error

	all := make([]record.Vocabulary, len(rows))
	for i, row := range rows {
		all[i] = record.Vocabulary(row)
	}

	return all, err
}

// Terms returns the terms with these URIs that are known, in the order asked.
func (tx *Tx) Terms(uris []string) ([]record.Term, error) {
	var terms []record.Term

	for some := range slices.Chunk(uris, 200) {
		var rows []termRow
		if err := tx.db.Find(&rows, "uri IN ?", some).Error; err != nil {
			return nil, err
		}

		slices.SortFunc(rows, func(a, b termRow) int { return slices.Index(some, a.URI) - slices.Index(some, b.URI) })

		for _, row := range rows {
			terms = append(terms, row.Term)
		}
	}

	return terms, nil
}

// MatchingTerms returns a vocabulary's terms with a label that starts with the
// typed words, and then those that have them further in.
func (tx *Tx) MatchingTerms(vocabulary, typed string, limit int) ([]record.Term, error) {
	words := searchWords(typed)
	prefix := strings.Join(words[:min(len(words), wordsOfALabel)], " ")

	var uris []string

	for _, atStart := range []bool{true, false} {
		var found []string

		err := tx.db.Model(&labelRow{}).
			Where("vocabulary = ? AND at_start = ? AND words >= ? AND words < ?", vocabulary, atStart, prefix, prefix+"\U0010ffff").
			Order("words, uri").Limit(4*limit).Pluck("uri", &found).Error
		if err != nil {
			return nil, err
		}

		for _, uri := range found {
			if len(uris) < limit && !slices.Contains(uris, uri) {
				uris = append(uris, uri)
			}
		}
	}

	return tx.Terms(uris)
}
