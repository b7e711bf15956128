package check

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/goccy/go-yaml"
)

// NoProfile is the name by which a setting says that no profile applies.
const NoProfile = "none"

// MaxProfileBytes is the longest text that ParseProfile reads.
const MaxProfileBytes = 16 << 10

// Profile is what a contract asks of a capture. A limit that is left out is not checked.
type Profile struct {
	Name    string `json:"name"`
	Title   string `json:"title,omitempty"`
	Edition string `json:"edition,omitempty" doc:"The edition of the guidelines that the limits come from"`

	MinPPI         float64  `json:"minPpi,omitempty"`
	MaxPPI         float64  `json:"maxPpi,omitempty"`
	BitsPerChannel []int    `json:"bitsPerChannel,omitempty"`
	Formats        []string `json:"formats,omitempty" doc:"tiff, jp2, jpeg, png, pdf, pdfa"`
	Compressions   []string `json:"compressions,omitempty" doc:"Schemes as inspect names them, or lossless for any that loses nothing"`
	ColorSpaces    []string `json:"colorSpaces,omitempty" doc:"srgb, adobe-rgb, prophoto, ecirgb-v2, gray-gamma-2.2"`
	ICCProfiles    []string `json:"iccProfiles,omitempty" doc:"Descriptions of further ICC profiles to accept"`

	Blank      BlankRule      `json:"blank,omitzero"`
	Duplicates DuplicateRule  `json:"duplicates,omitzero"`
	Neighbours NeighboursRule `json:"neighbours,omitzero"`
}

// BlankRule tunes the search for blank pages. Zero stands for the default.
type BlankRule struct {
	Off           bool    `json:"off,omitempty"`
	MaxInkPercent float64 `json:"maxInkPercent,omitempty" doc:"A page with no more of its area marked is blank"`
}

// DuplicateRule tunes the search for pages that were scanned twice. Zero stands for the default.
type DuplicateRule struct {
	Off                bool    `json:"off,omitempty"`
	MinLikenessPercent float64 `json:"minLikenessPercent,omitempty" doc:"Pages at least this alike are flagged"`
	WithinPages        int     `json:"withinPages,omitempty" doc:"How far back a page is compared by its look"`
}

// NeighboursRule tunes the comparison of a page with those around it. Zero stands for the default.
type NeighboursRule struct {
	Off                  bool    `json:"off,omitempty"`
	SizeTolerancePercent float64 `json:"sizeTolerancePercent,omitempty" doc:"By how much a side may differ"`
}

//go:embed profiles.yaml
var builtInText []byte

var builtIn = sync.OnceValue(func() []*Profile {
	var profiles []*Profile
	if err := yaml.UnmarshalWithOptions(builtInText, &profiles, yaml.Strict()); err != nil {
		panic(err)
	}

	return profiles
})

// Profiles returns the built-in profiles. They are shared, and must not be changed.
func Profiles() []*Profile { return slices.Clone(builtIn()) }

// ProfileNamed returns a built-in profile, or nil.
func ProfileNamed(name string) *Profile {
	for _, p := range builtIn() {
		if p.Name == name {
			return p
		}
	}

	return nil
}

