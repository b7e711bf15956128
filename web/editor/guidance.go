package editor

import (
	"context"
	"strings"

	"platen/preservation/profile"
	"platen/web/ui"
)

// ItemGuidance says what belongs in a field of an item.
func ItemGuidance(ctx context.Context, field *profile.Field) string {
	return ui.Joined(" ", map[string]string{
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

		"abstract":              ui.T(ctx, "A summary of what the text says."),
		"tableOfContents":       ui.T(ctx, "Its chapters or parts, in their order."),
		"publisher":             ui.T(ctx, "Who issued it or made it available."),
		"date":                  ui.T(ctx, "A date that fits none of the more exact date fields."),
		"created":               ui.T(ctx, "When the original was made."),
		"issued":                ui.T(ctx, "When it was published."),
		"available":             ui.T(ctx, "From when it can be consulted. This hides nothing; an embargo does."),
		"valid":                 ui.T(ctx, "When it was in force, as for a permit or a timetable."),
		"modified":              ui.T(ctx, "When the work itself was last changed."),
		"dateAccepted":          ui.T(ctx, "When a university or a journal accepted it."),
		"dateCopyrighted":       ui.T(ctx, "The year in its copyright notice."),
		"dateSubmitted":         ui.T(ctx, "When it was handed in, as for a thesis."),
		"format":                ui.T(ctx, "The media type of the files, such as image/tiff."),
		"extent":                ui.T(ctx, "How long or large it is: 120 pages, 30 x 42 cm."),
		"medium":                ui.T(ctx, "What the original is made of, such as paper or glass."),
		"identifier":            ui.T(ctx, "A shelfmark, an ISBN or another number that it is known by."),
		"bibliographicCitation": ui.T(ctx, "How to cite it, with journal, volume and pages if it has them."),
		"language":              ui.T(ctx, "The language of its text."),
		"isPartOf":              ui.T(ctx, "The series, volume or fonds that it belongs to."),
		"hasPart":               ui.T(ctx, "A part that is described on its own, by title or address."),
		"isVersionOf":           ui.T(ctx, "The work that this is an edition, a translation or an adaptation of."),
		"hasVersion":            ui.T(ctx, "An edition, a translation or an adaptation of this."),
		"isFormatOf":            ui.T(ctx, "The same content in an earlier form, such as the negative of a print."),
		"hasFormat":             ui.T(ctx, "The same content in a later form, such as a microfilm."),
		"isReferencedBy":        ui.T(ctx, "A bibliography or a study that mentions it."),
		"references":            ui.T(ctx, "A work that it cites."),
		"isReplacedBy":          ui.T(ctx, "The work that took its place."),
		"replaces":              ui.T(ctx, "The work whose place it took."),
		"isRequiredBy":          ui.T(ctx, "A work that cannot be used without this one."),
		"requires":              ui.T(ctx, "What is needed to use it, such as the key to a map."),
		"conformsTo":            ui.T(ctx, "A standard that it follows."),
		"spatial":               ui.T(ctx, "A place that it shows or is about, one in each box."),
		"temporal":              ui.T(ctx, "The time that it is about, not when it was made."),
		"europeanaRights":       ui.T(ctx, "The one statement that tells people what they may do with the scans."),
		"accessRights":          ui.T(ctx, "Who may consult it, in words. This restricts nothing in Platen."),
		"license":               ui.T(ctx, "The name or the address of its licence."),
		"rightsHolder":          ui.T(ctx, "The person or the body to ask for permission."),
		"provenance":            ui.T(ctx, "Who owned the original before, and how it came here."),
		"audience":              ui.T(ctx, "Whom it is meant for, such as children or researchers."),
		"mediator":              ui.T(ctx, "Who brings it to its audience, such as a teacher."),
		"educationLevel":        ui.T(ctx, "The stage of schooling that it suits."),
		"instructionalMethod":   ui.T(ctx, "The way of teaching that it supports, such as group work."),
		"accrualMethod":         ui.T(ctx, "For a set that grows: how things are added, such as by gift."),
		"accrualPeriodicity":    ui.T(ctx, "For a set that grows: how often things are added."),
		"accrualPolicy":         ui.T(ctx, "For a set that grows: what is taken in, and what is not."),
		"europeanaType":         ui.T(ctx, "Leave it empty, and it follows from the type."),
		"captureDevice":         ui.T(ctx, "The scanner or the camera. Type it only if the files name none."),
		"resolution":            ui.T(ctx, "Read from the files. Type it only if they state none and you know it."),
		"compression":           ui.T(ctx, "How the masters are compressed, as read from the files."),
		"colorDepth":            ui.T(ctx, "The bits of each pixel, as read from the files."),
		"changeHistory":         ui.T(ctx, "Platen notes each scan that is replaced or removed."),
	}[field.Code], kindGuidance(ctx, field))
}

