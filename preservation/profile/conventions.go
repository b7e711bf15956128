package profile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"platen/preservation/record"
)

// The wording that the Memòria Digital de Catalunya prescribes.
const (
	PrintedSource    = "Publicació original: "
	ManuscriptSource = "Document original: "

	rightsSentence = `Còpia permesa amb finalitat d'estudi o recerca, citant la font "%s". Per a qualsevol altre ús cal demanar autorització.`
)

var (
	// Words that are also prepositions or numbers, such as "a", "de" and "die", are left out.
	leadingArticle = regexp.MustCompile(`^((?:El|La|Els|Les|Los|Las|Lo|Un|Una|Uns|Unes|Unos|Unas|Le|Une|Il|Gli|The|An|Het|Een|Der|Das) |L['’])(\S.*)$`)
	subdivision    = regexp.MustCompile(`\s*(?:--|—|\s–\s)\s*`)
	imprint        = regexp.MustCompile(`^\[?[^:]+ : .*\d`)
	forenameFirst  = regexp.MustCompile(`^(\p{Lu}[\p{Ll}.]+) (\p{Lu}\p{Ll}+)$`)
	withRole       = regexp.MustCompile(`, \p{Ll}[\p{Ll}· ]*\.?$`)
	startsWithName = regexp.MustCompile(`^[^,]+, \p{Lu}`)
)

// convention judges one value. If the value departs from it, it may also give the corrected one.
type convention struct {
	code   string
	fields []string
	judge  func(v record.Value) (departs bool, mended string)
}

var mdcConventions = []convention{
	{"title-case", []string{"title", "alternative"}, func(v record.Value) (bool, string) {
		shouted := strings.Contains(v.Value, " ") && v.Value == strings.ToUpper(v.Value) && v.Value != strings.ToLower(v.Value)

		return shouted, Capitalised(strings.ToLower(v.Value))
	}},
	{"title-article", []string{"title", "alternative"}, func(v record.Value) (bool, string) {
		m := leadingArticle.FindStringSubmatch(v.Value)
		if m == nil {
			return false, ""
		}

		return true, ArticleLast(m[1], m[2])
	}},
	{"name-order", []string{"creator", "contributor"}, func(v record.Value) (bool, string) {
		// With more words, nothing says where the surnames start, or that it is a person.
		return v.URI == "" && forenameFirst.MatchString(v.Value), forenameFirst.ReplaceAllString(v.Value, "$2, $1")
	}},
	{"contributor-role", []string{"contributor"}, func(v record.Value) (bool, string) {
		return startsWithName.MatchString(v.Value) && !withRole.MatchString(v.Value), ""
	}},
	{"description-language", []string{"description"}, func(v record.Value) (bool, string) {
		return v.Lang != "" && WritingLanguage(v.Lang) != "ca", ""
	}},
	{"subject-form", []string{"subject"}, func(v record.Value) (bool, string) {
		parts := subdivision.Split(v.Value, -1)
		for i := range parts {
			parts[i] = Capitalised(parts[i])
		}

		mended := strings.Join(parts, " -- ")

		return v.URI == "" && mended != v.Value, mended
	}},
	{"source-form", []string{"source"}, func(v record.Value) (bool, string) {
		departs := !strings.HasPrefix(v.Value, PrintedSource) && !strings.HasPrefix(v.Value, ManuscriptSource)
		if imprint.MatchString(v.Value) {
			return departs, PrintedSource + v.Value
		}

		return departs, ""
	}},
	{"relation-form", []string{"relation"}, func(v record.Value) (bool, string) {
		_, isURL := WebURL(v.Value)

		return !isURL && v.URI == "", ""
	}},
	{"language-form", []string{"language"}, func(v record.Value) (bool, string) {
		code, known := LanguageCode(v.Value)

		return known && code != v.Value, code
	}},
}

// Capitalised returns text with a capital first letter.
func Capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if !unicode.IsLower(first) {
		return text
	}

	return string(unicode.ToUpper(first)) + text[size:]
}

// ArticleLast returns a title as it files: "Trovadors moderns, Los".
func ArticleLast(article, rest string) string {
	return Capitalised(strings.TrimSpace(rest)) + ", " + strings.TrimSpace(article)
}

// CheckConventions warns of the values that depart from the profile's conventions. Where one step corrects a value, the
// problem's Fix holds the field's values after it.
func (p *Profile) CheckConventions(fields record.Fields) record.Problems {
	if p.Conventions != Default {
		return nil
	}

	var problems record.Problems

	for _, c := range mdcConventions {
		for _, code := range c.fields {
			for i, v := range fields[code] {
				departs, mended := c.judge(v)
				if !departs {
					continue
				}

				problem := Doubt(code, c.code, Args{"Value": v.Value})
				if mended != "" {
					problem.Fix = slices.Clone(fields[code])
					problem.Fix[i].Value = mended
				}
				problems = append(problems, problem)
			}
		}
	}

	return problems
}

// Fixed returns a field's values with every fix applied, or only those of one problem code.
func (p *Profile) Fixed(field string, values []record.Value, only string) []record.Value {
	values = slices.Clone(values)

	for _, c := range mdcConventions {
		if p.Conventions != Default || !slices.Contains(c.fields, field) || (only != "" && only != c.code) {
			continue
		}

		for i, v := range values {
			if departs, mended := c.judge(v); departs && mended != "" {
				values[i].Value = mended
			}
		}
	}

	return values
}

// Suggest returns values to offer for fields that are empty. None is used unless a person takes it.
func (p *Profile) Suggest(d *record.Description, pages []*record.File) record.Fields {
	const cmPerInch = 2.54

	suggested := record.Fields{}

	if holder := d.DataProvider.Value; p.Conventions == Default && holder != "" && len(d.Fields["rights"]) == 0 {
		suggested["rights"] = []record.Value{{Value: fmt.Sprintf(rightsSentence, holder), Lang: "ca"}}
	}

	if len(pages) > 0 && pages[0].Technical.PPIX != 0 && len(d.Fields["physicalCharacteristics"]) == 0 {
		t := pages[0].Technical
		height, width := float64(t.Height)/float64(t.PPIY)*cmPerInch, float64(t.Width)/float64(t.PPIX)*cmPerInch

		if t.Orientation >= 5 {
			height, width = width, height
		}

		// Cataloguers give the height first, and round up.
		suggested["physicalCharacteristics"] = []record.Value{{Value: fmt.Sprintf("%.0f x %.0f cm", math.Ceil(height), math.Ceil(width))}}
	}

	return suggested
}
