package imaging

import (
	"bytes"
	"cmp"
	"encoding/xml"
)

// maxXMP bounds how much of a packet is read. The properties that matter come
// first; what makes packets large is edit history and thumbnails.
const maxXMP = 256 << 10

const (
	nsMeta   = "adobe:ns:meta/"
	nsRDF    = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	nsTIFF   = "http://ns.adobe.com/tiff/1.0/"
	nsExif   = "http://ns.adobe.com/exif/1.0/"
	nsXMP    = "http://ns.adobe.com/xap/1.0/"
	nsPDFAID = "http://www.aiim.org/pdfa/ns/id/"
)

// xmpProperties holds the first value of each top-level property of a packet.
type xmpProperties map[xml.Name]Text

// parseXMP reads as much of a packet as is well formed. Properties inside
// structures are left out: they describe other documents, such as the
// ingredients of a montage.
func parseXMP(packet []byte) xmpProperties {
	properties := xmpProperties{}

	decoder := xml.NewDecoder(bytes.NewReader(bytes.ToValidUTF8(packet, []byte("\uFFFD"))))
	decoder.Strict = false

	var open []xml.Name // the open elements that are properties, not RDF syntax

	for {
		token, err := decoder.Token()
		if err != nil {
			return properties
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

func (p xmpProperties) keep(name xml.Name, value []byte) {
	if p[name] == "" {
		p[name] = headerText(value)
	}
}

func (p xmpProperties) get(space, local string) Text { return p[xml.Name{Space: space, Local: local}] }

func (p xmpProperties) capture() Capture {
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
