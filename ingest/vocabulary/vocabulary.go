// Package vocabulary reads lists of terms: SKOS in RDF/XML, Turtle or N-Triples, and sheets.
package vocabulary

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"platen/ingest"
	"platen/ingest/sheet"
	"platen/ingest/textfile"
	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// properties maps the local names of RDF properties, and the headings of
// sheets, in lower case and without spaces, to what they say of a term.
var properties = func() map[string]string {
	all := map[string]string{}

	for property, names := range map[string]string{
		"uri":         "uri url id identifier",
		"label":       "preflabel label term name heading terme termino nom nombre encapcalament",
		"alternative": "altlabel hiddenlabel alternative alternatives variant variants",
		"note":        "note scopenote definition",
		"broader":     "broader parent",
		"match":       "exactmatch closematch sameas",
		"begin":       "begin start birth birthdate dateofbirth startdate",
		"end":         "end death deathdate dateofdeath enddate",
		"latitude":    "lat latitude latitud",
		"longitude":   "long lon lng longitude longitud",
	} {
		for name := range strings.FieldsSeq(names) {
			all[name] = property
		}
	}

	return all
}()

var (
	tagged    = regexp.MustCompile(`^(?:\w+:)?(.*?)\s*(?:\[([\w-]+)\]|@([\w-]+))?$`)
	turtle    = regexp.MustCompile(`(?im)^[\s\x{feff}]*(@prefix|@base|prefix\s+\w*:|<https?://\S+>\s+<)`)
	lifeDates = regexp.MustCompile(`, (\d{3,4})-(\d{3,4})?$`)
)

// Read returns the terms of a file, and the columns that say nothing of them.
// A term without a URI gets one that is made from the vocabulary's id and its label.
func Read(id string, data []byte, encoding string) (terms []record.Term, unmapped []string, err error) {
	switch {
	case turtle.Match(data[:min(len(data), 4096)]):
		terms, err = decodeTurtle(data, encoding)
	case textfile.IsXML(data):
		terms, err = readRDFXML(data)
	default:
		terms, unmapped, err = readSheet(id, data, encoding)
	}

	if err == nil && len(terms) == 0 {
		err = ingest.Unreadable(0, "the file holds no term with a label")
	}

	for i := range terms {
		if m := lifeDates.FindStringSubmatch(terms[i].Labels[0].Value); m != nil && terms[i].Begin+terms[i].End == "" {
			terms[i].Begin = m[1]
			terms[i].End = m[2]
		}
	}

	return terms, unmapped, err
}

func decodeTurtle(data []byte, encoding string) ([]record.Term, error) {
	content, _, err := textfile.Decode(data, encoding)
	if err != nil {
		return nil, err
	}

	return readTurtle(content)
}

// set adds one statement to a term.
func set(term *record.Term, property string, v record.Value) error {
	coordinate := func(into **float64, limit float64) error {
		degrees, err := strconv.ParseFloat(strings.NewReplacer(",", ".", "−", "-").Replace(v.Value), 64)
		if err != nil || math.IsNaN(degrees) || math.Abs(degrees) > limit {
			return fmt.Errorf("%q is not a %s in decimal degrees", v.Value, property)
		}
		*into = &degrees

		return nil
	}

	v.Value = strings.TrimSpace(v.Value)
	if v.Value == "" {
		return nil
	}

	switch property {
	case "uri":
		term.URI = v.Value
	case "label":
		term.Labels = append(term.Labels, v)
	case "alternative":
		term.Alternatives = append(term.Alternatives, v)
	case "note":
		term.Notes = append(term.Notes, v)
	case "broader":
		term.Broader = append(term.Broader, v.Value)
	case "match":
		term.Matches = append(term.Matches, v.Value)
	case "begin":
		term.Begin = v.Value
	case "end":
		term.End = v.Value
	case "latitude":
		return coordinate(&term.Latitude, 90)
	case "longitude":
		return coordinate(&term.Longitude, 180)
	}

	return nil
}

func columnOf(heading string) (property, lang string) {
	m := tagged.FindStringSubmatch(strings.TrimSpace(heading))
	if m == nil {
		return "", ""
	}

	return properties[strings.Join(text.Words(m[1]), "")], profile.LanguageTag(m[2] + m[3])
}

func readSheet(id string, data []byte, encoding string) (terms []record.Term, unmapped []string, _ error) {
	table, err := sheet.ReadTable(data, encoding, func(heading string) bool {
		property, _ := columnOf(heading)

		return property != ""
	})
	if err != nil {
		return nil, nil, err
	}

	for _, heading := range table.Header {
		if property, _ := columnOf(heading); property == "" && strings.TrimSpace(heading) != "" {
			unmapped = append(unmapped, heading)
		}
	}

	rows, uris := map[string]int{}, map[string]string{} // uris is by label and by the sheet's own id

	for row := range table.Rows {
		term, err := termOf(table.Header, row)
		if err != nil {
			return nil, nil, err
		}

		own := term.URI
		if _, ok := profile.URI(own); !ok {
			term.URI = fmt.Sprintf("urn:platen:term:%s:%.10x", id, sha256.Sum256([]byte(text.Key(cmp.Or(own, term.Labels[0].Value)))))
		}

		if first := rows[term.URI]; first != 0 {
			return nil, nil, ingest.Unreadable(row.Number, "%q is the same term as in row %d", term.Labels[0].Value, first)
		}

		rows[term.URI], uris[own], uris[term.Labels[0].Value] = row.Number, term.URI, term.URI
		terms = append(terms, term)
	}

	for _, term := range terms {
		for i, broader := range term.Broader {
			term.Broader[i] = cmp.Or(uris[broader], broader)
		}
	}

	return terms, unmapped, nil
}

func termOf(header []string, row sheet.Row) (record.Term, error) {
	var term record.Term

	for i, cell := range row.Cells[:min(len(row.Cells), len(header))] {
		property, lang := columnOf(header[i])

		parts := []string{cell}
		if property == "alternative" || property == "broader" || property == "match" {
			parts = strings.FieldsFunc(cell, func(r rune) bool { return r == ';' || r == '|' })
		}

		for _, part := range parts {
			if err := set(&term, property, record.Value{Value: part, Lang: lang}); err != nil {
				return term, &ingest.UnreadableError{Row: row.Number, Column: header[i], Reason: err.Error()}
			}
		}
	}

	if len(term.Labels) == 0 || profile.CheckLine("uri", term.URI) != nil {
		return term, ingest.Unreadable(row.Number, "it needs a label, and a URI of one short line or none")
	}

	return term, nil
}
