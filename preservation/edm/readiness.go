package edm

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"platen/internal/xmltree"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// The lengths of which Europeana's Metis warns, in characters.
const (
	longestTitle        = 70
	shortestDescription = 51
)

// Readiness is how Europeana would take an item.
type Readiness struct {
	Ready        bool         `json:"ready" doc:"Whether it makes valid EDM"`
	ContentTier  int          `json:"contentTier" minimum:"0" maximum:"4"`
	MetadataTier MetadataTier `json:"metadataTier" enum:"0,A,B,C"`

	Advice record.Problems `json:"advice" nullable:"false" doc:"What keeps it out, then what would raise a tier, then what Metis warns of"`

	Content  Content  `json:"content"`
	Metadata Metadata `json:"metadata"`
}

// Assess predicts an item's tiers, and says what would raise them. One that
// makes no valid EDM is scored as far as it goes.
func Assess(d *record.Description) Readiness {
	e := newEncoder(d)
	original, problems := e.providedCHO(), profile.CheckEDM(d)

	r := Readiness{Ready: len(problems.Errors()) == 0, Content: scoreContent(d), Metadata: scoreMetadata(original, e.entities)}
	r.ContentTier = r.Content.Tier()
	r.MetadataTier = r.Metadata.Tier()
	r.Advice = slices.Concat(record.Problems{}, problems, r.Content.advice(d), r.Metadata.advice(), qualityWarnings(original))

	return r
}

func (c Content) advice(d *record.Description) (advice record.Problems) {
	tier := c.Tier()
	if tier == 4 || c.Licence == 0 {
		return nil
	}

	if c.Licence == tier {
		advice = append(advice, profile.Doubt("europeanaRights", "tier-licence", profile.Args{"Tier": strconv.Itoa(tier)}))
	}

	edmType, _ := profile.EDMType(d)
	if c.Media != tier || edmType == "" {
		return advice
	}

	if edmType != "IMAGE" && edmType != "TEXT" {
		return append(advice, profile.Doubt("type", "tier-media", profile.Args{"Value": edmType, "Tier": strconv.Itoa(tier)}))
	}

	needed := []int64{smallImage, mediumImage, largeImage}[tier]
	args := profile.Args{"Value": thousands(c.Pixels), "Limit": thousands(needed), "Tier": strconv.Itoa([]int{1, 2, 4}[tier])}

	capped := slices.ContainsFunc(d.Images, func(i record.Image) bool {
		return max(i.AccessSize.Width, i.AccessSize.Height) == d.MaxSide && int64(i.Size.Width)*int64(i.Size.Height) >= needed
	})
	if capped {
		return append(advice, profile.Doubt("maxImageSide", "tier-image-capped", args))
	}

	return append(advice, profile.Doubt("files", "tier-image", args))
}

func thousands(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}

	return digits
}

// advice names a step for each part that holds the tier down.
func (m Metadata) advice() (advice record.Problems) {
	tier := m.Tier()

	step := slices.Index(metadataTiers, tier) + 1
	if step == len(metadataTiers) {
		return nil
	}

	next := string(metadataTiers[step])

	if m.Language == tier {
		needed := (step*(len(m.Tagged)+len(m.Untagged))+3)/4 - len(m.Tagged)
		fields := fieldsOf(m.Untagged)
		args := profile.Args{"Tier": next, "Count": strconv.Itoa(max(1, needed)), "Choices": profile.Or(fields)}
		advice = append(advice, profile.Doubt(fields[0], "tier-language", args))
	}

	if m.Enabling == tier {
		fields := fieldsOf(m.enablingChoices(step))
		args := profile.Args{"Tier": next, "Count": strconv.Itoa(max(1, []int{0, 1, 3, 4}[step]-len(m.Elements))), "Choices": profile.Or(fields)}
		advice = append(advice, profile.Doubt(fields[0], "tier-enabling", args))
	}

	if m.Context == tier {
		advice = append(advice, m.contextAdvice(next))
	}

	return advice
}

// enablingChoices returns the elements that would count. If a second group is needed, only those of one.
func (m Metadata) enablingChoices(step int) []string {
	all := []string{
		"dcterms:created", "dc:creator", "dc:type", "dcterms:spatial", "dcterms:medium", "dcterms:temporal", "dc:contributor", "dc:format",
	}

	return slices.DeleteFunc(all, func(name string) bool {
		return slices.Contains(m.Elements, name) || (step > 1 && len(m.Groups) == 1 && classes[name] == m.Groups[0])
	})
}

func (m Metadata) contextAdvice(next string) record.Problem {
	ways := []struct{ class, field, code string }{
		{concept, "subject", "tier-concept"}, {place, "spatial", "tier-place"}, {agent, "creator", "tier-agent"}, {timeSpan, "temporal", "tier-time"},
	}
	ways = slices.DeleteFunc(ways, func(way struct{ class, field, code string }) bool { return slices.Contains(m.Classes, way.class) })

	words := make([]string, len(ways))
	for i, way := range ways {
		words[i] = profile.Doubt(way.field, way.code, nil).Message
	}

	return profile.Doubt(ways[0].field, "tier-context", profile.Args{"Tier": next, "Choices": strings.Join(words, "; ")})
}

// fieldsOf returns the fields in which a person would give some properties, and the title if there are none.
func fieldsOf(properties []string) []string {
	var fields []string

	for _, property := range properties {
		_, code, _ := strings.Cut(property, ":")
		fields = append(fields, code)
	}

	if len(fields) == 0 {
		return []string{"title"}
	}

	return fields
}

func qualityWarnings(original *xmltree.Element) (warnings record.Problems) {
	var titles, descriptions []string

	lengths := map[string]int{} // of the descriptions in each language together

	for _, e := range original.Children {
		if e.Name == "dc:title" {
			titles = append(titles, e.Text)
		} else if e.Name == "dc:description" && e.Text != "" {
			descriptions = append(descriptions, e.Text)
			lengths[e.Attr("xml:lang")] += utf8.RuneCountInString(e.Text)
		}
	}

	warn := func(when bool, field, code string, limit int) {
		if when {
			warnings = append(warnings, profile.Doubt(field, code, profile.Args{"Limit": strconv.Itoa(limit)}))
		}
	}

	short := false
	for _, length := range lengths {
		short = short || length < shortestDescription
	}

	warn(slices.ContainsFunc(titles, func(t string) bool { return utf8.RuneCountInString(t) > longestTitle }), "title", "title-long", longestTitle)
	warn(slices.ContainsFunc(titles, func(title string) bool {
		return slices.ContainsFunc(descriptions, func(d string) bool { return strings.EqualFold(d, title) })
	}), "description", "description-is-title", 0)
	warn(len(descriptions) == 0, "description", "description-missing", shortestDescription)
	warn(short, "description", "description-short", shortestDescription)

	return warnings
}
