package profile

import (
	"slices"

	"platen/preservation/record"
)

// Edition is a national edition of MICHAEL. The zero Edition is the international one.
type Edition struct {
	Name        string   `json:"name"`
	Language    string   `json:"language"`
	InLanguage  []string `json:"inLanguage"`
	Optional    []string `json:"optional"`
	Recommended []string `json:"recommended"`
	Unused      []string `json:"unused"`
}

var editions = load[[]Edition]("national.yaml")

// EditionNamed returns a national edition, or for "" the international one.
func EditionNamed(name string) (Edition, bool) {
	for _, edition := range editions {
		if edition.Name == name {
			return edition, true
		}
	}

	return Edition{}, name == ""
}

// EditionNames returns the names of the national editions.
func EditionNames() (names []string) {
	for _, edition := range editions {
		names = append(names, edition.Name)
	}

	return names
}

func lists(list []string, t record.Type, s *Section, code string) bool {
	return slices.Contains(list, s.Name+"/"+code) || slices.Contains(list, string(t)+"/"+s.Name+"/"+code)
}

func (e Edition) recommends(t record.Type, s *Section, code string) bool {
	return lists(e.Recommended, t, s, code) || (slices.Contains(s.Recommended, code) && !lists(e.Optional, t, s, code))
}

// check applies the edition's own rules to a field that has values.
func (e Edition) check(t record.Type, s *Section, field *Field, values []record.Value) record.Problems {
	args := Args{"Label": field.Label(English), "Edition": e.Name, "Language": e.Language}

	if lists(e.Unused, t, s, field.Code) {
		return record.Problems{Doubt(field.Code, "not-in-use", args)}
	}

	if s.Group || !slices.Contains(e.InLanguage, field.Code) {
		return nil
	}

	// A value with no language is taken to be in the edition's.
	has := func(langs ...string) bool {
		return slices.ContainsFunc(values, func(v record.Value) bool { return slices.Contains(langs, baseLanguage(v.Lang)) })
	}

	switch {
	case !has(e.Language, ""):
		return record.Problems{Fault(field.Code, "national-language", args)}
	case !has(English):
		return record.Problems{Doubt(field.Code, "english-recommended", args)}
	default:
		return nil
	}
}
