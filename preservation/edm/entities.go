package edm

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"platen/internal/xmltree"
	"platen/preservation/dublincore"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// The contextual classes.
const (
	agent    = "edm:Agent"
	concept  = "skos:Concept"
	place    = "edm:Place"
	timeSpan = "edm:TimeSpan"
)

// classes gives the class of what each property can point at.
var classes = map[string]string{
	"dc:creator": agent, "dc:contributor": agent, "dc:publisher": agent,
	"dc:subject": concept, "dc:type": concept, "dc:format": concept, "dcterms:medium": concept,
	"dcterms:spatial": place,
	"dc:date":         timeSpan, "dcterms:created": timeSpan, "dcterms:issued": timeSpan, "dcterms:temporal": timeSpan,
}

// entityFor makes an entity of what is known of a value, and returns its URI. If nothing is known, it returns "".
func (e *encoder) entityFor(property string, s dublincore.Statement) string {
	class := classes[property]

	if i := slices.IndexFunc(e.Terms, func(t record.Term) bool { return t.URI == s.Typed.URI }); i >= 0 && s.URI != "" {
		if term := e.Terms[i]; term.Latitude != nil && (property == "dc:subject" || property == "dc:coverage") {
			class = place
		}

		return e.keep(fromTerm(class, e.Terms[i], s), s.URI)
	}

	var entity *xmltree.Element

	switch {
	case class == agent && property != "dc:publisher":
		entity = fromName(s)
	case class == timeSpan:
		entity = fromDates(s)
	}

	if entity == nil {
		return ""
	} else if s.URI != "" {
		return e.keep(entity, s.URI)
	}

	kind := strings.ToLower(strings.TrimPrefix(class, "edm:"))

	return e.keep(entity, fmt.Sprintf("%s#%s-%.4x", e.URL, kind, sha256.Sum256([]byte(s.Text))))
}

// keep adds an entity to the record, unless its URI already names one.
func (e *encoder) keep(entity *xmltree.Element, uri string) string {
	if entity != nil && !slices.ContainsFunc(e.entities, func(kept *xmltree.Element) bool { return kept.Attr("rdf:about") == uri }) {
		e.entities = append(e.entities, entity.Set("rdf:about", uri))
	}

	return uri
}

// fromTerm says what a vocabulary says. The order is the schema's.
func fromTerm(class string, t record.Term, s dublincore.Statement) *xmltree.Element {
	if class == "" {
		return nil
	}

	entity, sameAs := xmltree.New(class), "owl:sameAs"

	if class == place && t.Latitude != nil && t.Longitude != nil {
		entity.Add(xmltree.Text("wgs84_pos:lat", decimal(*t.Latitude)), xmltree.Text("wgs84_pos:long", decimal(*t.Longitude)))
	}
	entity.Add(labelsOf(t)...).Add(literals("skos:note", t.Notes)...)

	switch class {
	case concept:
		entity.Add(resources("skos:broader", t.Broader)...)

		sameAs = "skos:exactMatch"
	case place:
		entity.Add(resources("dcterms:isPartOf", t.Broader)...)
	case timeSpan:
		entity.Add(resources("dcterms:isPartOf", t.Broader)...).Add(stated("edm:begin", t.Begin), stated("edm:end", t.End))
	case agent:
		if _, born, died := lifeDates(s.Text); t.Begin+t.End == "" {
			t.Begin = born
			t.End = died
		}
		entity.Add(stated("rdaGr2:dateOfBirth", t.Begin), stated("rdaGr2:dateOfDeath", t.End))
	}

	return entity.Add(resources(sameAs, t.Matches)...)
}

// labelsOf gives one preferred label in each language, as SKOS demands, and the others as alternatives.
func labelsOf(t record.Term) []*xmltree.Element {
	var preferred, others []record.Value

	for _, label := range t.Labels {
		if slices.ContainsFunc(preferred, func(p record.Value) bool { return profile.LanguageTag(p.Lang) == profile.LanguageTag(label.Lang) }) {
			others = append(others, label)
		} else {
			preferred = append(preferred, label)
		}
	}

	return append(literals("skos:prefLabel", preferred), literals("skos:altLabel", append(others, t.Alternatives...))...)
}

// Life dates as catalogues write them after a name. A year with "?", "ca." or "fl." is not known, and matches neither.
var (
	bothDates = regexp.MustCompile(`^(.*\pL\.?\)?)(?:, ?| ?\()(\d{3,4})? ?[-–] ?(\d{3,4})?\)?\.?$`)
	oneDate   = regexp.MustCompile(`^(.*\pL\.?\)?)(?:, ?| ?\()(?:(?:b|n|geb)\. ?(\d{3,4})|(?:d|m|overl|gest)\. ?(\d{3,4}))\)?\.?$`)
)

// A span outside these is more likely a term of office or the years of a firm.
const shortestLife, longestLife = 12, 110

// lifeDates splits a name from its years of birth and death, either of which may be "".
func lifeDates(heading string) (name, born, died string) {
	m := bothDates.FindStringSubmatch(heading)
	if m == nil {
		m = oneDate.FindStringSubmatch(heading)
	}

	if m == nil {
		return heading, "", ""
	}

	from, errFrom := strconv.Atoi(m[2])
	to, errTo := strconv.Atoi(m[3])

	if errFrom == nil && errTo == nil && (to-from < shortestLife || to-from > longestLife) {
		return heading, "", ""
	}

	return m[1], year(m[2]), year(m[3])
}

func fromName(s dublincore.Statement) *xmltree.Element {
	name, born, died := lifeDates(s.Text)
	if born+died == "" {
		return nil
	}

	return xmltree.New(agent,
		literal("skos:prefLabel", record.Value{Value: name, Lang: s.Lang}), stated("rdaGr2:dateOfBirth", born), stated("rdaGr2:dateOfDeath", died))
}

// fromDates makes a span of a range whose two ends are stated. One date, or "ca. 1850", is none.
func fromDates(s dublincore.Statement) *xmltree.Element {
	years, _ := profile.DateRange(s.Typed)
	if years.From == nil || years.To == nil || *years.From >= *years.To || years.Approximate {
		return nil
	}

	return xmltree.New(timeSpan, literal("skos:prefLabel", record.Value{Value: s.Text, Lang: s.Lang}),
		stated("edm:begin", year(strconv.Itoa(*years.From))), stated("edm:end", year(strconv.Itoa(*years.To))))
}

// year gives a year the four digits of ISO 8601.
func year(number string) string {
	digits, before := strings.CutPrefix(number, "-")
	if digits == "" {
		return ""
	}

	digits = strings.Repeat("0", max(0, 4-len(digits))) + digits
	if before {
		return "-" + digits
	}

	return digits
}

func decimal(degrees float64) string { return strconv.FormatFloat(degrees, 'f', -1, 64) }

func stated(name, text string) *xmltree.Element {
	if text == "" {
		return nil
	}

	return xmltree.Text(name, text)
}

func literals(name string, values []record.Value) (elements []*xmltree.Element) {
	for _, v := range values {
		if profile.Legible([]record.Value{v}) {
			elements = append(elements, literal(name, v))
		}
	}

	return elements
}

func resources(name string, uris []string) (elements []*xmltree.Element) {
	for _, typed := range uris {
		if uri, ok := profile.URI(typed); ok {
			elements = append(elements, resource(name, uri))
		}
	}

	return elements
}
