package profile

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/goccy/go-yaml"
	"github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"

	"platen/internal/text"
	"platen/preservation/record"
)

// English is the language of what has no wording in another.
const English = "en"

// Languages returns the languages in which derived text and labels are written.
func Languages() []string { return []string{English, "ca", "es", "nl", "et"} }

// Most commands say none of these, so they are read at first use.
var localizers = sync.OnceValue(loadMessages)

func loadMessages() map[string]*i18n.Localizer {
	bundle := i18n.NewBundle(language.English)
	bundle.RegisterUnmarshalFunc("yaml", yaml.Unmarshal)

	localizers := map[string]*i18n.Localizer{}

	for _, lang := range Languages() {
		if _, err := bundle.LoadMessageFileFS(data, "data/messages/"+lang+".yaml"); err != nil {
			panic(fmt.Sprintf("profile: messages in %s: %v", lang, err))
		}
		localizers[lang] = i18n.NewLocalizer(bundle, lang)
	}

	return localizers
}

// WritingLanguage returns the language of Languages that a tag asks for, or English.
func WritingLanguage(tag string) string {
	if base := baseLanguage(tag); slices.Contains(Languages(), base) {
		return base
	}

	return English
}

func baseLanguage(tag string) string {
	base, _, _ := strings.Cut(LanguageTag(tag), "-")

	return base
}

// Args are the named values that a message is made from.
type Args = map[string]string

func say(lang, id string, args Args) string {
	// With the error of a missing translation comes the English text.
	said, _ := localizers()[lang].Localize(&i18n.LocalizeConfig{MessageID: id, TemplateData: args})

	return said
}

// Fault returns a problem that blocks, worded from its code.
func Fault(field, code string, args Args) record.Problem {
	return newProblem(record.Error, field, code, args)
}

// Doubt returns a problem that is only a warning.
func Doubt(field, code string, args Args) record.Problem {
	return newProblem(record.Warning, field, code, args)
}

func newProblem(level record.Level, field, code string, args Args) record.Problem {
	const longestQuote = 200

	if value := []rune(args["Value"]); len(value) > longestQuote {
		args["Value"] = string(value[:longestQuote]) + "…"
	}

	return record.Problem{Field: field, Level: level, Code: code, Message: say(English, "problem."+code, args), Args: args}
}

// Message returns a problem as a page gives it: in a language, and with fields named by their labels.
// One that was not worded from its code stays as it is.
func Message(problem record.Problem, lang string) string {
	if problem.Message != say(English, "problem."+problem.Code, problem.Args) {
		return problem.Message
	}

	args := Args{}
	maps.Copy(args, problem.Args)

	for _, field := range []*Field{itemFields.Get(problem.Field), RecordFields().Get(problem.Field)} {
		if field != nil && args["Label"] == field.Label(English) {
			args["Label"] = field.Label(lang)
		}
	}
	args["Choices"] = choicesIn(lang, problem.Code, args["Choices"])

	return say(lang, "problem."+problem.Code, args)
}

var fieldCode = regexp.MustCompile(`\w+`)

func choicesIn(lang, code, choices string) string {
	switch code {
	case "tier-context":
		for _, way := range []string{"tier-concept", "tier-place", "tier-agent", "tier-time"} {
			choices = strings.Replace(choices, say(English, "problem."+way, nil), say(lang, "problem."+way, nil), 1)
		}

		return choices
	case "tier-language", "tier-enabling", "one-of-required":
		return fieldCode.ReplaceAllStringFunc(choices, func(word string) string {
			if field := cmp.Or(itemFields.Get(word), RecordFields().Get(word)); field != nil {
				return field.Label(lang)
			}

			return conjunctions[lang]
		})
	default:
		return strings.ReplaceAll(choices, " or ", " "+conjunctions[lang]+" ")
	}
}

var conjunctions = map[string]string{English: "or", "ca": "o", "es": "o", "nl": "of", "et": "või"}

// about returns the arguments of a message on a field, and perhaps on one of its values.
func (f *Field) about(value string) Args { return Args{"Label": f.Label(English), "Value": value} }

// Or lists choices for a message.
func Or[T ~string](choices []T) string {
	return text.Either(choices, func(choice T) string { return string(choice) })
}
