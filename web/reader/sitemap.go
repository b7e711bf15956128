package reader

import (
	"net/http"
	"net/url"
	"time"

	"platen/internal/xmltree"
	"platen/preservation/schemaorg"
	"platen/web/ui"
	"platen/workflow"
)

const (
	sitemapNamespace = "http://www.sitemaps.org/schemas/sitemap/0.9"

	// itemsPerSitemap leaves room for the records under the protocol's limit of 50,000.
	itemsPerSitemap = 25_000
)

func robots(r *ui.Request) error {
	base, _ := url.Parse(string(r.Service.URLs))
	r.Gin.String(http.StatusOK, "User-agent: *\nDisallow: %[1]s/staff\nDisallow: %[1]s/api/\nDisallow: %[1]s/search\nSitemap: %[2]s/sitemap.xml\n",
		base.EscapedPath(), base)

	return nil
}

// sitemap lists every public page, or if they are too many for one file, the files that do.
func sitemap(r *ui.Request) error {
	after, isPart := r.Gin.GetQuery("after")
	if !isPart {
		starts, err := r.Service.Public().ItemStretches(r, itemsPerSitemap)
		if err != nil {
			return err
		}

		if len(starts) > 1 {
			return writeData(r.Gin, xmlType, schemaorg.Thing{}, sitemapIndex(r.Service.URLs, starts))
		}
	}

	query := workflow.HeaderQuery{List: workflow.AllItems, Served: true, After: r.Text("after"), Limit: itemsPerSitemap}

	items, err := r.Service.Public().Harvest(r, workflow.HarvestQuery{HeaderQuery: query, HeadersOnly: true})
	if err != nil {
		return err
	}

	pages := xmltree.New("urlset").Set("xmlns", sitemapNamespace)

	if after == "" {
		records, err := r.Service.Public().PublicRecords(r)
		if err != nil {
			return err
		}

		pages.Add(xmltree.New("url", xmltree.Text("loc", string(r.Service.URLs)+"/")))

		for _, header := range records {
			pages.Add(sitemapEntry(r.Service.URLs.Record(header.ID), header))
		}
	}

	for _, item := range items.Entries {
		pages.Add(sitemapEntry(r.Service.URLs.Item(item.ID), item.Header))
	}

	return writeData(r.Gin, xmlType, schemaorg.Thing{}, pages)
}

func sitemapIndex(urls workflow.URLs, starts []string) *xmltree.Element {
	index := xmltree.New("sitemapindex").Set("xmlns", sitemapNamespace)
	for _, after := range starts {
		index.Add(xmltree.New("sitemap", xmltree.Text("loc", string(urls)+"/sitemap.xml?after="+after)))
	}

	return index
}

func sitemapEntry(address string, h workflow.Header) *xmltree.Element {
	return xmltree.New("url", xmltree.Text("loc", address), xmltree.Text("lastmod", h.Datestamp.Time().Format(time.RFC3339)))
}
