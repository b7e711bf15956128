package profile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"

	"platen/preservation/record"
)

var profileName = regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,62}$`)

// ParseProfile reads an institution's own profile, in YAML or JSON with the
// keys of Profile. A required field need not be listed again under fields.
func ParseProfile(text string) (*Profile, record.Problems) {
	// Aliases let a small file stand for a vast one, and a profile has no use for them.
	if regexp.MustCompile(`(?m)(^|[\s\[,])\*\w`).MatchString(text) {
		return nil, record.Problems{Fault("profile", "bad-profile", Args{"Reason": "it uses a YAML alias"})}
	}

	p := &Profile{}
	if err := yaml.UnmarshalWithOptions([]byte(text), p, yaml.Strict()); err != nil {
		reason, _, _ := strings.Cut(yaml.FormatError(err, false, false), "\n")

		return nil, record.Problems{Fault("profile", "bad-profile", Args{"Reason": reason})}
	}

	var problems record.Problems

	if p.Name = strings.TrimSpace(p.Name); !profileName.MatchString(p.Name) || Named(p.Name) != nil {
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

	if p.Fields = ordered.list; len(p.Fields) == 0 {
		problems = append(problems, Fault("fields", "required", Args{"Label": "A list of fields"}))
	}

	return p, append(problems, CheckLine("title", p.Title)...)
}
