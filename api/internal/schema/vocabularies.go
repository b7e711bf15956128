package schema

import (
	"platen/preservation/record"
	"platen/workflow"
)

// Vocabulary is a list of terms that is offered for some fields.
type Vocabulary struct {
	ID     string   `json:"id"`
	Title  string   `json:"title"`
	Fields []string `json:"fields" doc:"The codes of item fields, and of record fields as record:CODE"`
	Terms  int      `json:"terms"`
}

// VocabularyOf converts a vocabulary.
func VocabularyOf(v record.Vocabulary) Vocabulary { return Vocabulary(v) }

// LoadedVocabulary is a vocabulary, with the columns of its file that were not used.
type LoadedVocabulary struct {
	Vocabulary

	Unmapped []string `json:"unmapped" nullable:"false"`
}

// LoadedVocabularyOf converts a vocabulary that has just been loaded.
func LoadedVocabularyOf(v workflow.LoadedVocabulary) LoadedVocabulary {
	return LoadedVocabulary{Vocabulary: VocabularyOf(v.Vocabulary), Unmapped: v.Unmapped}
}

// Term is one concept of a vocabulary.
type Term struct {
	URI          string   `json:"uri"`
	Labels       []Value  `json:"labels" doc:"The preferred label in each language"`
	Alternatives []Value  `json:"alternatives,omitempty"`
	Notes        []Value  `json:"notes,omitempty"`
	Broader      []string `json:"broader,omitempty"`
	Matches      []string `json:"matches,omitempty" doc:"The same concept in other vocabularies"`

	Begin string `json:"begin,omitempty" doc:"A birth, or the start of a period"`
	End   string `json:"end,omitempty"`

	Latitude  *float64 `json:"latitude,omitempty"`
	Longitude *float64 `json:"longitude,omitempty"`
}

func termOf(t record.Term) Term {
	return Term{
		URI: t.URI, Labels: valuesOf(t.Labels), Alternatives: valuesOf(t.Alternatives), Notes: valuesOf(t.Notes),
		Broader: t.Broader, Matches: t.Matches, Begin: t.Begin, End: t.End, Latitude: t.Latitude, Longitude: t.Longitude,
	}
}

// Suggestion is a value to offer while someone types.
type Suggestion struct {
	Value

	Vocabulary string `json:"vocabulary,omitempty" doc:"Absent for a value that is only in use"`
	Term       *Term  `json:"term,omitempty"`
	Uses       int    `json:"uses,omitempty" doc:"Among the first 500 items or records that match"`
}

// SuggestionOf converts a suggestion.
func SuggestionOf(s workflow.Suggestion) Suggestion {
	return Suggestion{Value: Value(s.Value), Vocabulary: s.Vocabulary, Term: optional(s.Term, termOf), Uses: s.Uses}
}
