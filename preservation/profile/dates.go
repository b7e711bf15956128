package profile

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"platen/internal/text"
	"platen/preservation/record"
)

// Years is the range that a date stands for. An open end is nil.
type Years struct {
	From *int `json:"from"`
	To   *int `json:"to"`

	Approximate bool `json:"approximate,omitempty"`
}

// Known reports whether there is a year at either end.
func (y Years) Known() bool { return y.From != nil || y.To != nil }

// Centuries returns the centuries that the range touches: 19 for 1800 to 1899,
// as cataloguers count them, and -1 for the last before the common era.
func (y Years) Centuries() []int {
	const most = 30

	if !y.Known() {
		return nil
	}

	var centuries []int

	for c := century(*cmp.Or(y.From, y.To)); c <= century(*cmp.Or(y.To, y.From)) && len(centuries) < most; c++ {
		if c != 0 {
			centuries = append(centuries, c)
		}
	}

	return centuries
}

func century(year int) int {
	if year < 0 {
		return year/100 - 1
	}

	return year/100 + 1
}

// latestYear tells a year from the number of a day, which is how a spreadsheet may save a date.
const latestYear = 2200

func years(from, to int) Years { return Years{From: &from, To: &to} }

// Patterns over folded text. The words are those of the five languages, and Latin.
var (
	undated      = regexp.MustCompile(`^(s\.? ?[daf]\.?|n\.? ?d\.?|z\.? ?j\.?|undated|unknown|sense data|sin fecha|xxxx|uuuu)$`)
	approximate  = regexp.MustCompile(`(?:^| )(?:ca\.?|circa|c\.|aprox\.?|approx\.?|about|cap a|vers|hacia|omstreeks|umbes) ?|[?~%]`)
	corrected    = regexp.MustCompile(`^.*\bi\.? ?e\.?,? `)
	rangeOpening = regexp.MustCompile(`^(?:between|entre|tussen|from|de|del) `)
	rangeJoint   = regexp.MustCompile(` ?(?:-|/|\.\.|,) ?| (?:i|y|and|to|a|al|en|o|or|of|tot) `)
	notBefore    = regexp.MustCompile(`^(?:after|not before|despres del?|despues de|posterior a|post|na|parast) (.*)|^(.+?) ?(?:-|/|/?\.\.)$`)
	notAfter     = regexp.MustCompile(`^(?:before|not after|abans del?|antes de|anterior a|ante|voor|enne) (.*)|^(?:\.\./?|/)(.+)`)

	plainYear   = regexp.MustCompile(`^(?:c|p|cop\.? ?|© ?|d\.? ?l\.? ?|any |ano )?(-?\d{3,4})$`)
	beforeEra   = regexp.MustCompile(`^(\d{1,4}) ?(?:bce?|a\.? ?c\.?|v\.? ?chr\.?)$`)
	isoDate     = regexp.MustCompile(`^(-?\d{4})-(?:0[1-9]|1[0-2]|2[1-4]|xx)(?:-(?:[0-3]\d|xx)(?:[t ][\d:.+z-]+)?)?$`)
	unknownEnd  = regexp.MustCompile(`^(\d{2})(?:--|xx|uu)$|^(\d{3})(?:-|x|u|0'?s)$`)
	namedEra    = regexp.MustCompile(`^(?:s\.?|segles?|siglos?|saec\.?) ?([ivx]+|\d\d?)(?: ?(?:-|i|y) ?([ivx]+|\d\d?))?$`)
	countedEra  = regexp.MustCompile(`^([ivx]+|\d\d?)(?:st|nd|rd|th|de|e|\.)? ?(?:century|eeuw|saj(?:and)?\.?)$`)
	shortRange  = regexp.MustCompile(`^(\d{2})(\d{2})[-/](\d{2})$`)
	numericDate = regexp.MustCompile(`^(\d\d?)[/.-](\d\d?)[/.-](\d{4}|\d\d)$`)
	yearFirst   = regexp.MustCompile(`^(\d{4})[/.](\d\d?)[/.](\d\d?)$`)
	dayInWords  = regexp.MustCompile(`^(?:\d\d?\.? )?(?:de |d')?(\pL{3,})\.? (?:\d\d?,? )?(?:del? )?(\d{3,4})$`)
)

var plainDate = strings.NewReplacer("–", "-", "—", "-", "−", "-", "[", "", "]", "", "(", "", ")", "")

// monthStarts holds how the names of the months begin in the five languages.
var monthStarts = strings.Fields(`jan gen ene jaa feb vee mar maa mrt apr abr may mai mei jun juu jul aug ago sep set oct okt nov dec des dic det`)

// DateRange returns the years that a date stands for. It reports false for
// wording that it does not know; "s.d." is known, and stands for no years.
func DateRange(v record.Value) (Years, bool) {
	typed := plainDate.Replace(text.Fold(cmp.Or(v.Date, v.Value)))
	typed = strings.TrimSpace(typed)
	if undated.MatchString(typed) {
		return Years{}, true
	}

	// "a. C." ends in what elsewhere means circa.
	if y, ok := singleDate(typed); ok {
		return y, true
	}

	bare := strings.TrimSpace(approximate.ReplaceAllString(corrected.ReplaceAllString(typed, ""), " "))
	if !strings.HasSuffix(bare, "..") {
		bare = strings.TrimSuffix(bare, ".")
	}

	y, ok := dateOrRange(strings.Join(strings.Fields(bare), " "))
	y.Approximate = ok && approximate.MatchString(typed)

	return y, ok
}

