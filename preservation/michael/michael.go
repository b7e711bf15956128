// Package michael encodes records in Platen's XML binding of the MICHAEL data
// model 1.0, and writes the schema of that binding. Values go in and XML comes
// out; it looks nothing up.
package michael

import (
	"strconv"
	"time"

	"platen/internal/xmltree"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Namespace is that of the binding.
const Namespace = "urn:platen:michael:1.0"

// setElement holds several records in one document.
const setElement = "records"

// Encode returns one record as a document.
func Encode(entry record.Entry) *xmltree.Element { return encode(entry).Set("xmlns", Namespace) }

// EncodeAll returns several records as one document.
func EncodeAll(entries []record.Entry) *xmltree.Element {
	root := xmltree.New(setElement).Set("xmlns", Namespace)
	for _, entry := range entries {
		root.Add(encode(entry))
	}

	return root
}

func encode(entry record.Entry) *xmltree.Element {
	r := entry.Record
	root := xmltree.New(string(r.Type)).Set("modified", r.UpdatedAt.UTC().Format(time.RFC3339))

	for _, section := range profile.EntityOf(r.Type).Sections {
		for _, fields := range section.Occurrences(r) {
			root.Add(encodeSection(section, fields, entry.Illustrations))
		}
	}

	for _, link := range entry.Links {
		relation := xmltree.New("relation").
			Set("role", link.Role).Set("direction", link.Direction()).Set("type", string(link.Other.Type)).Set("ref", link.Other.ID)

		if link.Description != "" {
			relation.Add(xmltree.Text("description", link.Description))
		}
		root.Add(relation)
	}

	return root
}

// encodeSection returns nil for a section with nothing that may be shown.
func encodeSection(section *profile.Section, fields record.Fields, illustrations map[string]string) *xmltree.Element {
	wrapper := xmltree.New(section.Name)
	shown := len(section.OneOf) == 0

	for _, code := range section.Fields {
		field := profile.RecordFields().Get(code)

		for _, v := range fields[code] {
			if field.Kind == profile.KindFile {
				v.URI = illustrations[v.Value]
			}

			if field.Private || !profile.Legible([]record.Value{v}) || (field.Kind == profile.KindFile && v.URI == "") {
				continue
			}

			shown = shown || field.Kind == profile.KindFile || field.Kind == profile.KindURL

			wrapper.Add(encodeValue(field, v))
		}
	}

	if !shown || len(wrapper.Children) == 0 {
		return nil
	}

	return wrapper
}

func encodeValue(field *profile.Field, v record.Value) *xmltree.Element {
	if normal, ok := normalForm(field, v.Text()); ok {
		return xmltree.Text(field.Code, normal)
	}

	element := xmltree.Text(field.Code, v.Text()).Set("xml:lang", profile.LanguageTag(v.Lang))
	if uri, ok := profile.URI(v.URI); ok {
		element.Set("uri", uri)
	}

	return element
}

// normalForm returns the form that the schema asks of the kinds that have one.
func normalForm(field *profile.Field, typed string) (string, bool) {
	switch field.Kind {
	case profile.KindYear:
		year, ok := profile.Year(typed)

		return strconv.Itoa(year), ok
	case profile.KindCountry:
		return profile.CountryCode(typed)
	case profile.KindChoice:
		return field.Choice(typed)
	case profile.KindURL:
		return profile.WebURL(typed)
	default:
		return "", false
	}
}
