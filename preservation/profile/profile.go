package profile

import (
	"slices"

	"platen/preservation/record"
)

// Default is the profile of a collection that names none.
const Default = "mdc"

// Profile orders the fields of an item and says which are required. An item
// may also have fields that its profile does not list.
type Profile struct {
	Name     string   `json:"name"`
	Title    string   `json:"title"`
	Fields   []string `json:"fields"`
	Required []string `json:"required,omitempty"`

	DigitalEdition []string `json:"digitalEdition,omitempty" doc:"Fields that describe the digital edition, not the original"`
	Conventions    string   `json:"conventions,omitempty" doc:"mdc, to warn of departures from its conventions"`
	Europeana      bool     `json:"europeana,omitempty" doc:"Whether a published item must make valid EDM"`
}

var profiles = []*Profile{
	new(load[Profile]("profiles/mdc.yaml")),
	new(load[Profile]("profiles/europeana.yaml")),
	new(load[Profile]("profiles/dc.yaml")),
}

// All returns the built-in profiles.
func All() []*Profile { return profiles }

// Named returns a built-in profile, or nil.
func Named(name string) *Profile {
	for _, p := range profiles {
		if p.Name == name {
			return p
		}
	}

	return nil
}

// CheckItemInput returns what keeps an item's fields from being saved at all.
func CheckItemInput(fields record.Fields) record.Problems {
	return checkStorable(fields, itemFields.Get)
}

// CheckItemValues returns what is wrong with the values that are there.
func CheckItemValues(fields record.Fields) record.Problems {
	var problems record.Problems

	for _, field := range itemFields.All() {
		if values := fields[field.Code]; len(values) > 0 {
			problems = append(problems, field.check(values)...)
		}
	}

	return problems
}

// Check returns all that is missing from or wrong with a description.
func (p *Profile) Check(d *record.Description) record.Problems {
	var problems record.Problems

	for _, code := range p.Required {
		if !Legible(d.Fields[code]) {
			problems = append(problems, Fault(code, "required", itemFields.Get(code).about("")))
		}
	}
	problems = slices.Concat(problems, CheckItemValues(d.Fields), p.CheckConventions(d.Fields))

	if !p.Europeana {
		return problems
	}

	// One error for each field is enough to act on.
	own := problems.Errors()

	for _, problem := range CheckEDM(d) {
		field := problem.Field
		if !slices.ContainsFunc(own, func(o record.Problem) bool { return o.Field == field && slices.Contains(p.Required, field) }) {
			problems = append(problems, problem)
		}
	}

	return problems
}

// CheckEDM returns what keeps a description from making valid EDM, whatever its profile.
func CheckEDM(d *record.Description) record.Problems {
	var problems record.Problems

	needOne := func(field string, codes ...string) {
		if !slices.ContainsFunc(codes, func(code string) bool { return Legible(d.Fields[code]) }) {
			problems = append(problems, Fault(field, "one-of-required", Args{"Choices": Or(codes)}))
		}
	}

	needOne("title", "title", "description")
	needOne("type", "type", "subject", "spatial", "temporal")

	switch edmType, fromFiles := EDMType(d); {
	case edmType == "":
		problems = append(problems, Fault("type", "edm-type", nil))
	case fromFiles:
		problems = append(problems, Doubt("type", "edm-type-from-files", Args{"Value": d.Fields.First("type").Text()}))
	case edmType == "TEXT" && !Legible(d.Fields["language"]):
		problems = append(problems, Fault("language", "edm-language", nil))
	case edmType == "IMAGE" && len(d.Images) == 0:
		problems = append(problems, Fault("files", "edm-image", nil))
	}

	rights := itemFields.Get("europeanaRights")
	if len(d.Fields[rights.Code]) == 0 {
		problems = append(problems, Fault(rights.Code, "required", rights.about("")))
	}
	problems = append(problems, rights.check(d.Fields[rights.Code]).Errors()...)

	if d.DataProvider.Text() == "" {
		problems = append(problems, Fault("dataProvider", "edm-data-provider", nil))
	}

	return problems
}
