package workflow

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/vocabulary"
	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

const (
	// recordField starts the name of a field of MICHAEL records, as opposed to items.
	recordField = "record:"

	// itemsLookedAt bounds the search for values that are already in use.
	itemsLookedAt = 500
)

func fieldNamed(name string) *profile.Field {
	if code, ok := strings.CutPrefix(name, recordField); ok {
		return profile.RecordFields().Get(code)
	}

	return profile.ItemFields().Get(name)
}

// LoadedVocabulary is a vocabulary, with the columns of its file that were not used.
type LoadedVocabulary struct {
	record.Vocabulary

	Unmapped []string `json:"unmapped" nullable:"false"`
}

// LoadVocabulary adds or replaces a vocabulary from a SKOS file or a sheet.
func (s *Service) LoadVocabulary(
	ctx context.Context, by account.User, v record.Vocabulary, file Upload, encoding string,
) (LoadedVocabulary, error) {
	const summary = "The vocabulary cannot be loaded"

	if err := CheckAdministrator(by); err != nil {
		return LoadedVocabulary{}, err
	}

	problems := append(checkShortName(v.ID), profile.CheckLine("title", v.Title)...)

	for _, name := range v.Fields {
		if fieldNamed(name) == nil {
			problems = append(problems, profile.Fault("fields", "unknown-field", profile.Args{"Value": name}))
		}
	}

	if err := refuse(summary, problems); err != nil {
		return LoadedVocabulary{}, err
	}

	data, err := file.whole(ingest.MaxImportBytes)
	if err != nil {
		return LoadedVocabulary{}, err
	}

	terms, unmapped, err := vocabulary.Read(v.ID, data, encoding)
	if err != nil {
		return LoadedVocabulary{}, asUnreadable(summary, err)
	}
	v.Title, v.Terms = cmp.Or(v.Title, v.ID), len(terms)

	return administer(ctx, s, by, func(s *session) (LoadedVocabulary, error) {
		s.lists.outdated = append(s.lists.outdated, catalog.Outdating{Linked: true})

		if err := s.tx.SaveVocabulary(v, terms); err != nil {
			return LoadedVocabulary{}, err
		}

		return LoadedVocabulary{Vocabulary: v, Unmapped: append([]string{}, unmapped...)},
			s.note(record.SubjectOfVocabulary(v.ID), record.EventEdited, "Loaded "+counted(len(terms), "term"))
	})
}

// Vocabularies returns the vocabularies.
func (s *Service) Vocabularies(ctx context.Context, by account.User) ([]record.Vocabulary, error) {
	return view(ctx, s, by, func(s *session) ([]record.Vocabulary, error) {
		all, err := s.tx.Vocabularies()

		return all, cmp.Or(s.requireSomewhere(account.Read), err)
	})
}

// DeleteVocabulary stops a vocabulary from being offered. Values that were chosen from it keep their terms.
func (s *Service) DeleteVocabulary(ctx context.Context, by account.User, id string) error {
	_, err := administer(ctx, s, by, func(s *session) ([]record.Vocabulary, error) {
		all, err := s.tx.Vocabularies()
		if err == nil && !slices.ContainsFunc(all, func(v record.Vocabulary) bool { return v.ID == id }) {
			err = notFound("vocabulary", id)
		}

		if err != nil {
			return nil, err
		}

		return all, cmp.Or(s.tx.DeleteVocabulary(id), s.note(record.SubjectOfVocabulary(id), record.EventRemoved, "Deleted"))
	})

	return err
}

// addTerms gives descriptions the terms that their values were chosen from.
func (s *session) addTerms(descriptions ...*record.Description) error {
	own, all := make([][]string, len(descriptions)), map[string]bool{}

	for i, d := range descriptions {
		for _, code := range d.Fields.Codes() {
			for _, v := range d.Fields[code] {
				if v.URI != "" && profile.CheckLine("uri", v.URI) == nil && !slices.Contains(own[i], v.URI) {
					own[i], all[v.URI] = append(own[i], v.URI), true
				}
			}
		}
	}

	terms, err := s.tx.Terms(slices.Collect(maps.Keys(all)))

	byURI := make(map[string]record.Term, len(terms))
	for _, term := range terms {
		byURI[term.URI] = term
	}

	for i, d := range descriptions {
		for _, uri := range own[i] {
			if term, found := byURI[uri]; found {
				d.Terms = append(d.Terms, term)
			}
		}
	}

	return err
}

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
	return view(ctx, s, by, func(s *session) ([]Suggestion, error) {
		if err := s.requireSomewhere(account.Read); err != nil {
			return nil, err
		}

		field := fieldNamed(request.Field)
		if field == nil {
			return nil, refuse("Nothing can be suggested", record.Problems{profile.Fault("field", "unknown-field", profile.Args{"Value": request.Field})})
		}

		terms, err := s.suggestTerms(request)
		if err != nil {
			return nil, err
		}

		uses, err := s.usedValues(request, field)

		// At least half the room is for values in use, if there are that many.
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

		return terms[:min(len(terms), request.Limit)], err
	})
}

func (s *session) suggestTerms(request SuggestRequest) (found []Suggestion, _ error) {
	all, err := s.tx.Vocabularies()
	if err != nil {
		return nil, err
	}

	for _, v := range all {
		if !slices.Contains(v.Fields, request.Field) {
			continue
		}

		terms, err := s.tx.MatchingTerms(v.ID, request.Typed, request.Limit)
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
func (s *session) usedValues(request SuggestRequest, field *profile.Field) (map[record.Value]int, error) {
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

	all, collections := s.by.Scope(account.Read)

	if strings.HasPrefix(request.Field, recordField) {
		records, err := s.tx.Records(catalog.RecordQuery{All: all, Around: collections, Limit: itemsLookedAt})
		for _, r := range records.Items {
			count(r.Fields[field.Code], 1)
		}

		return uses, err
	}

	items, err := s.tx.Items(catalog.ItemQuery{
		Filter: catalog.Filter{Collection: request.Collection, Words: request.Typed},
		Reach:  catalog.Reach{All: all, Collections: collections}, Limit: itemsLookedAt,
	})
	for _, item := range items.Items {
		count(item.Fields[field.Code], 1)
	}

	return uses, err
}

// startsAsTyped reports whether each typed word starts a word of the value.
func startsAsTyped(value, typed string) bool {
	words := text.Words(value)

	return !slices.ContainsFunc(text.Words(typed), func(start string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, start) })
	})
}
