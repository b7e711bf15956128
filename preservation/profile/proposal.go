package profile

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"platen/internal/text"
	"platen/preservation/record"
)

// mostProposed is how many subjects and places are proposed, the commonest first.
const mostProposed = 10

// Survey sums up a collection's items, in order to propose its description.
type Survey struct {
	items, pages int
	start, end   *int
	counts       map[string]map[record.Value]int // by MICHAEL field
}

// Add counts one item.
func (s *Survey) Add(d *record.Description) {
	s.items++
	s.pages += len(d.Images)

	for _, y := range OriginalDates(d.Fields) {
		if from := cmp.Or(y.From, y.To); s.start == nil || *from < *s.start {
			s.start = from
		}

		if to := cmp.Or(y.To, y.From); s.end == nil || *to > *s.end {
			s.end = to
		}
	}

	normal := func(code string, values []record.Value, read func(string) (string, bool)) {
		for _, v := range values {
			if form, ok := read(v.Text()); ok {
				s.count(code, record.Value{Value: form})
			}
		}
	}

	normal("digital-format", d.Fields["format"], MediaType)
	normal("digital-type", d.Fields["type"], DCMIType)
	normal("language", d.Fields["language"], LanguageCode)

	for _, v := range d.Fields["subject"] {
		// A collection's subject is the heading, without what narrows it to one item.
		if heading := subdivision.Split(v.Value, 2)[0]; heading != v.Value {
			v = record.Value{Value: heading, Lang: v.Lang}
		}
		s.count("subject", v)
	}

	for _, v := range slices.Concat(d.Fields["spatial"], d.Fields["coverage"]) {
		if _, isDate := DateRange(v); !isDate {
			s.count("spatial-coverage", v)
		}
	}
}

func (s *Survey) count(code string, v record.Value) {
	if s.counts == nil {
		s.counts = map[string]map[record.Value]int{}
	}

	if s.counts[code] == nil {
		s.counts[code] = map[record.Value]int{}
	}

	if v.Text() != "" && v.Value != "zxx" {
		s.counts[code][v]++
	}
}

// Proposal returns the fields that the items bear out.
func (s *Survey) Proposal(lang string) record.Fields {
	proposal := record.Fields{}
	if s.items == 0 {
		return proposal
	}

	size := writer{lang}.say("size", Args{"Items": strconv.Itoa(s.items), "Pages": strconv.Itoa(s.pages)})
	proposal["size"] = []record.Value{{Value: size, Lang: lang}}

	if s.start != nil {
		proposal["start-date"], proposal["end-date"] = []record.Value{{Value: strconv.Itoa(*s.start)}}, []record.Value{{Value: strconv.Itoa(*s.end)}}
	}

	for code, counts := range s.counts {
		proposal[code] = slices.SortedFunc(maps.Keys(counts), func(a, b record.Value) int {
			return cmp.Or(counts[b]-counts[a], strings.Compare(a.Value+" "+a.Lang+a.URI, b.Value+" "+b.Lang+b.URI))
		})

		if code == "subject" || code == "spatial-coverage" {
			proposal[code] = proposal[code][:min(len(counts), mostProposed)]
		}
	}

	return proposal.Tidy()
}

// Drift warns of the stated fields that the items no longer bear out, each
// with the proposal as its fix. Subjects and places are a matter of judgement, and never drift.
func Drift(stated, proposal record.Fields) record.Problems {
	var problems record.Problems

	for _, code := range []string{"size", "digital-format", "digital-type", "language", "start-date", "end-date"} {
		if len(stated[code]) == 0 || len(proposal[code]) == 0 || agrees(code, stated[code], proposal[code]) {
			continue
		}

		var found []string
		for _, v := range proposal[code] {
			found = append(found, v.Value)
		}

		problem := Doubt(code, "drifted", recordFields.Get(code).about(strings.Join(found, ", ")))
		problem.Fix = proposal[code]
		problems = append(problems, problem)
	}

	return problems
}

// agrees reports whether what a person has stated, in their own words, covers what was found.
func agrees(code string, stated, found []record.Value) bool {
	var words []string

	for _, v := range stated {
		language, _ := LanguageCode(v.Value)
		term, _ := DCMIType(v.Value)
		plain := strings.NewReplacer(",", "", ".", "", "stillimage", "image", "jpeg 2000", "jp2", "jpg", "jpeg").Replace(text.Fold(v.Value + " " + term))
		words = append(append(words, text.Words(plain)...), language)
	}

	switch have, _ := Year(stated[0].Value); code {
	case "start-date", "end-date":
		want, _ := Year(found[0].Value)

		return have == want || (have < want) == (code == "start-date")
	case "size":
		numbers := slices.DeleteFunc(words, func(w string) bool { return w == "" || w[0] > '9' })

		return !slices.ContainsFunc(numbers[:min(2, len(numbers))], func(n string) bool { return !slices.Contains(text.Words(found[0].Value), n) })
	default:
		return !slices.ContainsFunc(found, func(v record.Value) bool {
			name := strings.TrimPrefix(strings.ToLower(v.Value[strings.LastIndex(v.Value, "/")+1:]), "still")

			return !slices.Contains(words, name)
		})
	}
}
