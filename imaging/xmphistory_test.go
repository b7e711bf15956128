package imaging_test

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"platen/imaging"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
)

// steps has a step in each of the three forms that RDF allows.
const steps = `<rdf:li ev:action="created" ev:when="2019-05-04T10:20:30.25+02:00" ev:softwareAgent="Capture 7"/>
<rdf:li rdf:parseType="Resource">
  <ev:action>converted</ev:action> <ev:parameters>
    from RAW &amp; on</ev:parameters> <ev:when>2019-06</ev:when>
</rdf:li>
<rdf:li><rdf:Description ev:action="saved" ev:when="2019-07-01T10:20:30+02"><ev:changed>/</ev:changed></rdf:Description></rdf:li>`

var wantSteps = []imaging.HistoryStep{
	{Action: "created", When: "2019-05-04T10:20:30+02:00", Software: "Capture 7"},
	{Action: "converted", When: "2019-06", Parameters: "from RAW & on"},
	{Action: "saved", When: "2019-07-01", Changed: "/"},
}

func history(steps string) string { return "<mm:History><rdf:Seq>" + steps + "</rdf:Seq></mm:History>" }

func TestHistoryIsFoundInEveryContainer(t *testing.T) {
	ingredient := `<mm:Pantry><rdf:Bag><rdf:li rdf:parseType="Resource">` + history(`<rdf:li ev:action="other"/>`) + `</rdf:li></rdf:Bag></mm:Pantry>`
	packet := sp.XMP(ingredient + history(steps))
	padded := sp.XMP("<mm:Padding>" + strings.Repeat("x", 1<<20) + "</mm:Padding>" + history(steps))

	const id = "0123456789ABCDEF0123456789ABCDEF"

	portion := func(id string, from, to int) []byte {
		head, _ := binary.Append([]byte("http://ns.adobe.com/xmp/extension/\x00"+id), binary.BigEndian, []uint32{uint32(len(packet)), uint32(from)})

		return sp.Segment(0xe1, append(head, packet[from:to]...))
	}
	standard := func(packet []byte) []byte {
		return sp.Segment(0xe1, slices.Concat([]byte("http://ns.adobe.com/xap/1.0/\x00"), packet))
	}
	stale := portion(strings.Repeat("0", 32), 0, 9)
	pointer := sp.XMP(`<HasExtendedXMP xmlns="http://ns.adobe.com/xmp/note/">` + id + `</HasExtendedXMP>`)

	for name, file := range map[string][]byte{
		"TIFF":                   tiffWith(sp.Tags{700: sp.Bytes(packet)}),
		"TIFF with a long XMP":   tiffWith(sp.Tags{700: sp.Bytes(padded)}),
		"JPEG":                   sp.JPEG(card, 80, standard(packet)),
		"JPEG with extended XMP": sp.JPEG(card, 80, standard(pointer), portion(id, 300, len(packet)), stale, portion(id, 0, 300)),
		"PNG":                    sp.PNG(card, sp.Chunk("iTXt", slices.Concat([]byte("XML:com.adobe.xmp\x00\x00\x00\x00\x00"), packet))),
		"JP2":                    sp.JP2Headers(30, 20, nil, sp.Box("xml ", packet)),
		"PDF": sp.PDFOf("<</Type/Catalog/Pages 2 0 R/Metadata 4 0 R>>", "<</Type/Pages/Kids[3 0 R]/Count 1>>",
			"<</Type/Page/Parent 2 0 R/MediaBox[0 0 30 20]>>", fmt.Sprintf("<</Length %d>>\nstream\n%s\nendstream", len(padded), padded)),
	} {
		testbed.Equal(t, name, mustInspect(t, file, "scan").History, wantSteps)
	}
}

func TestWhatIsLeftOutOfAHistoryIsSaid(t *testing.T) {
	long := mustInspect(t, tiffWith(sp.Tags{700: sp.Bytes(sp.XMP(history(strings.Repeat(steps, 50))))}), "scan")
	testbed.Equal(t, "kept and omitted", []int{len(long.History), long.HistoryOmitted}, []int{imaging.MaxHistory, 150 - imaging.MaxHistory})

	cut := mustInspect(t, tiffWith(sp.Tags{700: sp.Bytes(sp.XMP(strings.Repeat(" ", 4<<20) + history(steps)))}), "scan")
	testbed.Equal(t, "warning", cut.Warnings[0].Code, "long-xmp")
}