var (
	profileName = regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,62}$`)
	yamlAlias   = regexp.MustCompile(`(?m)(^|[:\-\[,])\s*\*\S`)
	yamlPlace   = regexp.MustCompile(`^\[(\d+):\d+\]`)
	wrongType   = regexp.MustCompile(`cannot unmarshal.*`)

	// YAML takes neither the spaces of a web page nor an editor's tabs.
	plainSpaces = strings.NewReplacer("\u00a0", " ", "\t", "  ")
)

// ParseProfile reads an institution's own profile, in YAML or JSON with the keys of Profile.
func ParseProfile(text string) (*Profile, error) {
	if len(text) > MaxProfileBytes {
		return nil, fmt.Errorf("the capture profile is longer than %d KiB", MaxProfileBytes>>10)
	}

	// Aliases let a small file expand to a very large one, and a profile does not need them.
	if yamlAlias.MatchString(text) {
		return nil, errors.New("the capture profile uses a YAML alias; write the value out")
	}

	p := &Profile{}
	decoder := yaml.NewDecoder(strings.NewReader(plainSpaces.Replace(text)), yaml.Strict())

	if err := decoder.Decode(p); err != nil && !errors.Is(err, io.EOF) {
		reason, _, _ := strings.Cut(yaml.FormatError(err, false, false), "\n")
		reason = wrongType.ReplaceAllString(yamlPlace.ReplaceAllString(reason, "line $1:"), "the value is of the wrong kind, such as text for a number")

		return nil, fmt.Errorf("the capture profile cannot be read: %s", reason)
	}

	if !errors.Is(decoder.Decode(&Profile{}), io.EOF) {
		return nil, errors.New("the file holds more than one capture profile; give each its own")
	}
	p.tidy()

	if faults := p.faults(); len(faults) > 0 {
		return nil, fmt.Errorf("the capture profile is not valid: %s", strings.Join(faults, "; "))
	}

	return p, nil
}

func (p *Profile) tidy() {
	p.Name = strings.TrimSpace(p.Name)
	p.Title = strings.TrimSpace(p.Title)
	p.Edition = strings.TrimSpace(p.Edition)

	for i, format := range p.Formats {
		p.Formats[i] = cmp.Or(formatSpellings[squeeze(format)], format)
	}

	for i, scheme := range p.Compressions {
		p.Compressions[i] = strings.ToLower(strings.TrimSpace(scheme))
	}

	for i, space := range p.ColorSpaces {
		p.ColorSpaces[i] = cmp.Or(spaceDescribedAs(space), space)
	}
}

func (p *Profile) faults() []string {
	var faults []string

	need := func(holds bool, format string, args ...any) {
		if !holds {
			faults = append(faults, fmt.Sprintf(format, args...))
		}
	}
	between := func(key string, value, most float64) {
		need(value >= 0 && value <= most, "%s is %g, and must be from 0 to %g", key, value, most)
	}
	among := func(key string, values, choices []string) {
		for _, value := range values {
			need(slices.Contains(choices, value), "%s has %q, which is not one of %s", key, value, strings.Join(choices, ", "))
		}
	}

	need(profileName.MatchString(p.Name), "name is %q, and must be 1 to 63 lower-case letters, digits or hyphens", p.Name)
	need(p.Name != NoProfile && ProfileNamed(p.Name) == nil, "the name %q is taken; choose another", p.Name)
	need(!strings.ContainsFunc(p.Title+p.Edition, unicode.IsControl), "title and edition must each be one line")
	need(p.MaxPPI == 0 || p.MaxPPI >= p.MinPPI, "maxPpi is below minPpi")
	need(!slices.ContainsFunc(p.ICCProfiles, func(s string) bool { return squeeze(s) == "" }), "iccProfiles has an empty description")

	between("minPpi", p.MinPPI, 100_000)
	between("maxPpi", p.MaxPPI, 100_000)
	between("blank.maxInkPercent", p.Blank.MaxInkPercent, 100)
	between("duplicates.minLikenessPercent", p.Duplicates.MinLikenessPercent, 100)
	between("duplicates.withinPages", float64(p.Duplicates.WithinPages), maxWithinPages)
	between("neighbours.sizeTolerancePercent", p.Neighbours.SizeTolerancePercent, 1000)

	for _, bits := range p.BitsPerChannel {
		need(bits >= 1 && bits <= 32 && bits != 24, "bitsPerChannel has %d; give the bits of one channel, such as 8 or 16", bits)
	}

	among("formats", p.Formats, formats)
	among("compressions", p.Compressions, compressions)
	among("colorSpaces", p.ColorSpaces, spaceNames())

	return faults
}
