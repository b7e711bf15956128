package edit

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

const (
	// maxItemsSearched bounds the search for values that are already in use.
	maxItemsSearched = 500
)

// Suggestion is a value to offer while someone types.
type Suggestion struct {
	record.Value

	Vocabulary string       `json:"vocabulary,omitempty" doc:"Absent for a value that is only in use"`
	Term       *record.Term `json:"term,omitempty"`
	Uses       int          `json:"uses,omitempty" doc:"Among the first 500 items or records that match"`
}

// SuggestRequest asks for values of a field that start as typed.
type SuggestRequest struct {
	Field, Typed, Lang, Collection string
	Limit                          int
}

// Suggest returns terms from the field's vocabularies, and then values that are already in use.
func (s *Service) Suggest(ctx context.Context, by account.User, request SuggestRequest) ([]Suggestion, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) ([]Suggestion, error) {
		if err := tx.RequireSomewhere(account.Read); err != nil {
			return nil, err
		}

		field := fieldNamed(request.Field)
		if field == nil {
			return nil, core.Refuse("Nothing can be suggested", record.Problems{profile.Fault("field", "unknown-field", profile.Args{"Value": request.Field})})
		}

		terms, err := suggestTerms(tx, request)
		if err != nil {
			return nil, err
		}

		uses, err := usedValues(tx, request, field)
		if err != nil {
			return nil, err
		}

		// Keep at least half of the suggestions for values in use, if there are that many.
		terms = terms[:min(len(terms), max(request.Limit/2, request.Limit-len(uses), 1))]

		for i, term := range terms {
			terms[i].Uses = uses[term.Value]
			delete(uses, term.Value)
		}

		for _, v := range slices.SortedFunc(maps.Keys(uses), func(a, b record.Value) int {
			return cmp.Or(uses[b]-uses[a], strings.Compare(a.Value+" "+a.Lang+a.URI, b.Value+" "+b.Lang+b.URI))
		}) {
			terms = append(terms, Suggestion{Value: v, Uses: uses[v]})
		}

		return terms[:min(len(terms), request.Limit)], nil
	})
}

func suggestTerms(tx *core.Tx, request SuggestRequest) (found []Suggestion, _ error) {
	all, err := tx.Catalog.Vocabularies()
	if err != nil {
		return nil, err
	}

	for _, v := range all {
		if !slices.Contains(v.Fields, request.Field) {
			continue
		}

		terms, err := tx.Catalog.MatchingTerms(v.ID, request.Typed, request.Limit)
		if err != nil {
			return nil, err
		}

		for _, term := range terms {
			at := slices.IndexFunc(term.Labels, func(l record.Value) bool { return l.Lang == profile.LanguageTag(request.Lang) })
			if at < 0 {
				at = max(0, slices.IndexFunc(term.Labels, func(l record.Value) bool { return startsAsTyped(l.Value, request.Typed) }))
			}

			label := term.Labels[at]
			label.URI = term.URI
			found = append(found, Suggestion{Value: label, Vocabulary: v.ID, Term: &term})
		}
	}

	return found, nil
}

// usedValues counts the matching values in what the user may read, and adds the field's own options.
func usedValues(tx *core.Tx, request SuggestRequest, field *profile.Field) (map[record.Value]int, error) {
	uses := map[record.Value]int{}
	count := func(values []record.Value, n int) {
		for _, v := range values {
			if startsAsTyped(v.Value, request.Typed) {
				uses[v] += n
			}
		}
	}

	for _, option := range field.Options {
		count([]record.Value{{Value: option}}, 0)
	}

	all, collections := tx.User.Scope(account.Read)

	if strings.HasPrefix(request.Field, recordField) {
		records, err := tx.Catalog.Records(catalog.RecordQuery{All: all, Around: collections, Limit: maxItemsSearched})
		if err != nil {
			return nil, err
		}

		for _, r := range records.Items {
			count(r.Fields[field.Code], 1)
		}

		return uses, nil
	}

	items, err := tx.Catalog.Items(catalog.ItemQuery{
		Filter: catalog.Filter{Collection: request.Collection, Words: request.Typed},
		Reach:  catalog.Reach{All: all, Collections: collections}, Limit: maxItemsSearched,
	})
	if err != nil {
		return nil, err
	}

	for _, item := range items.Items {
		count(item.Fields[field.Code], 1)
	}

	return uses, nil
}

// startsAsTyped reports whether each typed word starts a word of the value.
func startsAsTyped(value, typed string) bool {
	words := text.Words(value)

	return !slices.ContainsFunc(text.Words(typed), func(start string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, start) })
	})
}
