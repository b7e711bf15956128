package edm_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"platen/internal/testbed"
	"platen/preservation/edm"
	"platen/preservation/record"
)

// item returns a description from pairs of field and value. "Text@ca" has a language, and "<name>" is a term.
func item(width, height int, pairs ...string) *record.Description {
	d := &record.Description{
		URL: "https://example.org/items/1", DataProvider: record.Value{Value: "Library"}, Provider: record.Value{Value: "Library"},
		Fields: record.Fields{"title": {{Value: "Title"}}, "europeanaType": {{Value: "IMAGE"}}, "europeanaRights": {{Value: "CC0"}}},
		Terms: []record.Term{
			{URI: "urn:x:concept", Labels: []record.Value{{Value: "Maps", Lang: "en"}}, Broader: []string{"urn:x:images"}},
			{URI: "urn:x:bare", Labels: []record.Value{{Value: "Bare"}}},
			{URI: "urn:x:place", Labels: []record.Value{{Value: "Girona"}}, Latitude: new(41.9), Longitude: new(2.8)},
		},
	}

	if width > 0 {
		d.Images = []record.Image{{AccessSize: record.Size{Width: 10, Height: 10}}, {AccessSize: record.Size{Width: width, Height: height}}}
	}

	for pair := range slices.Chunk(pairs, 2) {
		text, lang, _ := strings.Cut(pair[1], "@")
		if d.Fields[pair[0]] = []record.Value{{Value: text, Lang: lang}}; strings.HasPrefix(text, "<") {
			d.Fields[pair[0]][0].URI = "urn:x:" + strings.Trim(text, "<>")
		}
	}

	return d
}

func advised(r edm.Readiness, code string) string {
	for _, advice := range r.Advice {
		if advice.Code == code {
			return advice.Message
		}
	}

	return ""
}

func TestEachBoundaryOfTheContentTier(t *testing.T) {
	for pixels, want := range map[int][2]int{99_999: {0, 1}, 100_000: {1, 1}, 419_999: {1, 1}, 420_000: {2, 2}, 949_999: {2, 2}, 950_000: {4, 4}} {
		image, text := edm.Assess(item(pixels, 1)), edm.Assess(item(pixels, 1, "europeanaType", "TEXT"))
		if got := [2]int{image.ContentTier, text.ContentTier}; got != want || (advised(image, "tier-image") == "") != (want[0] == 4) {
			t.Errorf("%d pixels as an image and as text: tiers %v, want %v; advice %v", pixels, got, want, image.Advice)
		}
	}

	for rights, want := range map[string]int{
		"PDM": 4, "CC0": 4, "CC BY 4.0": 4, "CC BY-SA 3.0 ES": 4, "CC BY-NC 4.0": 3, "CC BY-ND 4.0": 3, "CC BY-NC-SA 4.0": 3, "CC BY-NC-ND 4.0": 3,
		"InC-EDU": 3, "NoC-NC": 3, "NoC-OKLR": 3, "InC": 2, "InC-OW-EU": 2, "CNE": 2, "http://www.europeana.eu/rights/rr-f/": 2,
	} {
		if r := edm.Assess(item(1000, 1000, "europeanaRights", rights)); r.ContentTier != want || (advised(r, "tier-licence") == "") != (want == 4) {
			t.Errorf("%s: tier %d, want %d; advice %v", rights, r.ContentTier, want, r.Advice)
		}
	}

	testbed.Equal(t, "a landing page alone", edm.Assess(item(0, 0, "europeanaType", "TEXT")).ContentTier, 1)
	testbed.Equal(t, "a sound with a scan of its label", edm.Assess(item(1000, 1000, "europeanaType", "SOUND")).ContentTier, 1)
	testbed.Equal(t, "a picture of a model", edm.Assess(item(1000, 1000, "europeanaType", "3D")).ContentTier, 0)
	testbed.Equal(t, "the next step", advised(edm.Assess(item(500, 400)), "tier-image"),
		"Content tier 2 needs an image of 420,000 pixels, and the largest that is served has 200,000; deliver a larger scan.")
}

func TestEachBoundaryOfTheLanguageScore(t *testing.T) {
	// With the title these are eight properties, or with a source nine.
	counted := []string{"title", "description", "subject", "coverage", "alternative", "spatial", "provenance", "relation"}

	for tagged, want := range map[int][2]edm.MetadataTier{
		0: {"0", "0"}, 1: {"0", "0"}, 2: {"A", "0"}, 3: {"A", "A"}, 4: {"B", "A"}, 5: {"B", "B"}, 6: {"C", "B"}, 7: {"C", "C"}, 8: {"C", "C"},
	} {
		pairs := []string{"creator", "Not counted@ca"}
		for i, code := range counted {
			pairs = append(pairs, code, "Text"+map[bool]string{true: "@ca"}[i < tagged])
		}

		got := [2]edm.MetadataTier{
			edm.Assess(item(9, 9, pairs...)).Metadata.Language, edm.Assess(item(9, 9, append(pairs, "source", "Text")...)).Metadata.Language,
		}
		testbed.Equal(t, "of eight and of nine", got, want)
	}

	testbed.Equal(t, "a link to a tagged label", edm.Assess(item(9, 9, "subject", "<concept>")).Metadata.Tagged, []string{"dc:subject"})
	testbed.Equal(t, "a link to an untagged one", edm.Assess(item(9, 9, "subject", "<bare>")).Metadata.Tagged, nil)
}

