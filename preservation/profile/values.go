package profile

import (
	"net/mail"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"platen/preservation/record"
)

// Limits on what one field holds.
const (
	MaxValueBytes = 100_000
	MaxValues     = 2000
	MaxLineBytes  = 1000 // of a local id, a role, a producer and the like
)

var telephoneForm = regexp.MustCompile(`^\(?(?:\+|00) ?[1-9][\d ().\-/\x{a0}]{5,}`)

// checkStorable returns what keeps fields from being saved even as a draft.
// find returns the field with a code, or nil.
func checkStorable(fields record.Fields, find func(code string) *Field) record.Problems {
	var problems record.Problems

	for _, code := range fields.Codes() {
		field := find(code)

		switch {
		case field == nil:
			problems = append(problems, Fault(code, "unknown-field", Args{"Value": code}))
		case len(fields[code]) > MaxValues:
			problems = append(problems, Fault(code, "too-many", Args{"Label": field.Label(English), "Limit": strconv.Itoa(MaxValues)}))
		default:
			for _, v := range fields[code] {
				problems = append(problems, field.checkStorable(v)...)
			}
		}
	}

	return problems
}

func (f *Field) checkStorable(v record.Value) record.Problems {
	if len(v.Value)+len(v.URI)+len(v.Lang) > MaxValueBytes {
		return record.Problems{Fault(f.Code, "too-long", Args{"Label": f.Label(English), "Limit": strconv.Itoa(MaxValueBytes)})}
	}

	var problems record.Problems

	if v.Lang != "" && LanguageTag(v.Lang) == "" {
		problems = append(problems, Fault(f.Code, "bad-lang", f.about(v.Lang)))
	}

	if _, ok := URI(v.URI); v.URI != "" && !ok {
		problems = append(problems, Fault(f.Code, "bad-uri", f.about(v.URI)))
	}

	if v.Date != "" && !IsW3CDTF(v.Date) {
		problems = append(problems, Fault(f.Code, "bad-date", f.about(v.Date)))
	}

	return problems
}

// CheckLine checks a short text that is not a field's value, such as a local id.
func CheckLine(name, line string) record.Problems {
	if len(line) <= MaxLineBytes && utf8.ValidString(line) && !strings.ContainsFunc(line, unicode.IsControl) {
		return nil
	}

	return record.Problems{Fault(name, "bad-line", Args{"Label": name, "Limit": strconv.Itoa(MaxLineBytes)})}
}

// check returns what is wrong with a field's values, which may still be saved in a draft.
func (f *Field) check(values []record.Value) record.Problems {
	if f.Kind == KindRights {
		return checkRights(f, values)
	}

	var problems record.Problems

	if f.Single && len(values) > 1 {
		problems = append(problems, Fault(f.Code, "single", Args{"Label": f.Label(English), "Count": strconv.Itoa(len(values))}))
	}

	for _, v := range values {
		if level, code := f.judge(v); code != "" {
			args := f.about(v.Text())
			args["Choices"] = Or(f.Options)
			problems = append(problems, newProblem(level, f.Code, code, args))
		}
	}

	return problems
}

// judge returns the level and code of what is wrong with one value, if anything is.
func (f *Field) judge(v record.Value) (record.Level, string) {
	typed := v.Text()
	level, code, ok := record.Error, "", true

	switch f.Kind {
	case KindDate:
		// A period may well be a name.
		level = record.Warning
		code = judgeDate(v)
		ok = code == "" || (code == "unread-date" && f.Element != "date")
	case KindLanguage:
		_, ok = LanguageCode(typed)
		level, code = record.Warning, "unknown-language"
	case KindType:
		_, ok = DCMIType(typed)
		level, code = record.Warning, "unknown-type"
	case KindChoice:
		_, ok = f.Choice(typed)
		code = "bad-choice"
	case KindYear:
		_, ok = Year(typed)
		code = "bad-year"
	case KindCountry:
		_, ok = CountryCode(typed)
		code = "bad-country"
	case KindURL:
		_, ok = WebURL(typed)
		code = "bad-url"
	case KindTelephone:
		code = "bad-telephone"
		ok = telephoneForm.MatchString(typed)
	case KindEmail:
		_, err := mail.ParseAddress(typed)
		ok = err == nil
		code = "bad-email"
	default:
	}

	if ok {
		return "", ""
	}

	return level, code
}

// Legible reports whether a field has a value with anything to read in it.
// Control characters are kept as typed, but no export can hold them.
func Legible(values []record.Value) bool {
	for _, v := range values {
		if strings.ContainsFunc(v.Text(), func(r rune) bool { return unicode.IsGraphic(r) && !unicode.IsSpace(r) }) {
			return true
		}
	}

	return false
}
