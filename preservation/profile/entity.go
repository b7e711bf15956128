package profile

import (
	"maps"
	"regexp"
	"slices"
	"strconv"

	"platen/preservation/record"
)

const maxIDLength = 128

var (
	idForm      = regexp.MustCompile(`^[A-Za-z0-9._-]*[A-Za-z0-9][A-Za-z0-9._-]*$`)
	acronymForm = regexp.MustCompile(`^(?:\p{Lu}\.?){2,10}$`)

	michael = load[struct {
		Entities []*Entity `json:"entities"`
		Roles    []*Role   `json:"roles"`
	}]("michael.yaml")
)

// Entity defines one type of MICHAEL record. data/michael.yaml explains the keys.
type Entity struct {
	Type     record.Type     `json:"type"`
	Sections []*Section      `json:"sections"`
	Needs    [][]record.Type `json:"needs"`
	Wants    []record.Type   `json:"wants,omitempty"`
}

// Section is a run of an entity's fields, or a group of them that can repeat.
type Section struct {
	Name        string   `json:"name"`
	Group       bool     `json:"group,omitempty"`
	Least       int      `json:"least,omitempty"`
	Fields      []string `json:"fields"`
	Mandatory   []string `json:"mandatory,omitempty"`
	Recommended []string `json:"recommended,omitempty"`
	OneOf       []string `json:"oneOf,omitempty"`
}

// Entities returns the five entities.
func Entities() []*Entity { return michael.Entities }

// EntityOf returns the definition of a type, or nil.
func EntityOf(t record.Type) *Entity {
	for _, entity := range michael.Entities {
		if entity.Type == t {
			return entity
		}
	}

	return nil
}

// Occurrences returns the section's values in a record: one set, or one for
// each occurrence of a group. The identifier is the record's id.
func (s *Section) Occurrences(r *record.Record) []record.Fields {
	if s.Group {
		return r.Groups[s.Name]
	}

	fields := record.Fields{"identifier": {{Value: r.ID}}}
	maps.Copy(fields, r.Fields)

	return []record.Fields{fields}
}

func (s *Section) field(code string) *Field {
	if !slices.Contains(s.Fields, code) {
		return nil
	}

	return recordFields.Get(code)
}

// locate says in which occurrence of a group the problems are.
func (s *Section) locate(problems record.Problems, index int) record.Problems {
	for i := range problems {
		if s.Group {
			problems[i].Group = s.Name
			problems[i].Index = &index
		}
	}

	return problems
}

// CheckRecordInput returns what keeps a record from being saved at all.
func CheckRecordInput(r *record.Record) record.Problems {
	var problems record.Problems

	if len(r.ID) > maxIDLength || !idForm.MatchString(r.ID) {
		problems = append(problems, Fault("identifier", "bad-id", Args{"Limit": strconv.Itoa(maxIDLength)}))
	}

	entity := EntityOf(r.Type)
	if entity == nil {
		var types []record.Type
		for _, e := range michael.Entities {
			types = append(types, e.Type)
		}

		return append(problems, Fault("type", "bad-choice", Args{"Label": "type", "Value": string(r.Type), "Choices": Or(types)}))
	}

	for _, v := range r.Fields["identifier"] {
		if v.Text() != r.ID {
			problems = append(problems, Fault("identifier", "id-mismatch", Args{"ID": r.ID, "Value": v.Text()}))
		}
	}

	return slices.Concat(problems, checkStorable(r.Fields, entity.field), entity.checkGroupsStorable(r.Groups))
}

// field returns a field that stands outside the groups, or nil.
func (e *Entity) field(code string) *Field {
	for _, section := range e.Sections {
		if field := section.field(code); field != nil && !section.Group {
			return field
		}
	}

	return nil
}

func (e *Entity) checkGroupsStorable(groups record.Groups) record.Problems {
	var problems record.Problems

	for _, name := range slices.Sorted(maps.Keys(groups)) {
		at := slices.IndexFunc(e.Sections, func(s *Section) bool { return s.Group && s.Name == name })
		if at < 0 {
			problems = append(problems, Fault(name, "unknown-group", Args{"Value": name}))

			continue
		}

		for i, fields := range groups[name] {
			problems = append(problems, e.Sections[at].locate(checkStorable(fields, e.Sections[at].field), i)...)
		}
	}

	return problems
}

// CheckRecord returns all that is missing from or wrong with a record's own values.
func (e Edition) CheckRecord(r *record.Record) record.Problems {
	var problems record.Problems

	for _, section := range EntityOf(r.Type).Sections {
		occurrences := section.Occurrences(r)
		if len(occurrences) < section.Least {
			problems = append(problems, Fault(section.Name, "group-required", Args{"Group": section.Name}))
		}

		for i, fields := range occurrences {
			problems = append(problems, section.locate(e.checkSection(r.Type, section, fields), i)...)
		}
	}

	for _, code := range []string{"title", "name"} {
		for _, v := range r.Fields[code] {
			if acronymForm.MatchString(v.Value) {
				problems = append(problems, Doubt(code, "acronym", Args{"Value": v.Value}))
			}
		}
	}

	return append(problems, checkYears(r.Fields)...)
}

func (e Edition) checkSection(t record.Type, s *Section, fields record.Fields) record.Problems {
	var problems record.Problems

	for _, code := range s.Fields {
		switch field := recordFields.Get(code); {
		case Legible(fields[code]):
			problems = slices.Concat(problems, field.check(fields[code]), e.check(t, s, field, fields[code]))
		case slices.Contains(s.Mandatory, code):
			problems = append(problems, Fault(code, "required", field.about("")))
		case e.recommends(t, s, code):
			problems = append(problems, Doubt(code, "recommended", field.about("")))
		}
	}

	if len(s.OneOf) > 0 && !slices.ContainsFunc(s.OneOf, func(code string) bool { return Legible(fields[code]) }) {
		problems = append(problems, Fault(s.OneOf[0], "one-of-required", Args{"Choices": Or(s.OneOf)}))
	}

	return problems
}

func checkYears(fields record.Fields) record.Problems {
	start, hasStart := Year(fields.First("start-date").Value)

	for _, code := range []string{"end-date", "completion-date"} {
		if end, hasEnd := Year(fields.First(code).Value); hasStart && hasEnd && start > end {
			return record.Problems{Fault("start-date", "years-reversed", Args{"Start": strconv.Itoa(start), "End": strconv.Itoa(end)})}
		}
	}

	return nil
}
