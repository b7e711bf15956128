package imaging

import (
	"bytes"
	"cmp"
	"encoding/xml"
)

// maxXMP bounds how much of a packet is read. Most have a few kilobytes, but
// thumbnails and lists of ancestors can stand before the history.
const maxXMP = 4 << 20

const (
	nsMeta   = "adobe:ns:meta/"
	nsRDF    = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	nsTIFF   = "http://ns.adobe.com/tiff/1.0/"
	nsExif   = "http://ns.adobe.com/exif/1.0/"
	nsXMP    = "http://ns.adobe.com/xap/1.0/"
	nsNote   = "http://ns.adobe.com/xmp/note/"
	nsPDFAID = "http://www.aiim.org/pdfa/ns/id/"
)

// xmpProperties holds the first value of each top-level property of a packet, and its history.
type xmpProperties struct {
	values  map[xml.Name]Text
	history xmpHistory
	cut     bool
}

// applyXMP takes from a packet what the rest of the file has left unsaid.
func (t *Technical) applyXMP(xmp *xmpProperties) {
	if t.fill(xmp.capture(), "xmp"); len(t.History) == 0 {
		t.History = xmp.history.steps
		t.HistoryOmitted = xmp.history.omitted
	}

	if xmp.cut {
		t.warn("long-xmp", "Only the first %d MiB of the XMP were read, so some of the file's history may be left out.", maxXMP>>20)
	}
}

// parseXMP reads as much of a packet as is well formed. Properties inside
// structures are left out: they describe other documents, such as the
// ingredients of a montage.
func parseXMP(packet []byte) *xmpProperties {
	properties := &xmpProperties{values: map[xml.Name]Text{}, cut: len(packet) >= maxXMP}

	decoder := xml.NewDecoder(bytes.NewReader(bytes.ToValidUTF8(packet[:min(len(packet), maxXMP)], []byte("\uFFFD"))))
	decoder.Strict = false

	var open []xml.Name // the open elements that are properties, not RDF syntax

	for {
		token, err := decoder.Token()
		if err != nil {
			return properties
		}

		if isHistory(open) {
			properties.history.read(token, open)
		}

		switch token := token.(type) {
		case xml.StartElement:
			if isXMPProperty(token.Name) {
				open = append(open, token.Name)
			} else if len(open) == 0 {
				for _, attr := range token.Attr {
					properties.keep(attr.Name, []byte(attr.Value))
				}
			}
		case xml.EndElement:
			if isXMPProperty(token.Name) && len(open) > 0 {
				open = open[:len(open)-1]
			}
		case xml.CharData:
			if len(open) == 1 {
				properties.keep(open[0], token)
			}
		}
	}
}

func isXMPProperty(name xml.Name) bool { return name.Space != nsRDF && name.Space != nsMeta }

func (p *xmpProperties) keep(name xml.Name, value []byte) {
	if p.values[name] == "" {
		p.values[name] = headerText(value)
	}
}

func (p *xmpProperties) get(space, local string) Text {
	return p.values[xml.Name{Space: space, Local: local}]
}

func (p *xmpProperties) capture() Capture {
	return Capture{
		Make:     p.get(nsTIFF, "Make"),
		Model:    p.get(nsTIFF, "Model"),
		Software: cmp.Or(p.get(nsTIFF, "Software"), p.get(nsXMP, "CreatorTool")),
		Operator: p.get(nsTIFF, "Artist"),
		CaptureTime: cmp.Or(
			headerTime(p.get(nsExif, "DateTimeDigitized")),
			headerTime(p.get(nsXMP, "CreateDate")),
			headerTime(p.get(nsExif, "DateTimeOriginal"))),
	}
}
