package profile

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"platen/internal/testbed"
)

type messageFile map[string]map[string]string

func TestEveryLanguageHasEveryLabelAndDerivedWording(t *testing.T) {
	english := load[messageFile]("messages/en.yaml")["derived"]
	placeholders := regexp.MustCompile(`\{\{[^}]*\}\}`)

	for _, lang := range Languages() {
		for _, field := range slices.Concat(itemFields.All(), recordFields.All()) {
			if field.Labels[lang] == "" {
				t.Errorf("%s has no label in %s", field.Code, lang)
			}
		}

		wording := load[messageFile]("messages/" + lang + ".yaml")["derived"]
		testbed.Equal(t, lang, slices.Sorted(maps.Keys(wording)), slices.Sorted(maps.Keys(english)))

		for key, text := range english {
			testbed.Equal(t, lang+" "+key, placeholders.FindAllString(wording[key], -1), placeholders.FindAllString(text, -1))
		}
	}
}

func TestProblemCodesAndMessagesMatch(t *testing.T) {
	own, _ := filepath.Glob("*.go")
	callers, _ := filepath.Glob("../../workflow/*.go")
	readers, _ := filepath.Glob("../../ingest/*/*.go")

	var source strings.Builder

	for _, path := range slices.Concat(own, callers, readers) {
		text, err := os.ReadFile(path)
		testbed.OK(t, err)

		if !strings.HasSuffix(path, "_test.go") {
			source.Write(text)
		}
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
