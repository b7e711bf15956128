package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestALibrarianImportsEditsUndoesAndExports(t *testing.T) {
	t.Parallel()

	s := startServer(t, backend.Local(t))
	s.addCollection()

	dir := writeFolder(t, map[string][]byte{
		"maps.csv":    []byte("Fitxer;T\xedtol;Signatura;Data\r\na.tif;El pl\xe0nol;M-1;03/04/1921\r\n"),
		"broken.csv":  []byte("title,subject\n\"open,x\n"),
		"places.csv":  []byte("label,lat,long\nVic,41.93,2.25\n"),
		"photos.yaml": []byte("name: photos\nfields: [title]\n"),
	})
	in := func(name string) string { return filepath.Join(dir, name) }
	onMaps := func(args ...string) result { return s.platen(append(args, "--collection", "maps")...) }

	onMaps("import", in("maps.csv"), "--dry-run").
		want(exitDone, "Row 2: create a", `title: "El plànol"`, "Not imported: Signatura", "row 2, column Data", "Nothing was written")
	onMaps("import", in("maps.csv"), "--json", "--map", "Data=").want(exitDone, `"created":1,"updated":0,"unchanged":0`, `"problems":[]`)
	onMaps("import", in("broken.csv"), "--json").want(exitFailed, `"created":0`, `"row":2,"column":""`, "opens a quote")
	s.platen("import", in("maps.csv")).want(exitMisused)

	onMaps("edit", "--set", "subject=A").want(exitMisused)
	edited := onMaps("edit", "--missing", "subject", "--set", "subject=A", "--set", "subject=B", "--fix").want(exitDone, "1 updated")

	onMaps("export", "--format", "csv", "--out", "-").want(exitDone, `"Plànol, El"`, "A ; B")
	onMaps("export", "--format", "xlsx", "--out", in("out.xlsx")).want(exitDone)
	onMaps("import", in("out.xlsx")).want(exitDone, "0 created, 0 updated, 1 unchanged")

	s.platen("undo", regexp.MustCompile(`platen undo (\w+)`).FindStringSubmatch(edited.stdout)[1]).want(exitDone, "1 updated")
	onMaps("export", "--format", "csv", "--out", "-").want(exitDone, "El plànol")

	onMaps("search", "PLANOL", "--missing", "subject").want(exitDone, "El plànol", "1 item")
	onMaps("propose", "--accept", "digital-type").want(exitDone, "digital-type", "Image")

	s.platen("vocabulary", "load", "places", in("places.csv"), "--field", "spatial").want(exitDone, "Loaded 1 term")
	s.platen("profile", "load", in("photos.yaml")).want(exitDone, "photos")
	s.platen("fetch", s.items()[0].ID, "b1", "--catalogue", "union").want(exitFailed, "catalogue union: not found")
}

func BenchmarkImport(b *testing.B) {
	for _, rows := range []int{10_000, 100_000} {
		var sheet strings.Builder

		sheet.WriteString("localId,title,creator,subject,description,created,type,language,source\n")

		for i := range rows {
			fmt.Fprintf(&sheet, "ms-%d,Plànol número %[1]d de la col·lecció,\"Autor %d, Nom\",Mapes -- Lloc %d ; Tema %d,"+
				"Una descripció de mida corrent del document %[1]d i del seu estat de conservació,[ca. %[5]d],Imatge,cat,Document original: Ms. %[1]d\n",
				i, i%900, i%300, i%50, 1500+i%400)
		}

		path := filepath.Join(b.TempDir(), "sheet.csv")
		testbed.OK(b, os.WriteFile(path, []byte(sheet.String()), 0o600))

		b.Run(fmt.Sprint(rows, " rows"), func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()

				s := startServer(b, backend.Local(b))
				s.addCollection()

				b.StartTimer()
				s.platen("import", path, "--collection", "maps", "--json").want(exitDone, fmt.Sprintf(`"created":%d,`, rows))
				b.ReportMetric(peakMegabytes(b, s.process.Process.Pid), "server-peak-MB")
			}
		})
	}
}
