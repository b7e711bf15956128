package profile

import (
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"

	"platen/internal/text"
	"platen/preservation/record"
)

// typeWords is an entry of data/types.yaml.
type typeWords struct {
	Term   string   `json:"term"`
	EDM    string   `json:"edm"`
	DCMI   []string `json:"dcmi"`
	Genres []string `json:"genres"`
}

var dcmiTerms, edmTypes = loadTypes()

func loadTypes() (terms, edm map[string]string) {
	terms, edm = map[string]string{}, map[string]string{}

	for _, t := range load[[]typeWords]("types.yaml") {
		for _, word := range append(t.DCMI, t.Term) {
			terms[typeKey(word)] = t.Term
			edm[typeKey(word)] = t.EDM
		}

		for _, word := range t.Genres {
			edm[typeKey(word)] = t.EDM
		}
	}

	return terms, edm
}

func typeKey(word string) string {
	return strings.ReplaceAll(strings.TrimPrefix(text.Fold(word), "http://purl.org/dc/dcmitype/"), " ", "")
}

// DCMIType returns the term of the DCMI Type Vocabulary that a word names.
func DCMIType(typed string) (term string, ok bool) {
	term, ok = dcmiTerms[typeKey(typed)]

	return term, ok
}

// EDMType returns an item's edm:type, or "". It is what a person chose, or
// what the item's type means; a type that means none of Europeana's leaves
// only what the files show.
func EDMType(d *record.Description) (edmType string, fromFiles bool) {
	if chosen, ok := itemFields.Get("europeanaType").Choice(d.Fields.First("europeanaType").Value); ok {
		return chosen, false
	}

	for _, v := range d.Fields["type"] {
		if meant := edmTypes[typeKey(v.Text())]; meant != "" {
			return meant, false
		}
	}

	if len(d.Fields["type"]) > 0 && len(d.Images) > 0 {
		return "IMAGE", true
	}

	return "", false
}

// Choice returns the option that typed means, whatever its case.
func (f *Field) Choice(typed string) (option string, ok bool) {
	for _, option := range f.Options {
		if strings.EqualFold(option, typed) {
			return option, true
		}
	}

	return "", false
}

var (
	mediaTypeForm = regexp.MustCompile(`^([a-z]+) ?/ ?([a-z0-9][a-z0-9.+-]*)$`)

	topLevelTypes = map[string]string{
		"image": "image", "imatge": "image", "imagen": "image", "text": "text", "texto": "text",
		"application": "application", "aplicacio": "application", "aplicacion": "application",
		"audio": "audio", "video": "video", "model": "model",
	}
	commonMisspellings = map[string]string{"jpg": "jpeg", "tif": "tiff"}
)

// MediaType returns the media type that typed means: "Imatge/jpeg" is image/jpeg.
func MediaType(typed string) (mediaType string, ok bool) {
	m := mediaTypeForm.FindStringSubmatch(text.Fold(typed))
	if m == nil || topLevelTypes[m[1]] == "" {
		return "", false
	}

	if proper, misspelt := commonMisspellings[m[2]]; misspelt {
		m[2] = proper
	}

	return topLevelTypes[m[1]] + "/" + m[2], true
}

// IsW3CDTF reports whether typed is a real date in the W3C profile of ISO 8601.
func IsW3CDTF(typed string) bool {
	const furthestZone = 14 * 60 * 60

	for _, layout := range []string{"2006", "2006-01", time.DateOnly, time.RFC3339} {
		// Go also parses forms that XML Schema does not, so the date must read back the same.
		if t, err := time.Parse(layout, typed); err == nil && t.Year() > 0 && t.Format(layout) == typed {
			_, zone := t.Zone()

			return max(zone, -zone) <= furthestZone
		}
	}

	return false
}

// Year reads a MICHAEL date: a year, negative before the common era.
func Year(typed string) (year int, ok bool) {
	year, err := strconv.Atoi(strings.Replace(typed, "−", "-", 1))

	return year, err == nil
}

// URI returns an absolute URI with what may not stand in one percent-encoded.
func URI(typed string) (uri string, ok bool) {
	scheme, rest, _ := strings.Cut(typed, ":")

	var authority string
	if after, hierarchical := strings.CutPrefix(rest, "//"); hierarchical {
		end := strings.IndexAny(after+"/", "/?#")
		authority, rest = "//"+after[:end], after[end:]
	}

	before, fragment, hasFragment := strings.Cut(rest, "#")
	uri = scheme + ":" + authority + escapeURI(before)
	if hasFragment {
		uri += "#" + escapeURI(fragment)
	}

	u, err := url.Parse(uri)

	return uri, err == nil && u.Scheme == strings.ToLower(scheme) && authority+rest != "" && (authority == "" || soundAuthority.MatchString(authority))
}

var (
	soundAuthority = regexp.MustCompile(`^//(?:[\w.~:-]+@)?(?:[\pL\pN._-]+|\[[0-9a-fA-F:.]+\])(?::\d{1,5})?$`)
	unsafeInURI    = regexp.MustCompile(`%[0-9A-Fa-f]{2}|[^A-Za-z0-9._~:/?@!$&'()*+,;=-]`)
)

func escapeURI(part string) string {
	return unsafeInURI.ReplaceAllStringFunc(part, func(unsafe string) string {
		if len(unsafe) == len("%00") && unsafe[0] == '%' {
			return unsafe
		}

		var escaped strings.Builder
		for _, b := range []byte(unsafe) {
			fmt.Fprintf(&escaped, "%%%02X", b)
		}

		return escaped.String()
	})
}

// WebURL returns typed as a URI if it is one http or https address and nothing else.
func WebURL(typed string) (uri string, ok bool) {
	lower := strings.ToLower(typed)
	if (!strings.HasPrefix(lower, "http://") && !strings.HasPrefix(lower, "https://")) || strings.ContainsAny(typed, " \t\r\n") {
		return "", false
	}

	return URI(typed)
}
