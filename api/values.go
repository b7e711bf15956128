package api

import (
	"bytes"
	"encoding/json"

	"github.com/danielgtaylor/huma/v2"

	"platen/api/internal/schema"
	"platen/preservation/record"
)

// FieldsInput is fields as a request may write them: a value can be a bare
// string or number, and a list of one can be that one.
type FieldsInput record.Fields

// ValuesInput is the values of one field, in the same forms.
type ValuesInput []record.Value

// UnmarshalJSON reads any of the forms.
func (f *FieldsInput) UnmarshalJSON(data []byte) error {
	var read map[string]ValuesInput

	err := json.Unmarshal(data, &read)

	*f = make(FieldsInput, len(read))
	for code, values := range read {
		(*f)[code] = values
	}

	return err
}

// UnmarshalJSON reads any of the forms.
func (v *ValuesInput) UnmarshalJSON(data []byte) error {
	var list []json.RawMessage
	if json.Unmarshal(data, &list) != nil {
		list = []json.RawMessage{data}
	}

	*v = make(ValuesInput, len(list))
	for i := range list {
		if err := unmarshalValue(list[i], &(*v)[i]); err != nil {
			return err
		}
	}

	return nil
}

func unmarshalValue(data json.RawMessage, v *record.Value) error {
	data = bytes.TrimSpace(data)

	switch data[0] {
	case '{', 'n':
		return json.Unmarshal(data, (*schema.Value)(v))
	case '"':
		return json.Unmarshal(data, &v.Value)
	default:
		return json.Unmarshal(bytes.TrimSuffix(data, []byte(".0")), (*json.Number)(&v.Value))
	}
}

// Schema describes the forms to OpenAPI, and to the check of each request.
func (ValuesInput) Schema(huma.Registry) *huma.Schema {
	text := &huma.Schema{Type: huma.TypeString, Nullable: true}
	value := []*huma.Schema{text, {Type: huma.TypeNumber}, {
		Type: huma.TypeObject, AdditionalProperties: false,
		Properties: map[string]*huma.Schema{"value": text, "lang": text, "uri": text, "date": text},
	}}

	return &huma.Schema{AnyOf: append([]*huma.Schema{{Type: huma.TypeArray, Items: &huma.Schema{AnyOf: value}}}, value...)}
}

// Schema describes the forms to OpenAPI, and to the check of each request.
func (FieldsInput) Schema(registry huma.Registry) *huma.Schema {
	return &huma.Schema{
		Type: huma.TypeObject, AdditionalProperties: ValuesInput{}.Schema(registry),
		Description: "Maps a field's code to its values. A value is {value, lang, uri} or a bare string.",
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
