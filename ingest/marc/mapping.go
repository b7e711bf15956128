package marc

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"platen/ingest"
	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// relators gives the abbreviations of roles for the commonest codes of subfield 4.
var relators = map[string]string{
	"trl": "trad.", "prt": "impr.", "ill": "il.", "edt": "ed.", "pbl": "ed.", "com": "comp.", "egr": "grav.",
	"aui": "pr.", "pht": "fot.", "bsl": "llibr.", "scr": "copista", "ctg": "cart.",
}

// types maps position 6 of the leader to a DCMI type.
var types = map[byte]string{
	'a': "Text", 't': "Text", 'c': "Text", 'd': "Text", 'e': "Image", 'f': "Image", 'k': "Image",
	'g': "MovingImage", 'i': "Sound", 'j': "Sound", 'm': "Software", 'p': "Collection", 'r': "PhysicalObject",
}

// plain maps the tags whose subfields go to a field as they are.
var plain = map[string][2]string{
	"020": {"identifier", "a"}, "022": {"identifier", "a"}, "246": {"alternative", "abnp"},
	"300": {"physicalCharacteristics", "abce"}, "500": {"description", "a"}, "520": {"description", "ab"},
	"505": {"tableOfContents", "agrt"}, "561": {"provenance", "a"},
}

var (
	collectiveTitle = regexp.MustCompile(
		`^(obres|obras|works|oeuvres|opera|werke|seleccio|seleccion|selections|poesies|poesias|poems|teatre|teatro|plays|correspond\w+)($|\.| complet)`)
	nonFiling = regexp.MustCompile(`^(?:<<|\x{98})(.+?)(?:>>|\x{9c})(.+)$`)
)

// mapper gathers the fields of one record.
type mapper struct {
	Record

	fields  record.Fields
	persons []record.Value // contributors, who follow the bodies
	used    map[string]bool
}

// Entries maps records to descriptions. The control number is the local id.
func Entries(records []Record) *ingest.Entries {
	var entries []ingest.Entry

	result := &ingest.Entries{}

	for i, r := range records {
		m := mapper{Record: r, fields: record.Fields{}, used: map[string]bool{"001": true, "008": true}}
		if m.first("245", nil).Tag == "" {
			problem := profile.Fault("title", "not-bibliographic", nil)
			problem.Row = i + 1
			result.Problems = append(result.Problems, problem)
		}

		m.titles()
		m.original()
		m.languages()

		for _, field := range r.Fields {
			if m.field(field) || m.used[field.Tag] || slices.Contains(result.Unmapped, field.Tag) {
				continue
			}
			result.Unmapped = append(result.Unmapped, field.Tag)
		}

		m.fields["contributor"] = append(m.fields["contributor"], m.persons...)
		entries = append(entries, ingest.Entry{Row: i + 1, LocalID: r.Number(), Fields: m.fields.Tidy()})
	}
	slices.Sort(result.Unmapped)

	result.Count = len(entries)
	result.All = slices.Values(entries)

	return result
}

func (m *mapper) add(code string, v record.Value) {
	if !slices.Contains(m.fields[code], v) {
		m.fields[code] = append(m.fields[code], v)
	}
}

func (m *mapper) addText(code, value string) { m.add(code, record.Value{Value: value}) }

// first returns the first field with a tag that passes a test, and marks the tag as used.
func (m *mapper) first(tag string, passes func(Field) bool) Field {
	for _, field := range m.Fields {
		if field.Tag == tag && (passes == nil || passes(field)) {
			m.used[tag] = true

			return field
		}
	}

	return Field{}
}

// filing returns a title with its non-filing article last.
func filing(title string, indicator byte) string {
	if m := nonFiling.FindStringSubmatch(title); m != nil {
		return profile.ArticleLast(m[1], m[2])
	}

	// The count takes a diacritic for a character of its own.
	letters, n := []rune(norm.NFD.String(title)), skipped(indicator)
	if n == 0 || n >= len(letters) {
		return title
	}

	// It also covers an opening bracket or quote, which stays with the title.
	skip := string(letters[:n])
	article := strings.Trim(skip, `["«(¿¡. `)

	if article == "" {
		return title
	}

	opening := strings.TrimSpace(strings.Replace(skip, article, "", 1))

	return text.Key(opening + profile.ArticleLast(article, string(letters[n:])))
}

