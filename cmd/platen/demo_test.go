package main

import (
	"bytes"
	"os"
	"testing"

	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestTheDemoPrintsWorkingAddressesAndInstallsOnce(t *testing.T) {
	t.Parallel()

	c := backend.Local(t)

	for range 2 {
		s := startServer(t, c, "--demo")

		for label, root := range map[string]string{"MICHAEL": "<digital-collection", "Qualified DC": "<oai_qdc:", "EDM": "<rdf:RDF"} {
			if export := s.get(s.printed(label + ` +(http\S+)`)); !bytes.Contains(export, []byte(root)) || !bytes.Contains(export, []byte("Sample")) {
				t.Errorf("%s: %s", label, export)
			}
		}

		testbed.Equal(t, "items", len(s.items()), 4)
		testbed.Equal(t, "exit status", s.stop(os.Interrupt), exitDone)
	}
}

func TestTheDemoKeepsOutOfARealCatalogue(t *testing.T) {
	t.Parallel()

	c := backend.Local(t)
	startServer(t, c).addCollection()

	platen(t, "serve", "--demo", "--data", c.Data, "--listen", c.Listen).want(exitFailed, "holds real ones")
}

// deliverAMixedBox returns a batch whose receipt has a line of every kind.
func (s *server) deliverAMixedBox(collection string) string {
	s.tb.Helper()

	files := map[string][]byte{
		"<b>cut.tif": sp.Scan(1)[:900], "Plànol de la vila.tif": sp.Scan(2), "Thumbs.db": {1}, "atlas/notes.txt": []byte("Foxed"),
		"atlas/0001.tif": sp.Scan(3), "atlas/0002.tif": sp.Scan(3), "atlas/0003.tif": sp.Scan(4), "atlas/0005.tif": sp.Scan(5),
		"MD5SUMS":      []byte(md5Line(sp.Scan(3), "atlas/0001.tif") + md5Line(sp.Scan(6), "atlas/0003.tif") + md5Line(sp.Scan(7), "absent.tif")),
		"metadata.csv": []byte("localId,title,box colour\natlas,Atlas of the coast,Green\n"),
	}

	return s.platen("upload", writeFolder(s.tb, files), "--collection", collection, "--producer", "North Studio", "--wait", "--json").
		want(exitFailed).report().Batch
}
