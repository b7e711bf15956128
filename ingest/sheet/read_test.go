package sheet_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"platen/ingest"
	"platen/ingest/sheet"
	"platen/internal/testbed"
	"platen/preservation/profile"
	"platen/preservation/record"
)

const clean = "localId,Títol,subject\n007,\"Plànol, núm. 1\",Mapes ; Col·leccions\nb,\"Diu \"\"sí\"\"\ni després\",Poesia\n"

func fieldsOf(t *testing.T, data []byte) (all []record.Fields) {
	t.Helper()

	read, err := sheet.Read(data, sheet.Options{})
	testbed.OK(t, err)

	for entry := range read.All {
		entry.Fields["localId"] = []record.Value{{Value: entry.LocalID}}
		all = append(all, entry.Fields.Tidy())
	}

	return all
}

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()

	data, err := e.NewEncoder().String(text)
	testbed.OK(t, err)

	return data
}

func TestASheetAsPeopleSaveItGivesTheSameAsTheCleanOne(t *testing.T) {
	want := []record.Fields{
		{"localId": {{Value: "007"}}, "title": {{Value: "Plànol, núm. 1"}}, "subject": {{Value: "Mapes"}, {Value: "Col·leccions"}}},
		{"localId": {{Value: "b"}}, "title": {{Value: "Diu \"sí\"\ni després"}}, "subject": {{Value: "Poesia"}}},
	}
	semicolons := "localId;Títol;subject\n007;Plànol, núm. 1;\"Mapes ; Col·leccions\"\nb;\"Diu \"\"sí\"\"\ni després\";Poesia"

	for name, saved := range map[string]string{
		"clean":             clean,
		"BOM":               "\ufeff" + clean,
		"Windows-1252":      encoded(t, charmap.Windows1252, strings.ReplaceAll(clean, "\n", "\r\n")),
		"Mac Roman and CR":  encoded(t, charmap.Macintosh, strings.ReplaceAll(clean, "\n", "\r")),
		"UTF-16":            encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		"UTF-16, unmarked":  encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"semicolons":        semicolons,
		"a sep line":        "sep=;\r\n" + semicolons,
		"tabs":              "localId\tTítol\tsubject\n007\tPlànol, núm. 1\tMapes|Col·leccions\nb\t\"Diu \"\"sí\"\"\ni després\"\tPoesia\n",
		"a title and gaps":  "Inventari de mapes, 2020,\n\n" + strings.Replace(clean, "\nb,", "\n,,\n\nb,", 1) + ",,\n",
		"a repeated header": strings.Replace(clean, "\nb,", "\nlocalId,Títol,subject\nb,", 1),
		"other headings":    strings.Replace(clean, "localId,Títol,subject", " Local ID , dc.title,Onderwerp", 1),
		"ruling and totals": strings.Replace(clean, "\n007", "\n---,---,---\n007", 1) + "Total,2,\n",
		"kept zeros":        strings.Replace(clean, "007", `="007"`, 1),
	} {
		testbed.Equal(t, name, fieldsOf(t, []byte(saved)), want)
	}
}

func TestOtherSystemsHeadingsAndSeparators(t *testing.T) {
	for saved, want := range map[string]record.Fields{
		"dc.title[ca],dc.contributor.author,dc.subject.lcsh,dc.date.issued\nA||B,\"X, Y||Z\",S,1900": {
			"title": {{Value: "A", Lang: "ca"}, {Value: "B", Lang: "ca"}}, "creator": {{Value: "X, Y"}, {Value: "Z"}},
			"subject": {{Value: "S"}}, "issued": {{Value: "1900"}},
		},
		"Dublin Core:Title,Coverage-Spatial,Rights,Subject,Subject\nA | B,Girona <http://example.org/g>,X ; Y,P (a; b);Q,R": {
			"title": {{Value: "A | B"}}, "spatial": {{Value: "Girona", URI: "http://example.org/g"}}, "rights": {{Value: "X ; Y"}},
			"subject": {{Value: "P (a; b)"}, {Value: "Q"}, {Value: "R"}},
		},
		"dcterms:title,Resource Type\nA | B,Item":                 {"title": {{Value: "A"}, {Value: "B"}}},
		"Title,Date created,Date modified,Reference URL\nA,1,2,3": {"title": {{Value: "A"}}},
		"title\tdescription\n\"Hola\" va dir\t5' 8\"":             {"title": {{Value: `"Hola" va dir`}}, "description": {{Value: `5' 8"`}}},
		"title\nOne column, with a comma":                         {"title": {{Value: "One column, with a comma"}}},
	} {
		testbed.Equal(t, saved, fieldsOf(t, []byte(saved)), []record.Fields{want})
	}
}

