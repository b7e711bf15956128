package codepage

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"
)

// alphabet is the letters outside ASCII that one language uses, in lower case.
type alphabet struct{ common, rare string }

var (
	western = []alphabet{
		{"àèéíòóç", "ïúü·"},    // Catalan
		{"áéíñóú", "ü¿¡"},      // Spanish
		{"àçèéê", "âëîïôùûœü"}, // French
		{"äöüß", "é"},          // German
		{"àèéìòù", ""},         // Italian
		{"áãçéêíó", "àâôõú"},   // Portuguese
		{"éë", "èïöüó"},        // Dutch
		{"åæø", "é"},           // Danish and Norwegian
		{"åäö", "é"},           // Swedish and Finnish
		{"äõü", "öšž"},         // Estonian
		{"áðíó", "æéúýþö"},     // Icelandic
	}
	central = []alphabet{
		{"ąćęłńóśż", "ź"},         // Polish
		{"áčéěířšůýž", "ďňóťú"},   // Czech
		{"áčéíľšťúýž", "äďĺňóôŕ"}, // Slovak
		{"áéíóöőü", "úű"},         // Hungarian
		{"čćšž", "đ"},             // Croatian and Slovene
		{"ăâîşţ", ""},             // Romanian
	}
	baltic = []alphabet{
		{"äõüš", "öž"},      // Estonian
		{"āēīšū", "čģķļņž"}, // Latvian
		{"ąčėįšųūž", "ę"},   // Lithuanian
	}
	turkish  = []alphabet{{"çğıöşü", "âiî"}}
	cyrillic = []alphabet{{"абвгдежзийклмнопрстухчшыья", "ёфцщъэюєіїўґ"}}
	greek    = []alphabet{{"αάγδεέηήιίκλμνοόπρσςτυύχωώ", "βζθξφψϊϋ"}}
)

const (
	// signs are what people type in names in any language.
	signs = "ºª°§№’‘“”«»–—´£€©"

	maxWords = 2000 // more would not change the choice
	penalty  = 4
)

// Guess returns the encoding in which the names that are not UTF-8 read best.
func Guess(names []string) Page {
	words := distinctWords(names)
	best, bestScore := pages[0], math.MinInt

	for _, page := range pages {
		if score := page.score(words); score > bestScore {
			best, bestScore = page, score
		}
	}

	return best
}

// Suits reports whether a name reads as words in this encoding.
func (p Page) Suits(name string) bool { return p.score([]string{name}) > 0 }

// distinctWords keeps a folder that is in every path from outweighing the rest.
func distinctWords(names []string) (words []string) {
	seen := map[string]bool{}
	between := func(r rune) bool { return r < utf8.RuneSelf && !unicode.IsLetter(r) }
	beyondASCII := func(r rune) bool { return r >= utf8.RuneSelf }

	for _, name := range names {
		if utf8.ValidString(name) {
			continue
		}

		for word := range strings.FieldsFuncSeq(name, between) {
			if !seen[word] && strings.ContainsFunc(word, beyondASCII) && len(words) < maxWords {
				words = append(words, word)
				seen[word] = true
			}
		}
	}

	return words
}

// score is that of the language that fits best.
func (p Page) score(raw []string) int {
	decoded := []rune("  " + p.Decode(strings.Join(raw, " ")) + " ")
	best := math.MinInt

	for _, a := range p.alphabets {
		score := 0

		for i, r := range decoded {
			if (r == 'º' || r == 'ª') && (decoded[i-1] == ' ' || (unicode.ToLower(decoded[i-1]) == 'n' && decoded[i-2] == ' ')) {
				score += 2 // as in nº and 1ª
			} else if r >= utf8.RuneSelf {
				score += a.weight(r) - penalty*oddities(decoded[i-2], decoded[i-1], r, decoded[i+1])
			}
		}
		best = max(best, score)
	}

	return best
}

func (a alphabet) weight(r rune) int {
	switch lower := unicode.ToLower(r); {
	case strings.ContainsRune(a.common, lower):
		return 2
	case strings.ContainsRune(a.rare, lower):
		return 1
	case strings.ContainsRune(signs, r):
		return 0
	case unicode.IsLetter(r):
		return -1
	default:
		return -penalty
	}
}

// oddities counts the ways in which a character stands as none would in a word.
func oddities(second, previous, r, next rune) (count int) {
	isASCIILetter := func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
	isLatin := unicode.Is(unicode.Latin, r)

	for _, odd := range []bool{
		unicode.IsUpper(r) && unicode.IsLower(previous),
		unicode.IsUpper(r) && unicode.IsUpper(previous) && unicode.IsLower(next),
		unicode.IsLower(r) && r != 'ß' && unicode.IsUpper(previous) && unicode.IsUpper(second),
		unicode.IsLower(r) && unicode.IsUpper(next),
		isLatin && previous >= utf8.RuneSelf && second >= utf8.RuneSelf,
		!isLatin && unicode.IsLetter(r) && (isASCIILetter(previous) || isASCIILetter(next)),
	} {
		if odd {
			count++
		}
	}

	return count
}
