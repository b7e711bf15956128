package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"platen/internal/text"
	"platen/preservation/profile"
)

// Targets of a column that are not fields.
const (
	targetID       = "id"
	targetLocalID  = "localId"
	targetFile     = "file"
	targetRevision = "revision"
	targetPhysical = "physicalCollection"

	// An export has these for the reader's sake. They are known, and not imported.
	targetStatus = "status"
	targetFiles  = "files"
)

// otherHeadings lists what other systems, and people, call a field or a key.
var otherHeadings = map[string][]string{
	targetID: {"id", "platen id"}, targetRevision: {"revision"}, targetStatus: {"status"}, targetFiles: {"files"},
	targetPhysical: {"physical collection"},
	targetLocalID:  {"local id", "local identifier", "identificador local", "objectid"},
	targetFile:     {"file", "file name", "parts", "fitxer", "nom del fitxer", "arxiu", "archivo", "fichero", "bestand", "bestandsnaam", "fail"},

	"title":           {"titles"},
	"alternative":     {"other title", "title other", "alternate title", "title alternate"},
	"creator":         {"author", "authors", "creators", "autors", "autores", "auteur", "contributor author", "photographer"},
	"contributor":     {"contributors", "contribuidor", "colaboradores"},
	"subject":         {"subjects", "keyword", "keywords", "tags", "materies", "materias"},
	"description":     {"notes", "note"},
	"type":            {"resource type", "item type", "tipus", "tipo"},
	"extent":          {"dimensions"},
	"medium":          {"format original", "original format"},
	"spatial":         {"location", "locations", "spatial coverage", "lloc", "lugar"},
	"temporal":        {"temporal coverage"},
	"language":        {"languages", "lengua"},
	"dateCopyrighted": {"date copyright"},
	"rights":          {"drets", "gestio del drets"},
	"europeanaRights": {"rights statement", "standardized rights", "edm rights"},

	"bibliographicCitation": {"identifier citation"},
}

// headings maps the key of each heading to its target. Codes and English come first, where labels collide.
var headings = func() map[string]string {
	all := map[string]string{}
	add := func(heading, target string) { all[keyOf(heading)] = cmp.Or(all[keyOf(heading)], target) }

	for _, field := range profile.ItemFields().All() {
		add(field.Code, field.Code)
	}

	for _, lang := range profile.Languages() {
		for _, field := range profile.ItemFields().All() {
			add(field.Label(lang), field.Code)
		}
	}

	// As in dc.date.issued and Coverage-Spatial.
	for _, field := range profile.ItemFields().All() {
		add(field.Element+field.Code, field.Code)
	}

	for target, names := range otherHeadings {
		for _, name := range names {
			add(name, target)
		}
	}

	return all
}()

func keyOf(heading string) string { return strings.Join(text.Words(heading), "") }

var (
	languageSuffix = regexp.MustCompile(`\s*(?:\[([\w-]*)\]|@([\w-]+))$`)
	schemaPrefix   = regexp.MustCompile(`(?i)^(?:dc|dcterms|dct)[.:_]|^dublin core\s*:\s*`)
	qualifier      = regexp.MustCompile(`^(.+?)\s*(?:\.\w+|\(.*\)|[ _]\d+)$`)
)

// column says what a column holds.
type column struct {
	heading string
	target  string // "" for none
	lang    string

	dspace bool // it is headed as DSpace does, so || separates its values
}

func (c column) String() string {
	if c.lang == "" {
		return c.target
	}

	return c.target + "[" + c.lang + "]"
}

func recognise(heading string) column {
	c := column{heading: strings.TrimSpace(heading)}
	name := c.heading

	if m := languageSuffix.FindStringSubmatch(name); m != nil && (m[1]+m[2] == "" || profile.LanguageTag(m[1]+m[2]) != "") {
		name = strings.TrimSuffix(name, m[0])
		c.lang = m[1] + m[2]
	}

	c.dspace = strings.HasPrefix(strings.ToLower(name), "dc.")
	name = schemaPrefix.ReplaceAllString(name, "")

	// A qualifier that Platen has no field for, as in dc.subject.lcsh, leaves its element.
	c.target = headings[keyOf(name)]
	if c.target == "" {
		if m := qualifier.FindStringSubmatch(name); m != nil && profile.ItemFields().Get(headings[keyOf(m[1])]) != nil {
			c.target = headings[keyOf(m[1])]
		}
	}

	// DSpace's dates of accession are about its own records.
	if keyOf(name) == "dateaccessioned" {
		c.target = ""
	}

	return c
}

// Mapping corrects what columns are taken for. It maps a heading to a field's
// code, perhaps with [language], to id, localId or file, or to "" for nothing.
type Mapping map[string]string

// Unknown returns the targets that are not a field or a key.
func (m Mapping) Unknown() (targets []string) {
	for _, target := range m {
		if target != "" && recognise(target).target == "" {
			targets = append(targets, target)
		}
	}
	slices.Sort(targets)

	return targets
}

func (m Mapping) lookUp(heading string) (column, bool) {
	for from, target := range m {
		if text.Fold(from) == text.Fold(heading) {
			c := recognise(target)
			c.heading = strings.TrimSpace(heading)
			c.dspace = recognise(heading).dspace

			return c, true
		}
	}

	return recognise(heading), false
}

// columnsOf recognises a header, in which a heading's meaning can depend on the others.
func (m Mapping) columnsOf(header []string) (columns []column, omeka bool) {
	keys := make([]string, len(header))
	for i, heading := range header {
		keys[i] = keyOf(heading)
	}

	omeka = slices.Contains(keys, "resourceclass") || slices.ContainsFunc(header, func(h string) bool { return strings.HasPrefix(h, "dcterms:") })

	// A CONTENTdm export ends with the dates of its own record, and then its address.
	ownDates := slices.Index(keys, "referenceurl")
	if ownDates < 2 || keys[ownDates-2] != "datecreated" || keys[ownDates-1] != "datemodified" {
		ownDates = 0
	}

	for i, heading := range header {
		c, corrected := m.lookUp(heading)
		if !corrected && (i == ownDates-1 || i == ownDates-2 || (omeka && keys[i] == "resourcetype")) {
			c.target = ""
		}
		columns = append(columns, c)
	}

	return columns, omeka
}
