package edm

import (
	"slices"
	"strings"

	"platen/internal/xmltree"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// The pixels that an image needs for content tiers 1, 2 and 4.
const (
	smallImage  = 100_000
	mediumImage = 420_000
	largeImage  = 950_000
)

// MetadataTier is "0", "A", "B" or "C". They sort in that order.
type MetadataTier string

var metadataTiers = []MetadataTier{"0", "A", "B", "C"}

// Content explains a content tier, which is the lower of its two parts.
type Content struct {
	Media   int   `json:"media" doc:"The tier of the best image"`
	Licence int   `json:"licence" doc:"The highest tier that the rights statement allows"`
	Pixels  int64 `json:"pixels" doc:"Of the largest image, as it is served"`
}

// Tier returns the content tier, from 0 to 4.
func (c Content) Tier() int { return min(c.Media, c.Licence) }

// Metadata explains a metadata tier, which is the lowest of its three parts.
type Metadata struct {
	Language MetadataTier `json:"language"`
	Enabling MetadataTier `json:"enablingElements"`
	Context  MetadataTier `json:"contextualClasses"`

	Tagged   []string `json:"tagged" nullable:"false" doc:"The counted properties that have a language"`
	Untagged []string `json:"untagged" nullable:"false"`
	Elements []string `json:"elements" nullable:"false" doc:"The enabling elements that are present"`
	Groups   []string `json:"groups" nullable:"false" doc:"The classes that those stand for"`
	Classes  []string `json:"classes" nullable:"false" doc:"The classes with a linked entity that qualifies"`
}

// Tier returns the metadata tier.
func (m Metadata) Tier() MetadataTier { return min(m.Language, m.Enabling, m.Context) }

func scoreContent(d *record.Description) Content {
	c := Content{Licence: licenceCap(profile.ReadRights(d.Fields.First("europeanaRights")).Europeana)}

	for _, image := range d.Images {
		c.Pixels = max(c.Pixels, int64(image.AccessSize.Width)*int64(image.AccessSize.Height))
	}

	ofImage := []int{0, 1, 2, 4}[reached(c.Pixels, smallImage, mediumImage, largeImage)]

	// Every item has its page, which is enough for tier 1 unless it should be a picture or a model.
	switch edmType, _ := profile.EDMType(d); {
	case edmType == "IMAGE":
		c.Media = ofImage
	case edmType == "TEXT":
		c.Media = max(1, ofImage)
	case edmType != "" && (edmType != "3D" || len(d.Images) == 0):
		c.Media = 1
	}

	return c
}

// reached counts the thresholds that a value reaches.
func reached[N int | int64](value N, thresholds ...N) int {
	return len(slices.DeleteFunc(thresholds, func(t N) bool { return value < t }))
}

func licenceCap(rights string) int {
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(rights, part) })
	}

	switch {
	case rights == "":
		return 0
	case has("/publicdomain/", "/licenses/by/", "/licenses/by-sa/"):
		return 4
	case has("/licenses/", "/InC-EDU/", "/NoC-NC/", "/NoC-OKLR/"):
		return 3
	default:
		return 2
	}
}

// inALanguage lists the properties that count towards the share with a language.
var inALanguage = strings.Fields(`dc:coverage dc:description dc:format dc:relation dc:rights dc:source dc:subject dc:title dc:type
	dcterms:alternative dcterms:hasPart dcterms:isPartOf dcterms:isReferencedBy dcterms:medium dcterms:provenance dcterms:references
	dcterms:spatial dcterms:tableOfContents dcterms:temporal`)

// qualifying gives what an entity needs besides a label: all of one of the lists.
var qualifying = map[string][][]string{
	agent:    {{"rdaGr2:dateOfBirth"}, {"rdaGr2:dateOfDeath"}},
	concept:  {{"skos:note"}, {"skos:broader"}, {"skos:exactMatch"}},
	place:    {{"wgs84_pos:lat", "wgs84_pos:long"}},
	timeSpan: {{"edm:begin", "edm:end"}},
}

// scoreMetadata reads the elements that would be sent, so that the prediction cannot drift from the export.
func scoreMetadata(original *xmltree.Element, entities []*xmltree.Element) Metadata {
	m := Metadata{Tagged: []string{}, Untagged: []string{}, Elements: []string{}, Groups: []string{}, Classes: []string{}}

	add := func(list *[]string, name string) {
		if !slices.Contains(*list, name) {
			*list = append(*list, name)
		}
	}

	for _, property := range original.Children {
		entity := &xmltree.Element{}
		if i := slices.IndexFunc(entities, func(e *xmltree.Element) bool { return e.Attr("rdf:about") == property.Attr("rdf:resource") }); i >= 0 {
			entity = entities[i]
		}

		if counted := slices.Contains(inALanguage, property.Name); counted && (isTagged(property) || hasTaggedLabel(entity)) {
			add(&m.Tagged, property.Name)
		} else if counted {
			add(&m.Untagged, property.Name)
		}

		if group := enablingGroup(property.Name, entity.Name); group != "" {
			add(&m.Elements, property.Name)
			add(&m.Groups, group)
		}

		if qualifies(entity) {
			add(&m.Classes, entity.Name)
		}
	}

	m.Untagged = slices.DeleteFunc(m.Untagged, func(name string) bool { return slices.Contains(m.Tagged, name) })
	m.Language = metadataTiers[min(3, 4*len(m.Tagged)/max(1, len(m.Tagged)+len(m.Untagged)))]
	m.Enabling = metadataTiers[min(reached(len(m.Elements), 1, 3, 4), reached(len(m.Groups), 1, 2, 2))]
	m.Context = metadataTiers[1+min(2, len(m.Classes))]

	return m
}

func isTagged(e *xmltree.Element) bool { return e.Attr("xml:lang") != "" }

func hasTaggedLabel(entity *xmltree.Element) bool {
	return entity.Name != agent &&
		slices.ContainsFunc(entity.Children, func(e *xmltree.Element) bool { return e.Name == "skos:prefLabel" && isTagged(e) })
}

// enablingGroup returns the class that a property counts for. A subject counts only as what it is linked to.
func enablingGroup(property, linkedClass string) string {
	switch {
	case property == "dc:date" || (property == "dc:subject" && linkedClass == timeSpan):
		return ""
	case property == "dc:subject":
		return linkedClass
	default:
		return classes[property]
	}
}

func qualifies(entity *xmltree.Element) bool {
	lacks := func(name string) bool {
		return !slices.ContainsFunc(entity.Children, func(e *xmltree.Element) bool { return e.Name == name })
	}

	return (entity.Name == timeSpan || !lacks("skos:prefLabel")) &&
		slices.ContainsFunc(qualifying[entity.Name], func(needed []string) bool { return !slices.ContainsFunc(needed, lacks) })
}
