package reader

import (
	"encoding/json"
	"strings"

	"github.com/gin-gonic/gin"

	"platen/internal/accept"
	"platen/internal/xmltree"
	"platen/preservation/dublincore"
	"platen/preservation/record"
	"platen/preservation/schemaorg"
	"platen/workflow"
)

// Media types in which an item or a record can be had.
const (
	htmlType   = "text/html"
	jsonLDType = "application/ld+json"
	jsonType   = "application/json"
	rdfType    = "application/rdf+xml"
	xmlType    = "application/xml"
)

// head is what a page says about itself to programs.
type head struct {
	Canonical  string
	DublinCore []dublincore.Statement
	Thing      schemaorg.Thing
	Alternates []alternate
}

type alternate struct{ Type, Title, URL string }

// preferred returns the offer that the Accept header rates highest.
func preferred(c *gin.Context, offers ...string) string {
	c.Writer.Header().Add("Vary", "Accept")

	weights := accept.Parse(c.Request.Header)

	// text/xml is another name for application/xml (RFC 7303).
	weight, named := weights["text/xml"]
	if named {
		weights[xmlType] = max(weights[xmlType], weight)
	}

	return weights.Best(offers...)
}

func writeData(c *gin.Context, mediaType string, thing schemaorg.Thing, document *xmltree.Element) error {
	c.Header("Access-Control-Allow-Origin", "*")

	if mediaType == jsonLDType || mediaType == jsonType {
		c.Header("Content-Type", mediaType)

		return json.NewEncoder(c.Writer).Encode(thing)
	}

	c.Header("Content-Type", mediaType+"; charset=utf-8")

	return document.Write(c.Writer)
}

// metaName returns the name of an element or a term in DC-HTML.
func metaName(s dublincore.Statement) string {
	prefix, name, _ := strings.Cut(s.Field.Term, ":")

	return strings.ToUpper(prefix) + "." + name
}

// itemHead returns the head of an item's page, with its exports as alternates.
func itemHead(d *record.Description, formats []workflow.Format) *head {
	h := &head{Canonical: d.URL, DublinCore: dublincore.Statements(d), Thing: schemaorg.Item(d)}

	for _, format := range formats {
		mediaType := xmlType
		if format == workflow.EDM {
			mediaType = rdfType
		}

		h.Alternates = append(h.Alternates, alternate{mediaType, exportNames[format], d.URL + "/export/" + string(format)})
	}

	if d.ManifestURL != "" {
		h.Alternates = append(h.Alternates, alternate{jsonLDType, "IIIF manifest", d.ManifestURL})
	}

	return h
}
