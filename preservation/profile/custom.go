package profile

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"

	"platen/preservation/record"
)

var profileName = regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,62}$`)

// alias finds YAML aliases, which let a small file expand to a very large one. No definition needs them.
var alias = regexp.MustCompile(`(?m)(^|[\s\[,])\*\w`)

// ReadDefinition reads YAML or JSON that an institution has written, and refuses keys that into lacks.
func ReadDefinition(text string, into any) error {
	if alias.MatchString(text) {
		return errors.New("it uses a YAML alias")
	}

	if err := yaml.UnmarshalWithOptions([]byte(strings.ReplaceAll(text, "\u00a0", " ")), into, yaml.Strict()); err != nil {
		reason, _, _ := strings.Cut(yaml.FormatError(err, false, false), "\n")

		return errors.New(strings.Replace(reason, "character '\t' that cannot start any token", "a tab; indent with spaces", 1))
	}

	return nil
}

// ParseProfile reads an institution's own profile, in YAML or JSON with the
// keys of Profile. A required field need not be listed again under fields.
func ParseProfile(text string) (*Profile, record.Problems) {
	p := &Profile{}
	if err := ReadDefinition(text, p); err != nil {
		return nil, record.Problems{Fault("profile", "bad-profile", Args{"Reason": err.Error()})}
	}

	var problems record.Problems

	p.Name = strings.TrimSpace(p.Name)
	if !profileName.MatchString(p.Name) || Named(p.Name) != nil {
		problems = append(problems, Fault("name", "bad-profile-name", Args{"Value": p.Name}))
	}

	if p.Conventions != "" && p.Conventions != Default {
		problems = append(problems, Fault("conventions", "bad-choice", Args{"Label": "conventions", "Value": p.Conventions, "Choices": Default}))
	}

	var ordered distinct

	for _, code := range slices.Concat(p.Fields, p.Required, p.DigitalEdition) {
		if itemFields.Get(code) == nil {
			problems = append(problems, Fault("fields", "unknown-field", Args{"Value": code}))
		}
		ordered.add(code)
	}

	p.Fields = ordered.list
	if len(p.Fields) == 0 {
		problems = append(problems, Fault("fields", "required", Args{"Label": "A list of fields"}))
	}

	return p, append(problems, CheckLine("title", p.Title)...)
}
