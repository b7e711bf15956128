package marc_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"platen/ingest/marc"
	"platen/internal/testbed"
	"platen/preservation/record"
)

// binary writes a record in ISO 2709. A field is its tag, then its indicators and subfields with $ for the delimiter.
func binary(kind, coding byte, fields ...string) []byte {
	var directory, data string

	for _, field := range fields {
		content := strings.ReplaceAll(field[3:], "$", "\x1f") + "\x1e"
		directory += fmt.Sprintf("%s%04d%05d", field[:3], len(content), len(data))
		data += content
	}

	base := 24 + len(directory) + 1

	return fmt.Appendf(nil, "%05dn%cm %c22%05d i 4500%s\x1e%s\x1d", base+len(data)+1, kind, coding, base, directory, data)
}

func mapped(t *testing.T, data []byte) map[string][]string {
	t.Helper()

	records, err := marc.ParseBinary(data)
	testbed.OK(t, err)

	read, got := marc.Entries(records), map[string][]string{}

	for code, values := range slices.Collect(read.All)[0].Fields {
		for _, v := range values {
			got[code] = append(got[code], strings.TrimSpace(v.Value+" "+v.URI))
		}
	}

	if len(read.Unmapped) > 0 {
		got["unmapped"] = read.Unmapped
	}

	return got
}

var printed = binary('a', 'a',
	"001b100", "0410 $acatlat", "080  $a849.9",
	"1001 $aLlull, Ramon,$d1232-1316.$0http://example.org/llull",
	"24010$aBlanquerna", "24513$aEl llibre d'Evast :$bi d'Aloma /$cper l'autor.",
	"260  $a[Barcelona :$bNicolau Spindeler,$cca. 1484]", "300  $a120 p. ;$c21 cm.",
	"650 7$aManuscrits catalans$zBarcelona$ys. XIV.$2lemac",
	"7001 $aFontana, Guillem,$etrad.", "7001 $aGumiel, Diego de$4prt", "7102 $aMonestir de Poblet.")

func TestARecordIsMappedToTheConventions(t *testing.T) {
	testbed.Equal(t, "a printed book", mapped(t, printed), map[string][]string{
		"title": {"Blanquerna"}, "alternative": {"Llibre d'Evast : i d'Aloma, El"},
		"creator":     {"Llull, Ramon, 1232-1316 http://example.org/llull"},
		"contributor": {"Monestir de Poblet", "Fontana, Guillem, trad.", "Gumiel, Diego de, impr."},
		"subject":     {"Manuscrits catalans -- Barcelona -- S. XIV"},
		"source":      {"Publicació original: [Barcelona : Nicolau Spindeler, ca. 1484]"},
		"created":     {"[ca. 1484]"}, "type": {"Text"}, "language": {"cat", "lat"},
		"physicalCharacteristics": {"120 p. ; 21 cm"}, "unmapped": {"080"},
	})

	manuscript := binary('t', ' ', "008000000s14uu    sp                  spa d", "24010$aObres.$kSelecci\xe2o",
		"24512$aL'\xe1anima de la col\xa8lecci\xe2o.", "852  $aBiblioteca de Prova$jMs. 12")

	testbed.Equal(t, "a manuscript in MARC-8, with a collective title", mapped(t, manuscript), map[string][]string{
		"title": {"Ànima de la col·lecció, L'"}, "source": {"Document original: Biblioteca de Prova. Ms. 12"},
		"created": {"14--"}, "type": {"Text"}, "language": {"spa"},
	})
}

func TestADamagedRecordIsNamed(t *testing.T) {
	for says, data := range map[string][]byte{
		"record 2 is cut short": append(binary('a', 'a', "24500$aA"), printed[:100]...),
		"marked as Unicode":     binary('a', 'a', "24500$aPl\xe0nol"),
		"outside the Latin set": binary('a', ' ', "24500$a\x1b(NABC"),
	} {
		if _, err := marc.ParseBinary(data); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestSeededMutationsGiveTidyFieldsOrAnError(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))

	for range 3000 {
		data := append([]byte{}, printed...)
		for range 1 + random.IntN(4) {
			data[random.IntN(len(data))] = "\x1d\x1e\x1f09 a\xe1<["[random.IntN(10)]
		}

		records, _ := marc.ParseBinary(data)
		for entry := range marc.Entries(records).All {
			testbed.Equal(t, "fields", record.Differences(entry.Fields, entry.Fields.Tidy()), nil)
		}
	}
}
