package editor

import (
	"cmp"
	"context"
	"strings"

	"platen/preservation/profile"
	"platen/web/ui"
)

// ItemGuidance says what belongs in a field of an item.
func ItemGuidance(ctx context.Context, field *profile.Field) string {
	return cmp.Or(map[string]string{
		"title":                   ui.T(ctx, "As it stands on the original. If it has none, make a short one."),
		"alternative":             ui.T(ctx, "Another title that people may look for."),
		"creator":                 ui.T(ctx, "Who made the original: Surname, Name, 1845-1902."),
		"contributor":             ui.T(ctx, "Others who had a part in it, each with their role."),
		"description":             ui.T(ctx, "What it shows or is about, in a few sentences."),
		"subject":                 ui.T(ctx, "One heading in each box. Join subdivisions with two hyphens."),
		"type":                    ui.T(ctx, "What kind of thing it is, such as Text or Image."),
		"source":                  ui.T(ctx, "The original that was scanned: its imprint, or its holder and shelfmark."),
		"relation":                ui.T(ctx, "The address of its catalogue record, or of a related work."),
		"coverage":                ui.T(ctx, "The place or the period that it is about."),
		"rights":                  ui.T(ctx, "The terms of use, in words."),
		"repository":              ui.T(ctx, "The institution that holds the original."),
		"producer":                ui.T(ctx, "Who made the scans."),
		"physicalCharacteristics": ui.T(ctx, "The size and material of the original."),
	}[field.Code], KindGuidance(ctx, field))
}

// KindGuidance says how a field's values are written.
func KindGuidance(ctx context.Context, field *profile.Field) string {
	if len(field.Options) > 0 && field.Kind != profile.KindChoice {
		return ui.T(ctx, "For example: {values}.", "values", strings.Join(field.Options, ", "))
	}

	examples := map[profile.Kind]string{
		profile.KindDate: "1921-04-03, [ca. 1484], [18--?], 1936-1939", profile.KindYear: "1850", profile.KindCountry: "ES, NL, EE",
		profile.KindTelephone: "+34 93 000 00 00", profile.KindURL: "https://example.org/",
	}[field.Kind]

	switch {
	case examples != "":
		return ui.T(ctx, "For example: {values}.", "values", examples)
	case field.Kind == profile.KindLanguage:
		return ui.T(ctx, "A code such as cat or eng; zxx if there is no text.")
	default:
		return ""
	}
}
