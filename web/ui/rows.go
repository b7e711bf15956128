package ui

import (
	"context"
	"slices"

	"github.com/a-h/templ"

	"platen/preservation/profile"
	"platen/preservation/record"
)

// Row is one labelled line of a description.
type Row struct {
	Code, Label string
	Values      []record.Value
}

// ItemRows lists an item's values in its profile's order, and then any others.
func ItemRows(ctx context.Context, d *record.Description) (rows []Row) {
	codes := slices.Clone(d.Order)

	for _, field := range profile.ItemFields().All() {
		if !slices.Contains(codes, field.Code) {
			codes = append(codes, field.Code)
		}
	}

	for _, code := range codes {
		values := d.Fields[code]
		if len(values) > 0 {
			rows = append(rows, FieldRow(ctx, profile.ItemFields().Get(code), values))
		}
	}

	return rows
}

// FieldRow shows a field's values as a reader wants them: a language or a country by its name.
func FieldRow(ctx context.Context, field *profile.Field, values []record.Value) Row {
	row := Row{Code: field.Code, Label: field.Label(Lang(ctx)), Values: slices.Clone(values)}

	for i, v := range values {
		code, known := profile.LanguageCode(v.Value)
		if known && field.Kind == profile.KindLanguage {
			row.Values[i] = record.Value{Value: LanguageName(ctx, code)}
		} else if field.Kind == profile.KindCountry {
			row.Values[i] = record.Value{Value: CountryName(ctx, v.Value)}
		}
	}

	return row
}

// ItemTitle returns an item's title in the page's language, or else its first, or else a fallback.
func ItemTitle(ctx context.Context, d *record.Description, fallback string) record.Value {
	if profile.Legible(d.Fields["title"]) {
		return Best(ctx, d.Fields["title"])
	}

	return record.Value{Value: fallback}
}

// LangOf marks an element as being in a value's language, if that is known.
func LangOf(v record.Value) templ.Attributes {
	tag := profile.LanguageTag(v.Lang)
	if tag != "" {
		return templ.Attributes{"lang": tag}
	}

	return nil
}

// target returns where a value leads, if it is or has a web address.
func target(ctx context.Context, v record.Value) string {
	for _, candidate := range []string{v.URI, v.Value} {
		if url, ok := profile.WebURL(candidate); ok {
			return Local(ctx, url)
		}
	}

	return ""
}