func dateOrRange(typed string) (Years, bool) {
	const longest = 80

	if y, ok := singleDate(typed); ok || len(typed) > longest {
		return y, ok
	}

	if m := notBefore.FindStringSubmatch(typed); m != nil {
		if y, ok := singleDate(m[1] + m[2]); ok {
			return Years{From: y.From}, true
		}
	}

	if m := notAfter.FindStringSubmatch(typed); m != nil {
		if y, ok := singleDate(m[1] + m[2]); ok {
			return Years{To: y.To}, true
		}
	}

	typed = rangeOpening.ReplaceAllString(typed, "")

	for _, joint := range rangeJoint.FindAllStringIndex(typed, -1) {
		first, okFirst := singleDate(typed[:joint[0]])
		last, okLast := singleDate(typed[joint[1]:])

		if okFirst && okLast && *first.From <= *last.To {
			return Years{From: first.From, To: last.To}, true
		}
	}

	return Years{}, false
}

func singleDate(typed string) (Years, bool) {
	number := func(digits string) int {
		n, _ := strconv.Atoi(digits)

		return n
	}

	for _, form := range []*regexp.Regexp{plainYear, isoDate, yearFirst} {
		if m := form.FindStringSubmatch(typed); m != nil {
			return years(number(m[1]), number(m[1])), number(m[1]) <= latestYear
		}
	}

	if m := beforeEra.FindStringSubmatch(typed); m != nil {
		return years(-number(m[1]), -number(m[1])), true
	}

	if m := unknownEnd.FindStringSubmatch(typed); m != nil {
		known := m[1] + m[2]

		return years(number((known + "00")[:4]), number((known + "99")[:4])), true
	}

	if m := shortRange.FindStringSubmatch(typed); m != nil && m[3] > m[2] {
		return years(number(m[1]+m[2]), number(m[1]+m[3])), true
	}

	if m := numericDate.FindStringSubmatch(typed); m != nil && len(m[3]) == 4 {
		return years(number(m[3]), number(m[3])), true
	}

	if m := dayInWords.FindStringSubmatch(typed); m != nil && slices.Contains(monthStarts, m[1][:3]) {
		return years(number(m[2]), number(m[2])), true
	}

	return centuryRange(typed)
}

func centuryRange(typed string) (Years, bool) {
	m := namedEra.FindStringSubmatch(typed)
	if m == nil {
		m = countedEra.FindStringSubmatch(typed)
	}

	if m == nil {
		return Years{}, false
	}

	first, last := ordinal(m[1]), ordinal(cmp.Or(m[len(m)-1], m[1]))

	return years(100*first-100, 100*last-1), first > 0 && first <= last
}

// ordinal reads a small number in digits or in roman numerals.
func ordinal(typed string) int {
	if n, err := strconv.Atoi(typed); err == nil {
		return n
	}

	total, previous := 0, 0

	for _, letter := range slices.Backward([]byte(typed)) {
		value := map[byte]int{'i': 1, 'v': 5, 'x': 10}[letter]
		if value < previous {
			total -= value
		} else {
			total, previous = total+value, value
		}
	}

	return total
}

// DateOrder is what the numeric dates of one column show of their order.
type DateOrder struct{ dayFirst, monthFirst bool }

// numericReadings returns a date such as 03/04/1921 read day first and month
// first, each "" if there is no such day. A year of two digits is given as typed.
func numericReadings(typed string) (dayFirst, monthFirst string, isNumeric bool) {
	m := numericDate.FindStringSubmatch(typed)
	if m == nil {
		return "", "", false
	}

	read := func(day, month string) string {
		date, err := time.Parse("2 1 2006", day+" "+month+" "+("20" + m[3])[len(m[3])-2:])
		if err != nil {
			return ""
		}

		return m[3] + date.Format("-01-02")
	}

	return read(m[1], m[2]), read(m[2], m[1]), true
}

// Observe counts one date of the column.
func (o *DateOrder) Observe(typed string) {
	dayFirst, monthFirst, _ := numericReadings(typed)

	o.dayFirst = o.dayFirst || (dayFirst != "" && monthFirst == "")
	o.monthFirst = o.monthFirst || (monthFirst != "" && dayFirst == "")
}

// Read returns the day that a numeric date means, in ISO 8601, or "" if that is not certain.
func (o *DateOrder) Read(typed string) string {
	dayFirst, monthFirst, _ := numericReadings(typed)

	reading := ""

	switch {
	case dayFirst == monthFirst || monthFirst == "":
		reading = dayFirst
	case dayFirst == "" || (o.monthFirst && !o.dayFirst):
		reading = monthFirst
	case o.dayFirst && !o.monthFirst:
		reading = dayFirst
	}

	if !IsW3CDTF(reading) {
		return ""
	}

	return reading
}

// judgeDate returns the code of a warning about a date, or "".
func judgeDate(v record.Value) string {
	if _, _, isNumeric := numericReadings(v.Value); isNumeric && v.Date == "" && new(DateOrder).Read(v.Value) == "" {
		return "ambiguous-date"
	}

	if _, known := DateRange(v); !known {
		return "unread-date"
	}

	return ""
}

// OriginalDates returns the ranges of the dates that say when the original was made.
func OriginalDates(fields record.Fields) []Years {
	var ranges []Years

	for _, v := range slices.Concat(fields["created"], fields["date"]) {
		if y, _ := DateRange(v); y.Known() {
			ranges = append(ranges, y)
		}
	}

	return ranges
}
