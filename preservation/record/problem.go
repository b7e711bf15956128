package record

import "slices"

// Level says whether a problem blocks publishing.
type Level string

// The levels.
const (
	Error   Level = "error"
	Warning Level = "warning"
)

// Problem is one thing that is wrong with, or missing from, a description.
type Problem struct {
	Field   string `json:"field"`
	Level   Level  `json:"level" enum:"error,warning"`
	Code    string `json:"code"`
	Message string `json:"message"`

	Group  string `json:"group,omitempty" doc:"The group that holds the field"`
	Index  *int   `json:"index,omitempty" doc:"Which occurrence of the group, from 0"`
	Record string `json:"record,omitempty" doc:"Set when the problem is in another record than the one addressed"`
	Item   string `json:"item,omitempty" doc:"Set when the problem is in another item than the one addressed"`
	Row    int    `json:"row,omitempty" doc:"In an imported file, from 1"`
	Column string `json:"column,omitempty" doc:"In an imported sheet"`

	Fix []Value `json:"fix,omitempty" doc:"The field's values that would mend it"`

	// Args are what the message was made from, for wording it in another language.
	Args map[string]string `json:"-"`
}

// Problems is a list of all that was found.
type Problems []Problem

// Errors returns the problems that block publishing.
func (p Problems) Errors() Problems {
	return slices.DeleteFunc(slices.Clone(p), func(problem Problem) bool { return problem.Level != Error })
}
