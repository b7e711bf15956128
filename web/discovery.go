package web

import (
	"encoding/json"
	"mime"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"
	"github.com/gin-gonic/gin"

	"platen/internal/xmltree"
	"platen/preservation/catalog"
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

const (
	sitemapNamespace = "http://www.sitemaps.org/schemas/sitemap/0.9"

	// itemsPerSitemap leaves room for the records under the protocol's limit of 50,000.
	itemsPerSitemap = 25_000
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
	c.Header("Vary", "Accept")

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

func (s *site) robots(c *gin.Context) (none templ.Component, _ error) {
	base, _ := url.Parse(string(s.service.URLs))
	c.String(http.StatusOK, "User-agent: *\nDisallow: %[1]s/staff\nDisallow: %[1]s/api/\nSitemap: %[2]s/sitemap.xml\n", base.EscapedPath(), base)

	return none, nil
}

// sitemap lists every public page, or if they are too many for one file, the files that do.
func (s *site) sitemap(c *gin.Context) (none templ.Component, _ error) {
	after, isPart := c.GetQuery("after")
	if !isPart {
		starts, err := s.public.ItemStretches(c.Request.Context(), itemsPerSitemap)
		if err != nil {
			return nil, err
		} else if len(starts) > 1 {
			return none, writeData(c, xmlType, schemaorg.Thing{}, s.sitemapIndex(starts))
		}
	}

	query := catalog.HeaderQuery{List: catalog.AllItems, Served: true, After: after, Limit: itemsPerSitemap}

	items, err := s.public.Harvest(c.Request.Context(), workflow.HarvestQuery{HeaderQuery: query, HeadersOnly: true})
	if err != nil {
		return nil, err
	}

	pages := xmltree.New("urlset").Set("xmlns", sitemapNamespace)

	if after == "" {
		records, err := s.public.PublicRecords(c.Request.Context())
		if err != nil {
			return nil, err
		}

		pages.Add(xmltree.New("url", xmltree.Text("loc", string(s.service.URLs)+"/")))

		for _, r := range records {
			pages.Add(sitemapEntry(s.service.URLs.Record(r.ID), r))
		}
	}

	for _, item := range items.Entries {
		pages.Add(sitemapEntry(s.service.URLs.Item(item.ID), item.Header))
	}

	return none, writeData(c, xmlType, schemaorg.Thing{}, pages)
}

func (s *site) sitemapIndex(starts []string) *xmltree.Element {
	index := xmltree.New("sitemapindex").Set("xmlns", sitemapNamespace)
	for _, after := range starts {
		index.Add(xmltree.New("sitemap", xmltree.Text("loc", string(s.service.URLs)+"/sitemap.xml?after="+after)))
	}

	return index
}

func sitemapEntry(address string, h catalog.Header) *xmltree.Element {
	return xmltree.New("url", xmltree.Text("loc", address), xmltree.Text("lastmod", h.Datestamp.Time().Format(time.RFC3339)))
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
