package main

import (
	"fmt"
	"os"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"platen/imaging"
	"platen/ingest/marc"
	"platen/internal/testbed"
	"platen/internal/xmltree"
	"platen/preservation/dublincore"
	"platen/preservation/edm"
	"platen/preservation/michael"
	"platen/preservation/mix"
	"platen/preservation/premis"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// The page of mappings is measured, not written: a value is changed, and what then changes in the output is where it goes.

func TestTheMappingsAreCurrent(t *testing.T) {
	wantGenerated(t, "reference/mappings.md", "# Mappings\n\nMade by `make generate`, which runs each value through the encoders and the MARC reader "+
		"and records where it appears.\n[Exports](exports.md) and [Provenance](provenance.md) give the rules that a table cannot show.\n"+
		itemMappings(t)+marcMappings()+recordMappings()+relationMappings()+technicalMappings()+eventMappings(t))
}

type table struct{ strings.Builder }

func newTable(title, introduction string, headings ...string) *table {
	t := &table{}
	printf(t, "\n## %s\n\n%s\n\n| %s |\n%s|\n", title, introduction, strings.Join(headings, " | "), strings.Repeat("|---", len(headings)))

	return t
}

func (t *table) row(cells ...string) { printf(t, "| %s |\n", strings.Join(cells, " | ")) }

func listOf(names []string) string { return strings.Join(names, ", ") }

func appendNew(list []string, names ...string) []string {
	for _, name := range names {
		if !slices.Contains(list, name) {
			list = append(list, name)
		}
	}

	return list
}

// leaf is a text or an attribute, with the names that lead to it.
type leaf struct{ path, value string }

func leavesOf(e *xmltree.Element, above string) (leaves []leaf) {
	here := path.Join(above, e.Name)
	if e.Text != "" {
		leaves = append(leaves, leaf{here, e.Text})
	}

	for _, a := range e.Attrs {
		if slices.Contains([]string{"rdf:resource", "uri"}, a.Name.Local) {
			leaves = append(leaves, leaf{here, a.Value})
		} else {
			leaves = append(leaves, leaf{here + "/@" + a.Name.Local, a.Value})
		}
	}

	for _, child := range e.Children {
		leaves = append(leaves, leavesOf(child, here)...)
	}

	return leaves
}

// changed names the places that differ between the documents for sample 0 and sample 1.
func changed(name func(path string) string, encode func(sample int) *xmltree.Element) (names []string) {
	before := leavesOf(encode(0), "")

	for _, l := range leavesOf(encode(1), "") {
		if !slices.Contains(before, l) {
			names = appendNew(names, name(l.path))
		}
	}

	return names
}

// sampleOf returns one of two values that a field takes.
func sampleOf(f *profile.Field, sample int) []record.Value {
	pairs := map[profile.Kind][]string{
		profile.KindType: {"Image", "Sound"}, profile.KindRights: {"PDM", "CC0"}, profile.KindChoice: f.Options,
		profile.KindLanguage: {"cat", "dut"}, profile.KindCountry: {"ES", "NL"}, profile.KindDate: {"1801", "1802"}, profile.KindYear: {"1801", "1802"},
		profile.KindURL: {"https://example.org/0", "https://example.org/1"},
	}

	if pair := pairs[f.Kind]; pair != nil {
		return []record.Value{{Value: pair[sample]}}
	}

	return []record.Value{{Value: fmt.Sprint(f.Code, sample)}}
}

func describedWith(f *profile.Field, sample int) *record.Description {
	d := &record.Description{
		URL: "https://example.org/item", Images: []record.Image{{URL: "https://example.org/page"}},
		DataProvider: record.Value{Value: "Library"}, Provider: record.Value{Value: "Library"}, Fields: record.Fields{},
	}

	for _, code := range []string{"title", "type", "language", "europeanaRights"} {
		d.Fields[code] = sampleOf(profile.ItemFields().Get(code), 0)
	}
	d.Fields[f.Code] = sampleOf(f, sample)

	return d
}

func itemMappings(t *testing.T) string {
	t.Helper()

	page := newTable("Item fields", "An empty cell means that the format leaves the field out. An EDM property is on the `ProvidedCHO` unless\n"+
		"another class is named. Under `mdc`, the fields of the digital edition [are omitted](exports.md#edm).",
		"Field", "Qualified DC", "Simple DC", "EDM", "ESE")

	valid := func(root *xmltree.Element, problems record.Problems) *xmltree.Element {
		testbed.Equal(t, "problems", problems, nil)

		return root
	}

	inClass := func(at string) string {
		if _, class, _ := strings.Cut(path.Base(path.Dir(at)), ":"); class != "ProvidedCHO" {
			return path.Base(at) + " on the " + class
		}

		return path.Base(at)
	}

	for _, f := range profile.ItemFields().All() {
		qualified := listOf(changed(path.Base, func(n int) *xmltree.Element { return dublincore.Qualified(describedWith(f, n)) }))
		if f.Labelled {
			qualified += ", after its label"
		}

		page.row("`"+f.Code+"`", qualified,
			listOf(changed(path.Base, func(n int) *xmltree.Element { return dublincore.Simple(describedWith(f, n)) })),
			listOf(changed(inClass, func(n int) *xmltree.Element { return valid(edm.Encode(describedWith(f, n))) })),
			listOf(changed(path.Base, func(n int) *xmltree.Element { return valid(edm.EncodeESE(describedWith(f, n))) })))
	}

	return page.String()
}

// fieldsFrom names the item fields that differ between two MARC records, read as printed books and as manuscripts.
func fieldsFrom(vary func(r *marc.Record, sample int)) (codes []string) {
	read := func(kind string, sample int) (string, record.Fields) {
		r := marc.Record{Leader: "00000n" + kind}
		vary(&r, sample)
		r.Fields = append(r.Fields, marc.Field{Tag: "245", Subfields: []marc.Subfield{{Code: 'a', Text: "Title"}}})

		entry := slices.Collect(marc.Entries([]marc.Record{r}).All)[0]

		return entry.LocalID, entry.Fields
	}

	for _, kind := range []string{"a", "t"} {
		idBefore, before := read(kind, 0)

		id, after := read(kind, 1)
		if id != idBefore {
			codes = appendNew(codes, "the local id")
		}

		for code, values := range after {
			if !slices.Equal(values, before[code]) {
				codes = appendNew(codes, "`"+code+"`")
			}
		}
	}
	slices.Sort(codes)

	return codes
}

func marcMappings() string {
	page := newTable("From MARC 21", "[Imports and bulk edits](../librarians/importing.md#marc-21) has the rules for titles, roles and dates.",
		"Tag", "Subfields", "Item field")

	page.row("Leader", "", listOf(fieldsFrom(func(r *marc.Record, n int) { r.Leader = "00000n" + "ae"[n:n+1] })))

	rules, tags := []string{}, map[string][]string{}

	for number := 1; number < 1000; number++ {
		tag := fmt.Sprintf("%03d", number)

		if number < 10 {
			control := func(r *marc.Record, n int) {
				r.Fields = []marc.Field{{Tag: tag, Text: strings.Repeat(fmt.Sprint(n+1), 40)}}
			}
			if codes := fieldsFrom(control); codes != nil {
				page.row(tag, "", listOf(codes))
			}

			continue
		}

		targets, subfields := subfieldsOf(tag)
		for _, target := range targets {
			rule := subfields[target] + " | " + target
			rules, tags[rule] = appendNew(rules, rule), append(tags[rule], tag)
		}
	}

	for _, rule := range rules {
		page.row(listOf(tags[rule]), rule)
	}

	return page.String()
}

// subfieldsOf returns the item fields that a tag fills, and for each the subfields that it is made from.
func subfieldsOf(tag string) (targets []string, subfields map[string]string) {
	subfields = map[string]string{}

	for _, code := range []byte("abcdefghijklmnopqrstuvwxyz0123456789") {
		for _, target := range fieldsFrom(func(r *marc.Record, n int) {
			r.Fields = []marc.Field{{Tag: tag, Indicators: [2]byte{'0', '0'}, Subfields: []marc.Subfield{
				{Code: 'a', Text: "Heading"}, {Code: code, Text: fmt.Sprint("https://example.org/", n)},
			}}}
		}) {
			targets, subfields[target] = appendNew(targets, target), strings.TrimSpace(subfields[target]+" $"+string(code))
		}
	}

	return targets, subfields
}

// entryWith returns a record in which a section is filled, with a sample in one field.
func entryWith(kind record.Type, section *profile.Section, code string, sample int) record.Entry {
	entry := record.Entry{Record: &record.Record{ID: "id", Type: kind}, Illustrations: map[string]string{}}
	fields := record.Fields{}

	for _, other := range section.Fields {
		if fields[other] = sampleOf(profile.RecordFields().Get(other), 0); other == code {
			fields[code] = sampleOf(profile.RecordFields().Get(code), sample)
		}
		entry.Illustrations[fields[other][0].Value] = "https://example.org/picture"
	}

	if section.Group {
		entry.Record.Groups = record.Groups{section.Name: {fields}}
	} else if entry.Record.Fields = fields; code == "identifier" {
		entry.Record.ID = fields[code][0].Value
	}

	return entry
}

func recordMappings() string {
	page := newTable("Fields of MICHAEL records", "In MICHAEL XML a field is an element of its own name, inside that of its section.",
		"Field", "Of", "Section", "Simple DC")

	for _, f := range profile.RecordFields().All() {
		var (
			outcomes []string
			kinds    = map[string][]string{}
		)

		for _, entity := range profile.Entities() {
			for _, section := range entity.Sections {
				if !slices.Contains(section.Fields, f.Code) {
					continue
				}

				in := func(encode func(record.Entry) *xmltree.Element, name func(string) string) string {
					return listOf(changed(name, func(n int) *xmltree.Element { return encode(entryWith(entity.Type, section, f.Code, n)) }))
				}

				outcome := in(michael.Encode, func(at string) string { return path.Base(path.Dir(at)) }) + " | " + in(michael.DublinCore, path.Base)
				outcomes, kinds[outcome] = appendNew(outcomes, outcome), appendNew(kinds[outcome], string(entity.Type))
			}
		}

		for _, outcome := range outcomes {
			if len(kinds[outcome]) == len(profile.Entities()) {
				kinds[outcome] = []string{"all"}
			}
			page.row("`"+f.Code+"`", listOf(kinds[outcome]), outcome)
		}
	}

	return page.String()
}

func relationMappings() string {
	page := newTable("Relations of MICHAEL records", "Where a record's simple Dublin Core names the other record, by title or by address.",
		"Role", "In the record that it starts from", "In the record that it leads to")

	for _, role := range profile.Roles() {
		named := func(from, to string) string {
			return listOf(changed(path.Base, func(n int) *xmltree.Element {
				other := &record.Record{ID: "other", Type: record.Service, Fields: record.Fields{"title": {{Value: fmt.Sprint("Title ", n)}}}}

				return michael.DublinCore(record.Entry{
					Record: &record.Record{ID: "id", Type: record.DigitalCollection}, URLs: map[string]string{"other": fmt.Sprint("https://example.org/", n)},
					Links: []record.Link{{Relation: record.Relation{From: from, Role: role.Name, To: to}, Other: other}},
				})
			}))
		}

		page.row("`"+role.Name+"`", named("id", "other"), named("other", "id"))
	}

	return page.String()
}

// fileWith returns a master in which one technical value is a sample.
func fileWith(field reflect.StructField, sample int) *record.File {
	file := &record.File{ID: "file", Standing: record.Current}
	file.Technical.Make, file.Technical.PPIX, file.Technical.PPIY, file.Technical.PPISource = "Acme", 300, 300, "header"

	switch value := reflect.ValueOf(&file.Technical).Elem().FieldByIndex(field.Index); value.Interface().(type) {
	case string, imaging.Text:
		value.SetString(fmt.Sprint("200", sample))
	case imaging.Count:
		value.SetInt(int64(sample + 1))
	case imaging.Measure:
		value.SetFloat(float64(sample + 1))
	case bool:
		value.SetBool(sample == 1)
	case *bool:
		value.Set(reflect.ValueOf(new(sample == 1)))
	case []int:
		value.Set(reflect.ValueOf(slices.Repeat([]int{8 << sample}, sample+1)))
	}

	return file
}

func holdingOf(files ...*record.File) *record.Holding {
	return &record.Holding{Item: &record.Item{ID: "item"}, Description: &record.Description{}, Files: files}
}

func technicalMappings() string {
	page := newTable("Technical values", "The keys are those of `platen inspect --json`. The PREMIS elements are those of the file's object.",
		"Value", "MIX", "PREMIS")

	inMIX := func(at string) string {
		if _, extension, is := strings.Cut(at, "/Extension/"); is {
			return "Extension/" + extension
		}

		return path.Base(strings.TrimSuffix(at, "/numerator"))
	}

	for _, field := range reflect.VisibleFields(reflect.TypeFor[imaging.Technical]()) {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")

		mixed := changed(inMIX, func(n int) *xmltree.Element { return mix.Encode(fileWith(field, n), 1, mix.Declared{}) })
		preserved := changed(path.Base, func(n int) *xmltree.Element {
			return xmltree.New("premis", premis.Encode(holdingOf(fileWith(field, n))).Find("object")...)
		})

		if len(mixed)+len(preserved) > 0 {
			page.row("`"+key+"`", listOf(mixed), listOf(preserved))
		}
	}

	return page.String()
}

func eventMappings(t *testing.T) string {
	t.Helper()

	page := newTable("Events", "An event with no term of the Library of Congress keeps its own name in PREMIS.", "In the history", "Term", "Outcome")

	source, err := os.ReadFile("../../preservation/record/history.go")
	testbed.OK(t, err)

	for _, found := range regexp.MustCompile(`EventType = "(.+?)"`).FindAllStringSubmatch(string(source), -1) {
		holding := holdingOf()
		holding.Events = []record.Event{{Type: record.EventType(found[1])}}

		document := premis.Encode(holding)

		term := document.Find("eventType")[0]
		if term.Attr("valueURI") == "" {
			term.Text = ""
		}

		if outcome := document.Texts("eventOutcome"); len(outcome) > 0 {
			page.row("`"+found[1]+"`", term.Text, listOf(outcome))
		}
	}

	return page.String()
}
