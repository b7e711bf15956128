package profile

import (
	"strings"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"platen/internal/text"
)

// bibliographic maps the twenty ISO 639-2/T codes that differ to their /B codes.
var bibliographic = map[string]string{
	"sqi": "alb", "hye": "arm", "eus": "baq", "mya": "bur", "zho": "chi", "ces": "cze", "nld": "dut",
	"fra": "fre", "kat": "geo", "deu": "ger", "ell": "gre", "isl": "ice", "mkd": "mac", "mri": "mao",
	"msa": "may", "fas": "per", "ron": "rum", "slk": "slo", "bod": "tib", "cym": "wel",
}

// namers give names in each language that Platen writes.
func namers(of func(language.Tag) display.Namer) []display.Namer {
	var all []display.Namer
	for _, lang := range Languages() {
		all = append(all, of(language.Make(lang)))
	}

	return all
}

// eachCode calls visit with every string of length lower-case letters.
func eachCode(prefix string, length int, visit func(string)) {
	if length == 0 {
		visit(prefix)

		return
	}

	for letter := 'a'; letter <= 'z'; letter++ {
		eachCode(prefix+string(letter), length-1, visit)
	}
}

// languageCodes maps folded codes and names to ISO 639-2/B.
var languageCodes = sync.OnceValue(func() map[string]string {
	codes := map[string]string{"mis": "mis", "und": "und"}
	names := map[string]string{"castella": "spa", "castellano": "spa", "valencia": "cat", "valenciano": "cat"}
	languageNamers := namers(display.Languages)

	for _, length := range []int{2, 3} {
		eachCode("", length, func(code string) {
			base, err := language.ParseBase(code)
			if err != nil || code == "und" || display.English.Languages().Name(base) == "" {
				return
			}

			normal := base.ISO3()
			if b, differs := bibliographic[normal]; differs {
				normal = b
			}
			codes[code], codes[normal] = normal, normal

			found := []string{display.Self.Name(base)}
			for _, namer := range languageNamers {
				found = append(found, namer.Name(base))
			}

			for _, name := range found {
				name = text.Fold(name)
				if name != "" && names[name] == "" && base.String() == language.Make(code).String() {
					names[name] = normal
				}
			}
		})
	}

	// A code wins over a name that is spelt the same.
	for code, normal := range codes {
		names[code] = normal
	}

	return names
})

// LanguageCode returns the ISO 639-2/B code for a code, a tag or a language's name.
func LanguageCode(typed string) (code string, ok bool) {
	folded := text.Fold(typed)
	if code, ok := languageCodes()[folded]; ok {
		return code, true
	}

	base, _, isTag := strings.Cut(LanguageTag(folded), "-")
	code, ok = languageCodes()[base]

	return code, ok && isTag
}

// LanguageTag returns a tag as xml:lang wants it, or "" if it is not a tag.
func LanguageTag(typed string) string {
	if typed == "" {
		return ""
	}

	for terminologic, b := range bibliographic {
		if strings.EqualFold(typed, b) {
			typed = terminologic
		}
	}

	tag, err := language.Parse(typed)
	if err != nil {
		return ""
	}

	return tag.String()
}

// countryCodes maps folded codes and names to ISO 3166-1 alpha-2.
var countryCodes = sync.OnceValue(func() map[string]string {
	codes := map[string]string{}
	regionNamers := namers(display.Regions)

	eachCode("", 2, func(code string) {
		region, err := language.ParseRegion(code)
		if err != nil || !region.IsCountry() || region.IsPrivateUse() || region.Canonicalize() != region || region.ISO3() == "ZZZ" {
			return
		}

		codes[code], codes[strings.ToLower(region.ISO3())] = region.String(), region.String()

		for _, namer := range regionNamers {
			if name := text.Fold(namer.Name(region)); name != "" {
				codes[name] = region.String()
			}
		}
	})

	return codes
})

// CountryCode returns the two-letter ISO 3166 code for a code or a country's name.
func CountryCode(typed string) (code string, ok bool) {
	code, ok = countryCodes()[text.Fold(typed)]

	return code, ok
}
