package ui

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/goccy/go-yaml"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"platen/preservation/profile"
	"platen/preservation/record"
)

//go:embed words/*.yaml
var wordFiles embed.FS

// translations gives each English text in the other languages. The English is its own key.
var translations = sync.OnceValue(loadWords)

func loadWords() map[string]map[string]string {
	all := map[string]map[string]string{}
	names, _ := fs.Glob(wordFiles, "words/*.yaml")

	for _, name := range names {
		text, _ := wordFiles.ReadFile(name)

		var some map[string]map[string]string
		if err := yaml.Unmarshal(text, &some); err != nil {
			panic(fmt.Sprintf("ui: %s: %v", name, err))
		}

		for english, translated := range some {
			all[english] = translated
		}
	}

	return all
}

// languageNames are what each language calls itself.
var languageNames = map[string]string{"en": "English", "ca": "Català", "es": "Español", "nl": "Nederlands", "et": "Eesti"}

// Lang returns the language of the page.
func Lang(ctx context.Context) string { return requestIn(ctx).Lang }

// T returns an English text in the page's language. It must be a literal, so
// that a test can find it. Names and values follow in turn, and fill its {names}.
func T(ctx context.Context, english string, values ...any) string {
	text := translations()[english][Lang(ctx)]
	if text == "" {
		text = english
	}

	if len(values) == 0 {
		return text
	}

	var replacements []string

	for pair := range slices.Chunk(values, 2) {
		replacements = append(replacements, fmt.Sprintf("{%s}", pair[0]), fmt.Sprint(pair[1]))
	}

	return strings.NewReplacer(replacements...).Replace(text)
}

// N is T for a text with a count, which fills its {n}. All five languages have a singular for 1 alone.
func N[I int | int64](ctx context.Context, n I, one, other string, values ...any) string {
	if n == 1 {
		other = one
	}

	return T(ctx, other, append(values, "n", Number(ctx, n))...)
}

// Number writes a number as the page's language does.
func Number[V int | int64 | float64](ctx context.Context, n V) string {
	return message.NewPrinter(language.Make(Lang(ctx))).Sprint(n)
}

// Day writes a date in the one way that no reader mistakes, or nothing for the zero time.
func Day(t time.Time) string {
	if t.IsZero() {
		return ""
	}

	return t.UTC().Format(time.DateOnly)
}

// Moment is Day with the time.
func Moment(t time.Time) string {
	if t.IsZero() {
		return ""
	}

	return t.UTC().Format("2006-01-02 15:04 UTC")
}

// Best returns the value in the page's language, or else the first.
func Best(ctx context.Context, values []record.Value) (best record.Value) {
	for _, v := range slices.Backward(values) {
		tag, _, _ := strings.Cut(profile.LanguageTag(v.Lang), "-")
		if tag == Lang(ctx) {
			return v
		}

		best = v
	}

	return best
}

// Title returns a record's title or name in the page's language, or else its first.
func Title(ctx context.Context, r *record.Record) string {
	best := Best(ctx, slices.Concat(r.Fields["title"], r.Fields["name"]))
	if best.Text() != "" {
		return best.Text()
	}

	return r.ID
}

// StatusName returns a status in the page's language.
func StatusName(ctx context.Context, status record.Status) string {
	return map[record.Status]string{
		record.Draft: T(ctx, "Draft"), record.Published: T(ctx, "Published"), record.Withdrawn: T(ctx, "Withdrawn"),
	}[status]
}

// TypeName returns a type of record in the page's language.
func TypeName(ctx context.Context, t record.Type) string {
	return map[record.Type]string{
		record.DigitalCollection: T(ctx, "Digital collection"), record.PhysicalCollection: T(ctx, "Physical collection"),
		record.Institution: T(ctx, "Institution"), record.Service: T(ctx, "Service"), record.Project: T(ctx, "Project"),
	}[t]
}

// RoleName returns the name of a user's role in the page's language.
func RoleName(ctx context.Context, role string) string {
	return map[string]string{
		"admin": T(ctx, "Administrator"), "librarian": T(ctx, "Librarian"), "reviewer": T(ctx, "Reviewer"),
		"studio": T(ctx, "Studio"), "read-only": T(ctx, "Read only"),
	}[role]
}

// Joined leaves out the parts that are empty.
func Joined(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), separator)
}
