package app

import (
	"encoding/xml"
	"strings"
	"testing"

	"platen/internal/config"
	"platen/internal/testbed/backend"
)

// OAIPrefix starts the OAI identifier of each item and record.
const OAIPrefix = "oai:digital.example.org:"

// OAIHeader is a record's header.
type OAIHeader struct {
	Status     string `xml:"status,attr"`
	Identifier string `xml:"identifier"`
	Datestamp  string `xml:"datestamp"`
	Set        string `xml:"setSpec"`
}

// OAIPage is a response as a harvester reads it.
type OAIPage struct {
	Answer `xml:"-"`

	Date  string `xml:"responseDate"`
	Error struct {
		Code string `xml:"code,attr"`
	} `xml:"error"`
	Result struct {
		Headers []OAIHeader `xml:"header"`
		Records []OAIHeader `xml:"record>header"`
		Token   *struct {
			Text   string `xml:",chardata"`
			Size   int    `xml:"completeListSize,attr"`
			Cursor int    `xml:"cursor,attr"`
		} `xml:"resumptionToken"`
	} `xml:",any"`
	Request string `xml:"request"`
}

// Headers returns the headers, whichever verb listed them.
func (o OAIPage) Headers() []OAIHeader { return append(o.Result.Headers, o.Result.Records...) }

// OAI sends a query such as "?verb=Identify" or "/michael/project?verb=Identify", with no token.
func (p *Server) OAI(query string) (page OAIPage) {
	p.T.Helper()

	page.Answer = p.WithToken("").Call("GET //oai"+query, nil).Want(200)
	if err := xml.Unmarshal(page.Body, &page); err != nil {
		p.T.Fatalf("%s: %v\n%s", query, err, page.Body)
	}

	return page
}

// Harvest follows a list to its end.
func (p *Server) Harvest(endpoint, verb, arguments string) (pages []OAIPage) {
	p.T.Helper()

	for {
		page := p.OAI(endpoint + "?verb=" + verb + arguments)
		if pages = append(pages, page); page.Result.Token == nil || page.Result.Token.Text == "" {
			return pages
		}
		arguments = "&resumptionToken=" + page.Result.Token.Text
	}
}

// Listed returns the paths of the items in a list, with "-" before each deleted one.
func (p *Server) Listed(arguments string) (items []string) {
	p.T.Helper()

	for _, page := range p.Harvest("", "ListIdentifiers", "&metadataPrefix="+arguments) {
		for _, h := range page.Headers() {
			items = append(items, map[string]string{"deleted": "-"}[h.Status]+"/items/"+strings.TrimPrefix(h.Identifier, OAIPrefix))
		}
	}

	return items
}

// EachInPagesOfTwo is [Each] with two records to a page of OAI-PMH.
func EachInPagesOfTwo(t *testing.T, test func(p *Server)) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		c.OAIPageSize = 2
		test(Start(t, c, nil))
	})
}
