package michael

import (
	"cmp"
	"strings"

	"platen/internal/xmltree"
	"platen/preservation/dublincore"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// elements maps the fields that simple Dublin Core has an element for. Contacts, and what is private, have none.
var elements = map[string]string{
	"title": "title", "name": "title", "acronym": "title",
	"description": "description", "abstract": "description", "digitisation-process": "description", "technical-description": "description",
	"subject": "subject", "culture": "subject", "famous-people": "subject", "famous-event": "subject", "famous-object": "subject",
	"spatial-coverage": "coverage", "famous-place": "coverage", "period": "coverage",
	"locality": "coverage", "region": "coverage", "country": "coverage",
	"digital-type": "type", "content-type": "type", "institution-type": "type",
	"digital-format": "format", "physical-format": "format", "size": "format",
	"legal-status": "rights", "access-conditions": "rights", "comment-access-conditions": "rights",
	"language": "language", "url": "identifier", "locator": "identifier",
}

// agents maps the roles in which another record acts on this one.
var agents = map[string]string{"creates": "creator", record.ResponsibleFor: "publisher", "contributes-to": "contributor", "funds": "contributor"}

// dcmiTypes gives the types that the DCMI vocabulary has a term for.
var dcmiTypes = map[record.Type]string{record.DigitalCollection: "Collection", record.PhysicalCollection: "Collection", record.Service: "Service"}

// DublinCore returns a record as oai_dc.
func DublinCore(entry record.Entry) *xmltree.Element {
	r := entry.Record
	said := record.Fields{"identifier": {{Value: r.ID}, {Value: entry.URLs[r.ID]}}, "type": {{Value: dcmiTypes[r.Type]}}}

	for _, section := range profile.EntityOf(r.Type).Sections {
		for _, fields := range section.Occurrences(r) {
			for _, code := range section.Fields {
				// An illustration's title and an access location's description are not the record's.
				if element := elements[code]; element != "" && (!section.Group || element == "coverage" || code == "locator") {
					said[element] = append(said[element], inDublinCore(profile.RecordFields().Get(code), fields[code])...)
				}
			}
		}
	}

	// A collection's years are those of its contents, and a project's are its own.
	if r.Type == record.Project {
		said["date"] = span(r.Fields, "completion-date")
	} else {
		said["coverage"] = append(said["coverage"], span(r.Fields, "end-date")...)
	}

	for _, link := range entry.Links {
		switch address := (record.Value{Value: entry.URLs[link.Other.ID]}); {
		case !link.Outward() && link.Role == record.SourceOf:
			said["source"] = append(said["source"], link.Other.Title(), address)
		case !link.Outward() && agents[link.Role] != "":
			said[agents[link.Role]] = append(said[agents[link.Role]], link.Other.Title())

			fallthrough
		default:
			said["relation"] = append(said["relation"], address)
		}
	}

	return dublincore.FromElements(said)
}

func inDublinCore(field *profile.Field, values []record.Value) []record.Value {
	said := make([]record.Value, len(values))

	for i, v := range values {
		normal, ok := normalForm(field, v.Text())
		if field.Kind == profile.KindLanguage {
			normal, ok = profile.LanguageCode(v.Text())
		}

		said[i] = v
		if ok {
			said[i] = record.Value{Value: normal}
		}
	}

	return said
}

// span writes two years as an interval of ISO 8601, with ".." for an end that is not given.
func span(fields record.Fields, endCode string) []record.Value {
	var ends []string

	for _, code := range []string{"start-date", endCode} {
		year, _ := normalForm(profile.RecordFields().Get(code), fields.First(code).Text())
		if len(fields[code]) == 0 {
			year = ""
		}
		ends = append(ends, cmp.Or(year, ".."))
	}

	if interval := strings.Join(ends, "/"); interval != "../.." {
		return []record.Value{{Value: interval}}
	}

	return nil
}