// RecordGuidance says what belongs in a field of a MICHAEL record, where its label leaves a doubt.
func RecordGuidance(ctx context.Context, field *profile.Field) string {
	if field.Private {
		return ui.T(ctx, "For staff only: it is never published.")
	}

	return ui.Joined(" ", map[string]string{
		"legal-status":         ui.T(ctx, "The terms of use, in words."),
		"period":               ui.T(ctx, "The time that it is about, in words."),
		"title":                ui.T(ctx, "A name that makes sense to someone from outside."),
		"name":                 ui.T(ctx, "The official name, in full."),
		"acronym":              ui.T(ctx, "The short form of the name, if one is in use."),
		"description":          ui.T(ctx, "What a visitor finds here, in a few sentences."),
		"abstract":             ui.T(ctx, "What the originals are, and how they came together."),
		"digital-format":       ui.T(ctx, "The formats of its files, such as image/tiff."),
		"digital-type":         ui.T(ctx, "The broad kind of its items, such as Text or Image."),
		"content-type":         ui.T(ctx, "What the items are, such as maps, letters or posters."),
		"physical-format":      ui.T(ctx, "What the originals are, such as prints or glass plates."),
		"size":                 ui.T(ctx, "How much there is: items, pages or metres of shelf."),
		"accrual":              ui.T(ctx, "Whether it still grows, and how."),
		"standard":             ui.T(ctx, "The rules that it is described by, such as Dublin Core."),
		"database":             ui.T(ctx, "A catalogue or a database that describes its items."),
		"subject":              ui.T(ctx, "A broad topic in each box. Readers browse by these."),
		"spatial-coverage":     ui.T(ctx, "The countries, regions or towns that it is about."),
		"start-date":           ui.T(ctx, "The year in which it starts."),
		"end-date":             ui.T(ctx, "The year in which it ends."),
		"completion-date":      ui.T(ctx, "The year in which it ends."),
		"culture":              ui.T(ctx, "A people or a civilisation that it is about."),
		"famous-people":        ui.T(ctx, "Only if it is central to the collection."),
		"famous-event":         ui.T(ctx, "Only if it is central to the collection."),
		"famous-place":         ui.T(ctx, "Only if it is central to the collection."),
		"famous-object":        ui.T(ctx, "Only if it is central to the collection."),
		"creator":              ui.T(ctx, "Who made the picture."),
		"jurisdiction":         ui.T(ctx, "The ministry or the body that it comes under."),
		"logo":                 ui.T(ctx, "The web address of the picture."),
		"agent-name":           ui.T(ctx, "The person or the department to ask."),
		"locator":              ui.T(ctx, "The address at which people reach the service."),
		"digitisation-process": ui.T(ctx, "How the originals were captured, and with what."),
	}[field.Code], kindGuidance(ctx, field))
}

// kindGuidance says how a field's values are written.
func kindGuidance(ctx context.Context, field *profile.Field) string {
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
