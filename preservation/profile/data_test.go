package profile

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"platen/internal/testbed"
	"platen/preservation/record"
)

type messageFile map[string]map[string]string

func TestEveryLanguageHasEveryLabelAndMessage(t *testing.T) {
	placeholders := regexp.MustCompile(`\{\{[^}]*\}\}`)
	namesIn := func(text string) []string {
		return slices.Compact(slices.Sorted(slices.Values(placeholders.FindAllString(text, -1))))
	}

	for _, lang := range Languages() {
		for _, field := range slices.Concat(itemFields.All(), recordFields.All()) {
			if field.Labels[lang] == "" {
				t.Errorf("%s has no label in %s", field.Code, lang)
			}
		}

		for part, english := range load[messageFile]("messages/en.yaml") {
			wording := load[messageFile]("messages/" + lang + ".yaml")[part]
			testbed.Equal(t, lang, slices.Sorted(maps.Keys(wording)), slices.Sorted(maps.Keys(english)))

			for key, text := range english {
				testbed.Equal(t, lang+" "+key, namesIn(wording[key]), namesIn(text))
			}
		}
	}
}

func TestAPageGivesAProblemInItsLanguage(t *testing.T) {
	foreign := Fault("file", "required", nil)
	foreign.Message = "Worded elsewhere."

	for want, problem := range map[string]record.Problem{
		"Titel is verplicht.":       Fault("title", "required", itemFields.Get("title").about("")),
		"velden in: Titel of Taal.": Doubt("title", "tier-enabling", Args{"Tier": "B", "Count": "1", "Choices": Or([]string{"title", "language"})}),
		"is: een plaats uit een":    Doubt("spatial", "tier-context", Args{"Tier": "B", "Choices": Doubt("", "tier-place", nil).Message}),
		"Titel of Beschrijving.":    Fault("title", "one-of-required", Args{"Choices": Or([]string{"title", "description"})}),
		"Worded elsewhere.":         foreign,
	} {
		if got := Message(problem, "nl"); !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}

func TestProblemCodesAndMessagesMatch(t *testing.T) {
	var source strings.Builder

	collect := func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}

		text, err := os.ReadFile(path)
		source.Write(text)

		return err
	}

	for _, root := range []string{".", "../edm", "../../workflow", "../../ingest", "../../internal/account"} {
		testbed.OK(t, filepath.WalkDir(root, collect))
	}

	messages := load[messageFile]("messages/en.yaml")["problem"]

	for _, call := range regexp.MustCompile(`(?:Fault|Doubt)\([^,()]+, "([^"]+)"`).FindAllStringSubmatch(source.String(), -1) {
		if messages[call[1]] == "" {
			t.Errorf("%s has no message", call[1])
		}
	}

	for code := range messages {
		if !strings.Contains(source.String(), `"`+code+`"`) {
			t.Errorf("the message %s is never used", code)
		}
	}
}

func TestProfilesAndEntitiesNameOnlyDefinedFields(t *testing.T) {
	for _, p := range All() {
		for _, code := range slices.Concat(p.Fields, p.Required, p.DigitalEdition) {
			if itemFields.Get(code) == nil || !slices.Contains(p.Fields, code) {
				t.Errorf("profile %s names %s", p.Name, code)
			}
		}
	}

	for _, entity := range Entities() {
		for _, s := range entity.Sections {
			for _, code := range slices.Concat(s.Fields, s.Mandatory, s.Recommended, s.OneOf) {
				if s.field(code) == nil {
					t.Errorf("%s, %s names %s", entity.Type, s.Name, code)
				}
			}
		}
	}
}