func TestEachBoundaryOfTheEnablingElements(t *testing.T) {
	for fields, want := range map[string]edm.MetadataTier{
		"date subject": "0", "created": "A", "created creator": "A", "created issued temporal": "A", "creator contributor publisher": "A",
		"created issued creator": "B", "type spatial creator date subject": "B", "created issued temporal medium": "C",
		"type spatial creator <subject>": "C",
	} {
		var pairs []string

		for code := range strings.FieldsSeq(fields) {
			pairs = append(pairs, strings.Trim(code, "<>"), map[bool]string{true: "<bare>", false: "1900"}[code[0] == '<'])
		}
		testbed.Equal(t, fields, edm.Assess(item(9, 9, pairs...)).Metadata.Enabling, want)
	}
}

func TestEachBoundaryOfTheContextualClasses(t *testing.T) {
	for want, cases := range map[edm.MetadataTier][][]string{
		"A": {{}, {"subject", "<bare>"}, {"spatial", "<bare>"}, {"creator", "<bare>"}},
		"B": {{"subject", "<concept>"}, {"spatial", "<place>"}, {"created", "1936-1939"}, {"creator", "Mas, A., 1860-", "contributor", "Pla, J., d. 1981"}},
		"C": {{"subject", "<concept>", "temporal", "s. XIX"}, {"subject", "<place>", "creator", "Mas, Adolf (1860-1936)"}},
	} {
		for _, pairs := range cases {
			testbed.Equal(t, strings.Join(pairs, " "), edm.Assess(item(9, 9, pairs...)).Metadata.Context, want)
		}
	}
}

func TestFollowingTheAdviceRaisesTheMetadataTier(t *testing.T) {
	pairs := []string{"subject", "Maps"}

	for _, step := range []struct {
		tier   edm.MetadataTier
		advice map[string]string
		add    []string
	}{
		{
			"0", map[string]string{"tier-language": "1 more of these fields: title or subject", "tier-enabling": "1 more"},
			[]string{"title", "T@en", "created", "1900"},
		},
		{"A", map[string]string{"tier-enabling": "2 more of these fields: creator, type,", "tier-context": "life dates"},
			[]string{"creator", "Mas, Adolf, 1860-1936", "contributor", "Anon"}},
		{"B", map[string]string{"tier-language": "1 more of these fields: subject", "tier-context": "a subject from"}, []string{"subject", "<concept>"}},
		{"C", nil, nil},
	} {
		r := edm.Assess(item(9, 9, pairs...))
		testbed.Equal(t, "tier", r.MetadataTier, step.tier)

		for code, want := range step.advice {
			if got := advised(r, code); !strings.Contains(got, want) {
				t.Errorf("in tier %s, %s says %q, want %q", step.tier, code, got, want)
			}
		}
		pairs = append(pairs, step.add...)
	}
}

func TestNoEntityIsMadeOfWhatIsNotKnown(t *testing.T) {
	for _, pair := range [][2]string{
		{"creator", "Mas, Adolf"}, {"creator", "Mas, Adolf, 1860?-1936?"}, {"creator", "Mas, Adolf, ca. 1860-1936"},
		{"creator", "Mas, Adolf, fl. 1900-1930"},
		{"creator", "Exposició Universal (1888)"}, {"creator", "Govern, 1931-1939"}, {"creator", "Monestir de Ripoll, 879-1835"},
		{"publisher", "Salvat, 1900-1950"}, {"subject", "Guerra Civil, 1936-1959"},
		{"created", "1850"}, {"created", "[ca. 1850]"}, {"created", "[18--?]"}, {"created", "after 1850"}, {"temporal", "Renaissance"},
	} {
		document, problems := edm.Encode(item(9, 9, "type", "Image", pair[0], pair[1]))

		var written bytes.Buffer

		testbed.Equal(t, "problems", problems, nil)
		testbed.OK(t, document.Write(&written))

		if strings.Contains(written.String(), "skos:prefLabel") {
			t.Errorf("%s %q makes an entity:\n%s", pair[0], pair[1], &written)
		}
	}
}

func TestEachBoundaryOfMetisWarnings(t *testing.T) {
	letters := func(n int) string { return strings.Repeat("à", n) }

	for want, cases := range map[string][][]string{
		"":                     {{"title", letters(70), "description", letters(51)}},
		"title-long":           {{"title", letters(71), "description", letters(51)}},
		"description-short":    {{"description", letters(50)}},
		"description-missing":  {{}},
		"description-is-title": {{"title", letters(60), "description", strings.ToUpper(letters(60))}},
	} {
		for _, pairs := range cases {
			var got []string

			for _, advice := range edm.Assess(item(9, 9, append(pairs, "type", "Image")...)).Advice {
				if !strings.HasPrefix(advice.Code, "tier-") {
					got = append(got, advice.Code)
				}
			}
			testbed.Equal(t, strings.Join(pairs, " "), strings.Join(got, " "), want)
		}
	}
}