func TestAWorkbookIsReadAsTheLibrarianSawIt(t *testing.T) {
	book := excelize.NewFile()
	day := time.Date(1921, time.April, 3, 0, 0, 0, 0, time.UTC)

	testbed.OK(t, book.SetSheetRow("Sheet1", "A2", &[]any{"identifier", "created", "issued", "date", "localId", "title"}))
	testbed.OK(t, book.SetSheetRow("Sheet1", "A3", &[]any{42, 1850, day, day, "007", 991234567890123}))

	for cell, style := range map[string]*excelize.Style{
		"A3": {CustomNumFmt: new("00000")}, "C3": {NumFmt: 14}, "D3": {CustomNumFmt: new("dd/mm/yyyy")},
	} {
		id, err := book.NewStyle(style)
		testbed.OK(t, errors.Join(err, book.SetCellStyle("Sheet1", cell, cell, id)))
	}

	saved, err := book.WriteToBuffer()
	testbed.OK(t, err)

	testbed.Equal(t, "fields", fieldsOf(t, saved.Bytes()), []record.Fields{{
		"identifier": {{Value: "00042"}}, "created": {{Value: "1850"}}, "issued": {{Value: "1921-04-03"}}, "date": {{Value: "03/04/1921"}},
		"localId": {{Value: "007"}}, "title": {{Value: "991234567890123"}},
	}})
}

func TestACellThatIsMergedDownHoldsForEachRow(t *testing.T) {
	book := excelize.NewFile()

	testbed.OK(t, errors.Join(
		book.SetSheetCol("Sheet1", "A1", &[]string{"title", "A", "B", "C"}),
		book.SetSheetCol("Sheet1", "B1", &[]string{"creator", "Both"}),
		book.MergeCell("Sheet1", "B2", "B3")))

	saved, err := book.WriteToBuffer()
	testbed.OK(t, err)

	var creators []string
	for _, fields := range fieldsOf(t, saved.Bytes()) {
		creators = append(creators, fields.First("creator").Value)
	}
	testbed.Equal(t, "creators", creators, []string{"Both", "Both", ""})
}

func TestEveryCodeAndLabelHeadsItsOwnField(t *testing.T) {
	for _, field := range profile.ItemFields().All() {
		for _, heading := range append(slices.Collect(maps.Values(field.Labels)), field.Code) {
			testbed.Equal(t, heading, fieldsOf(t, []byte(heading+"\nx")), []record.Fields{{field.Code: {{Value: "x"}}}})
		}
	}
}

func TestWhatCannotBeReadWithCertaintyIsRefusedWithItsCause(t *testing.T) {
	var bomb bytes.Buffer

	files := zip.NewWriter(&bomb)
	_, err := files.CreateRaw(&zip.FileHeader{Name: "xl/sharedStrings.xml", UncompressedSize64: sheet.MaxUnpackedBytes + 1})
	testbed.OK(t, errors.Join(err, files.Close()))

	for says, saved := range map[string]string{
		"is empty":                  "",
		"no row names a column":     "a,b\n1,2\n",
		"row 2: cell 2 opens a":     "id,title\n1,\"Open\n2,\"Next\"\n",
		"row 3: it has more cells":  "id,title\n1,A\n2,B, C\n",
		"encoding cannot be told":   encoded(t, charmap.Windows1251, "title\nЛенинградская область\n"),
		"line 3 is not UTF-8":       "title\nPlànol de la col·lecció\nPl\xe0nol\n",
		"more than 100000 bytes":    "title\n" + strings.Repeat("x", sheet.MaxCellBytes+1),
		"more than 250000 rows":     "title\n" + strings.Repeat("x\n", ingest.MaxEntries+1),
		"more than 2000 columns":    "title" + strings.Repeat(",", sheet.MaxColumns),
		"unpacks to more than":      bomb.String(),
		"workbook cannot be read":   "PK\x03\x04 cut short",
		"old or password-protected": "\xd0\xcf\x11\xe0",
	} {
		_, err := sheet.Read([]byte(saved), sheet.Options{})
		if _, ok := errors.AsType[*ingest.UnreadableError](err); !ok || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestSeededMutationsGiveEntriesOrACause(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))

	for range 3000 {
		data := []byte(clean)
		for range 1 + random.IntN(5) {
			data = slices.Insert(data, random.IntN(len(data)), "\",;\t|\n\r\\<>[\x00\xe0 "[random.IntN(14)])
		}

		if read, err := sheet.Read(data, sheet.Options{}); err == nil && len(slices.Collect(read.All)) != read.Count {
			t.Fatalf("%q loses rows", data)
		} else if _, ok := errors.AsType[*ingest.UnreadableError](err); err != nil && !ok {
			t.Fatalf("%q: %v", data, err)
		}
	}
}