func (m *mapper) titles() {
	proper, main, under := m.first("245", nil), m.first("130", nil), m.first("240", nil)

	// The punctuation before a subtitle may end the medium, which is left out.
	parts := proper.each("abnp")
	if medium := strings.Join(proper.each("h"), ""); len(parts) > 1 && strings.HasSuffix(medium, ":") {
		parts[0] += " :"
	}

	title := filing(trimmed(strings.Join(parts, " ")), proper.Indicators[1])
	uniform := cmp.Or(filing(main.joined("anp"), main.Indicators[0]), filing(under.joined("anp"), under.Indicators[1]))

	if uniform == "" || uniform == title || collectiveTitle.MatchString(text.Fold(uniform)) {
		m.addText("title", title)

		return
	}

	m.addText("title", uniform)
	m.addText("alternative", title)
}

// original describes what was scanned: its type, date and source.
func (m *mapper) original() {
	leader := m.Leader + strings.Repeat(" ", leaderSize)
	m.addText("type", types[leader[6]])

	imprint := m.first("260", nil)
	if imprint.Tag == "" {
		imprint = m.first("264", func(f Field) bool { return f.Indicators[1] == '0' || f.Indicators[1] == '1' })
	}

	date := imprint.joined("c")
	if opened, closed := strings.Count(date, "["), strings.Count(date, "]"); closed > opened {
		date = "[" + date // its bracket opened with the place
	}

	if fixed := m.control("008"); date == "" && len(fixed) >= 11 && fixed[7] >= '0' && fixed[7] <= '2' {
		date = strings.ReplaceAll(fixed[7:11], "u", "-")
	}
	m.addText("created", date)

	if !strings.ContainsRune("tdf", rune(leader[6])) {
		if imprint.Tag != "" {
			m.addText("source", profile.PrintedSource+imprint.joined("abcefg"))
		}

		return
	}

	if holding := m.first("852", nil); holding.Tag != "" {
		m.addText("source", profile.ManuscriptSource+strings.Trim(holding.joined("a")+". "+holding.joined("hij"), ". "))
	}
}

func (m *mapper) languages() {
	var codes []string

	// Older records run several codes together in one subfield.
	for _, run := range m.first("041", nil).each("a") {
		for code := range slices.Chunk([]rune(run), 3) {
			codes = append(codes, string(code))
		}
	}

	if fixed := m.control("008"); len(codes) == 0 && len(fixed) >= 38 {
		codes = append(codes, strings.Trim(strings.ToValidUTF8(fixed[35:38], ""), " |#"))
	}

	for _, code := range codes {
		m.addText("language", code)
	}
}

// field maps a field that stands by itself, and reports whether it was one.
func (m *mapper) field(f Field) bool {
	const person, body = "abcdq", "abcdn"

	switch f.Tag {
	case "100":
		m.add("creator", heading(f, f.joined(person)))
	case "110", "111":
		m.add("creator", heading(f, f.joined(body)))
	case "700":
		m.persons = append(m.persons, heading(f, withRoles(f, f.joined(person))))
	case "710", "711":
		m.add("contributor", heading(f, withRoles(f, f.joined(body))))
	case "600", "610", "611", "630", "648", "650", "651", "655":
		parts := append([]string{f.joined("abcdnpqt")}, f.each("vxyz")...)
		for i := range parts {
			parts[i] = profile.Capitalised(trimmed(parts[i]))
		}
		m.add("subject", heading(f, strings.Join(slices.DeleteFunc(parts, func(p string) bool { return p == "" }), " -- ")))
	case "740":
		m.addText("alternative", filing(f.joined("anp"), f.Indicators[0]))
	default:
		target, known := plain[f.Tag]
		if known {
			m.addText(target[0], f.joined(target[1]))
		}

		return known
	}

	return true
}

// heading adds the authority's address, if subfield 0 or 1 gives one.
func heading(f Field, wording string) record.Value {
	v := record.Value{Value: wording}

	for _, link := range f.each("01") {
		if uri, ok := profile.WebURL(strings.TrimPrefix(link, "(uri)")); ok && v.URI == "" {
			v.URI = uri
		}
	}

	return v
}

func withRoles(f Field, name string) string {
	roles := f.each("e")

	if len(roles) == 0 {
		for _, code := range f.each("4") {
			roles = append(roles, cmp.Or(relators[trimmed(code)], trimmed(code)))
		}
	}

	for _, role := range roles {
		// A short role is an abbreviation, and keeps its full stop.
		role = strings.TrimRight(role, " ,")
		if len(role) > len("compil.") {
			role = trimmed(role)
		}
		name += ", " + role
	}

	return name
}
