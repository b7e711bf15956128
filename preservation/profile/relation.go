package profile

import (
	"slices"
	"strings"

	"platen/internal/text"
	"platen/preservation/record"
)

// Role defines a reserved role of a relation. data/michael.yaml explains the keys.
type Role struct {
	Name  string                        `json:"name"`
	Out   string                        `json:"out"`
	In    string                        `json:"in"`
	Joins map[record.Type][]record.Type `json:"joins,omitempty"`
}

// Roles returns the reserved roles.
func Roles() []*Role { return michael.Roles }

func roleNamed(name string) *Role {
	for _, role := range michael.Roles {
		if role.Name == name {
			return role
		}
	}

	return nil
}

// RoleName returns the reserved role that typed spells, as "Part of" does, or
// else typed itself, which is then an ad hoc role.
func RoleName(typed string) string {
	if role := roleNamed(strings.NewReplacer(" ", "-", "_", "-").Replace(text.Fold(typed))); role != nil {
		return role.Name
	}

	return strings.TrimSpace(typed)
}

// Wording returns how a relation reads from the end that it is seen from.
func Wording(link record.Link) string {
	switch role := roleNamed(link.Role); {
	case role == nil && link.Outward():
		return link.Role
	case role == nil:
		return "is related to (" + link.Role + ")"
	case link.Outward():
		return role.Out
	default:
		return role.In
	}
}

// CheckRelation returns what keeps a role from joining two records.
func CheckRelation(name string, from, to *record.Record) record.Problems {
	if name == "" {
		return record.Problems{Fault("role", "required", Args{"Label": "The role"})}
	}

	if from.ID == to.ID {
		return record.Problems{Fault("to", "relation-self", nil)}
	}

	role := roleNamed(name)
	if role == nil || role.Joins == nil || slices.Contains(role.Joins[from.Type], to.Type) {
		return CheckLine("role", name)
	}

	var joins []string

	for _, entity := range michael.Entities {
		if targets := role.Joins[entity.Type]; targets != nil {
			joins = append(joins, string(entity.Type)+" to "+Or(targets))
		}
	}

	return record.Problems{Fault("role", "role-types", Args{
		"Role": name, "From": string(from.Type), "To": string(to.Type), "Choices": strings.Join(joins, "; and "),
	})}
}

// Meeting returns the related records that could meet a need, in the need's
// order of types, and those that are responsible for the record first.
func Meeting(need []record.Type, links []record.Link) []*record.Record {
	var found []*record.Record

	for _, t := range need {
		for _, responsible := range []bool{true, false} {
			for _, link := range links {
				role := roleNamed(link.Role)
				counts := role != nil && role.Joins != nil && (link.Role == record.ResponsibleFor) == responsible

				if counts && link.Other.Type == t && !slices.ContainsFunc(found, func(r *record.Record) bool { return r.ID == link.Other.ID }) {
					found = append(found, link.Other)
				}
			}
		}
	}

	return found
}

// CheckNeeds returns the relations that a record lacks. A draft may rely on
// other drafts, since they can be published with it; a published record may not.
func CheckNeeds(r *record.Record, links []record.Link) record.Problems {
	var problems record.Problems

	entity := EntityOf(r.Type)
	isPublished := func(other *record.Record) bool { return other.Status == record.Published }

	for _, need := range entity.Needs {
		switch candidates := Meeting(need, links); {
		case len(candidates) == 0:
			problems = append(problems, Fault("relations", "relation-required", Args{"Choices": Or(need)}))
		case isPublished(r) && !slices.ContainsFunc(candidates, isPublished):
			problems = append(problems, Fault("relations", "relation-unpublished", Args{"Choices": Or(need)}))
		}
	}

	if len(entity.Wants) > 0 && len(problems) == 0 && len(Meeting(entity.Wants, links)) == 0 {
		problems = append(problems, Doubt("relations", "relation-recommended", Args{"Choices": Or(entity.Wants)}))
	}

	return problems
}
