// Package schema holds the bodies of REST v1 that would otherwise contain a stored type, and converts to and from them.
// So a change to what the archive or the catalogue stores does not change the API.
//
// A type's name is its name in openapi.json, and its tags are its documentation there. Where a type has exactly the fields
// of its source it is converted directly, so a new stored field fails to compile until someone decides whether to show it.
//
// It knows no route and calls no use case.
package schema

import "platen/preservation/record"

// Value is one value of a field.
type Value struct {
	Value string `json:"value"`
	Lang  string `json:"lang,omitempty"`
	URI   string `json:"uri,omitempty"`
	Date  string `json:"date,omitempty" doc:"The day that an ambiguous wording means, in ISO 8601"`
}

// Fields maps the code of a field to its values.
type Fields map[string][]Value

func valuesOf(values []record.Value) []Value {
	return each(values, func(v record.Value) Value { return Value(v) })
}

func fieldsOf(fields record.Fields) Fields { return eachValue(fields, valuesOf) }

// Problem is one thing that is wrong or doubtful.
type Problem struct {
	Field   string       `json:"field"`
	Level   record.Level `json:"level" enum:"error,warning"`
	Code    string       `json:"code"`
	Message string       `json:"message"`

	Group  string `json:"group,omitempty" doc:"The group that holds the field"`
	Index  *int   `json:"index,omitempty" doc:"Which occurrence of the group, from 0"`
	Record string `json:"record,omitempty" doc:"Set when the problem is in another record than the one addressed"`
	Item   string `json:"item,omitempty" doc:"Set when the problem is in another item than the one addressed"`
	Row    int    `json:"row,omitempty" doc:"In an imported file, from 1"`
	Column string `json:"column,omitempty" doc:"In an imported sheet"`

	Fix []Value `json:"fix,omitempty" doc:"The field's values that would mend it"`
}

func problemOf(p record.Problem) Problem {
	return Problem{
		Field: p.Field, Level: p.Level, Code: p.Code, Message: p.Message,
		Group: p.Group, Index: p.Index, Record: p.Record, Item: p.Item, Row: p.Row, Column: p.Column, Fix: valuesOf(p.Fix),
	}
}

// ProblemsOf converts problems.
func ProblemsOf(problems record.Problems) []Problem { return each(problems, problemOf) }

// ErrorType is the media type of an Error.
const ErrorType = "application/problem+json"

// Error is the body of every response that is not a success (RFC 9457).
type Error struct {
	Title    string    `json:"title"`
	Status   int       `json:"status"`
	Detail   string    `json:"detail"`
	Problems []Problem `json:"problems,omitempty" doc:"With status 422, all that stands in the way"`
}

func (e *Error) Error() string { return e.Detail }

// GetStatus tells huma the response's status.
func (e *Error) GetStatus() int { return e.Status }

// ContentType tells huma the response's media type.
func (e *Error) ContentType(string) string { return ErrorType }

// each converts a list. nil stays nil, because JSON tells it from an empty list.
func each[From, To any](list []From, convert func(From) To) []To {
	if list == nil {
		return nil
	}

	converted := make([]To, len(list))
	for i, entry := range list {
		converted[i] = convert(entry)
	}

	return converted
}

// eachValue is each for the values of a map.
func eachValue[From, To any](entries map[string]From, convert func(From) To) map[string]To {
	if entries == nil {
		return nil
	}

	converted := make(map[string]To, len(entries))
	for key, value := range entries {
		converted[key] = convert(value)
	}

	return converted
}

// optional converts what a pointer points to, if anything.
func optional[From, To any](value *From, convert func(From) To) *To {
	if value == nil {
		return nil
	}

	return new(convert(*value))
}

// OrEmpty keeps an empty list from becoming null.
func OrEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}

	return list
}
