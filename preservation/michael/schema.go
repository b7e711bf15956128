package michael

import (
	"slices"
	"strconv"

	"platen/internal/xmltree"
	"platen/preservation/profile"
)

const (
	xmlNamespace = "http://www.w3.org/XML/1998/namespace"
	unbounded    = "unbounded"

	schemaNote = "Platen's XML binding of the MICHAEL data model 1.0. It follows the data model and " +
		"has not been checked against MICHAEL's own schema. A published record is valid against it; a draft need not be."
)

// Schema returns the XSD of the binding, made from the same definitions as the
// records. It imports nothing, so it works offline as a single file.
func Schema() *xmltree.Element {
	schema := xs("schema", xs("annotation", xmltree.Text("xs:documentation", schemaNote))).
		Set("xmlns:xs", "http://www.w3.org/2001/XMLSchema").
		Set("xmlns", Namespace).
		Set("targetNamespace", Namespace).
		Set("elementFormDefault", "qualified")

	anyRecord := occurs(xs("choice"), 0, unbounded)

	var types []string

	for _, entity := range profile.Entities() {
		types = append(types, string(entity.Type))

		anyRecord.Add(xs("element").Set("ref", string(entity.Type)))
		schema.Add(entityElement(entity))
	}

	return schema.Add(named("element", setElement, xs("complexType", anyRecord)), textType(), relationType(types))
}

func entityElement(entity *profile.Entity) *xmltree.Element {
	sections := xs("sequence")

	for _, section := range entity.Sections {
		least, most := min(1, len(section.Mandatory)), "1"
		if section.Group {
			least, most = section.Least, unbounded
		}
		sections.Add(occurs(sectionElement(section), least, most))
	}
	sections.Add(occurs(named("element", "relation").Set("type", "relation"), len(entity.Needs), unbounded))

	return named("element", string(entity.Type), xs("complexType", sections, required("modified").Set("type", "xs:dateTime")))
}

func sectionElement(section *profile.Section) *xmltree.Element {
	fields := xs("sequence")

	for _, code := range section.Fields {
		field := profile.RecordFields().Get(code)
		if field.Private {
			continue
		}

		least, most := 0, unbounded
		if slices.Contains(section.Mandatory, code) {
			least = 1
		}

		if field.Single {
			most = "1"
		}
		fields.Add(occurs(fieldElement(field), least, most))
	}

	return named("element", section.Name, xs("complexType", fields))
}

func fieldElement(field *profile.Field) *xmltree.Element {
	element := named("element", field.Code)

	switch field.Kind {
	case profile.KindYear:
		return element.Set("type", "xs:integer")
	case profile.KindURL:
		return element.Set("type", "xs:anyURI")
	case profile.KindCountry:
		return element.Add(restricted("pattern", "[A-Z]{2}"))
	case profile.KindChoice:
		return element.Add(restricted("enumeration", field.Options...))
	default:
		return element.Set("type", "text")
	}
}

// textType allows xml:lang through a wildcard, which avoids importing its schema.
func textType() *xmltree.Element {
	return named("complexType", "text", xs("simpleContent", xs("extension",
		named("attribute", "uri").Set("type", "xs:anyURI"),
		xs("anyAttribute").Set("namespace", xmlNamespace).Set("processContents", "lax"),
	).Set("base", "xs:string")))
}

func relationType(types []string) *xmltree.Element {
	return named("complexType", "relation",
		xs("sequence", occurs(named("element", "description").Set("type", "text"), 0, unbounded)),
		required("role").Set("type", "xs:string"),
		required("direction").Add(restricted("enumeration", "out", "in")),
		required("type").Add(restricted("enumeration", types...)),
		required("ref").Add(restricted("pattern", `[A-Za-z0-9._\-]+`)),
	)
}

func xs(name string, children ...*xmltree.Element) *xmltree.Element {
	return xmltree.New("xs:"+name, children...)
}

func named(kind, name string, children ...*xmltree.Element) *xmltree.Element {
	return xs(kind, children...).Set("name", name)
}

func required(attribute string) *xmltree.Element {
	return named("attribute", attribute).Set("use", "required")
}

func occurs(e *xmltree.Element, least int, most string) *xmltree.Element {
	return e.Set("minOccurs", strconv.Itoa(least)).Set("maxOccurs", most)
}

func restricted(facet string, values ...string) *xmltree.Element {
	restriction := xs("restriction").Set("base", "xs:string")
	for _, value := range values {
		restriction.Add(xs(facet).Set("value", value))
	}

	return xs("simpleType", restriction)
}
