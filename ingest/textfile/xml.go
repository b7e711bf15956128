package textfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"

	"platen/ingest"
)

var xmlDeclaration = regexp.MustCompile(`^\s*<\?xml[^>]*?(?:encoding=["']([\w-]+)["'][^>]*)?\?>`)

// Node is an element of an XML document.
type Node struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Text     string     `xml:",chardata"`
	Children []*Node    `xml:",any"`
}

// Attr returns the value of an attribute, whatever its namespace.
func (n *Node) Attr(local string) string {
	for _, attr := range n.Attrs {
		if attr.Name.Local == local && attr.Name.Space != "xmlns" {
			return strings.TrimSpace(attr.Value)
		}
	}

	return ""
}

// Walk visits the node and, where visit returns true, its children.
func (n *Node) Walk(visit func(*Node) bool) {
	if visit(n) {
		for _, child := range n.Children {
			child.Walk(visit)
		}
	}
}

// MaxXMLBytes bounds a document, which is held in memory as a tree.
const MaxXMLBytes = 64 << 20

var ownEntity = regexp.MustCompile(`<!ENTITY\s+([\w.-]+)\s+(?:"([^"&%<]{0,200})"|'([^'&%<]{0,200})')\s*>`)

// ParseXML reads a document. It fetches nothing, and of entities it knows only
// XML's own and the short plain ones that the document defines.
func ParseXML(data []byte) (*Node, error) {
	if len(data) > MaxXMLBytes {
		return nil, ingest.Unreadable(0, "an XML file may have %d MiB; split this one", MaxXMLBytes>>20)
	}

	var declared string
	if m := xmlDeclaration.FindSubmatch(data); m != nil {
		declared = string(m[1])
	}

	text, _, err := Decode(data, declared)
	if err != nil {
		return nil, err
	}

	decoder := xml.NewDecoder(strings.NewReader(xmlDeclaration.ReplaceAllString(text, "")))
	decoder.Entity = map[string]string{}
	grown := 0

	for _, m := range ownEntity.FindAllStringSubmatch(text[:min(len(text), 16<<10)], 32) {
		decoder.Entity[m[1]] = m[2] + m[3]

		grown += strings.Count(text, "&"+m[1]+";") * len(m[2]+m[3])
		if grown > MaxXMLBytes {
			return nil, ingest.Unreadable(0, "the XML's entities stand for more than %d MiB", MaxXMLBytes>>20)
		}
	}

	root := &Node{}
	if err := decoder.Decode(root); err != nil {
		return nil, ingest.Unreadable(0, "the XML is not well formed: %v", err)
	}

	if err := decoder.Decode(&Node{}); !errors.Is(err, io.EOF) {
		return nil, ingest.Unreadable(0, "the XML goes on after its root element; save each document as a file of its own")
	}

	return root, nil
}

// IsXML reports whether a file starts as XML does, in any encoding.
func IsXML(data []byte) bool {
	head := bytes.TrimLeft(bytes.ReplaceAll(data[:min(len(data), 1024)], []byte{0}, nil), "\ufeff\ufffd \t\r\n")

	return bytes.HasPrefix(head, []byte("<"))
}
