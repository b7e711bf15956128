package api

import (
	"bytes"
	"encoding/json"

	"github.com/danielgtaylor/huma/v2"

	"platen/preservation/record"
)

// FieldsInput is fields as a request may write them: a value can be a bare
// string or number, and a list of one can be that one.
type FieldsInput record.Fields

// UnmarshalJSON reads any of the forms.
func (f *FieldsInput) UnmarshalJSON(data []byte) error {
	var raw map[string]json.RawMessage
	if err := json.Unmarshal(data, &raw); err != nil {
		return err
	}

	*f = make(FieldsInput, len(raw))

	for code, text := range raw {
		var list []json.RawMessage
		if json.Unmarshal(text, &list) != nil {
			list = []json.RawMessage{text}
		}

		values := make([]record.Value, len(list))
		for i := range list {
			if err := unmarshalValue(list[i], &values[i]); err != nil {
				return err
			}
		}
		(*f)[code] = values
	}

	return nil
}

func unmarshalValue(data json.RawMessage, v *record.Value) error {
	switch data = bytes.TrimSpace(data); data[0] {
	case '{', 'n':
		return json.Unmarshal(data, v)
	case '"':
		return json.Unmarshal(data, &v.Value)
	default:
		return json.Unmarshal(bytes.TrimSuffix(data, []byte(".0")), (*json.Number)(&v.Value))
	}
}

// Schema describes the forms to OpenAPI, and to the check of each request.
func (FieldsInput) Schema(huma.Registry) *huma.Schema {
	text := &huma.Schema{Type: huma.TypeString, Nullable: true}
	value := []*huma.Schema{text, {Type: huma.TypeNumber}, {
		Type: huma.TypeObject, AdditionalProperties: false,
		Properties: map[string]*huma.Schema{"value": text, "lang": text, "uri": text},
	}}

	return &huma.Schema{
		Type:        huma.TypeObject,
		Description: "Maps a field's code to its values. A value is {value, lang, uri} or a bare string.",
		AdditionalProperties: &huma.Schema{
			AnyOf: append([]*huma.Schema{{Type: huma.TypeArray, Items: &huma.Schema{AnyOf: value}}}, value...),
		},
	}
}

// GroupsInput maps a group's name to its occurrences.
type GroupsInput map[string][]FieldsInput

func (g GroupsInput) groups() record.Groups {
	groups := record.Groups{}

	for name, occurrences := range g {
		for _, fields := range occurrences {
			groups[name] = append(groups[name], record.Fields(fields))
		}
	}

	return groups
}
