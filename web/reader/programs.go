package reader

import (
	"encoding/json"
	"mime"
	"strconv"
	"strings"

	"github.com/gin-gonic/gin"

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

// preferred returns the offer that the Accept header rates highest. The first offer wins ties, and is the answer if none is wanted.
func preferred(c *gin.Context, offers ...string) string {
	c.Writer.Header().Add("Vary", "Accept")

	best, bestQuality := offers[0], 0.0

	for _, offer := range offers {
		if quality := qualityOf(offer, c.GetHeader("Accept")); quality > bestQuality {
			best, bestQuality = offer, quality
		}
	}

	return best
}

// qualityOf returns the weight of the most specific range that covers a media type (RFC 9110, 12.5.1).
func qualityOf(offer, accept string) (quality float64) {
	family, _, _ := strings.Cut(offer, "/")
	specificity, closest := map[string]int{"*/*": 1, family + "/*": 2, offer: 3}, 0

	if offer == xmlType {
		specificity["text/xml"] = 3
	}

	for part := range strings.SplitSeq(accept, ",") {
		mediaType, params, err := mime.ParseMediaType(part)
		if err != nil || specificity[mediaType] <= closest {
			continue
		}

		closest = specificity[mediaType]
		if quality, err = strconv.ParseFloat(params["q"], 64); err != nil {
			quality = 1
		}
	}

	return quality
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
