// Package xmlrecords reads Dublin Core XML and Platen's MICHAEL XML.
package xmlrecords

import (
	"regexp"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/textfile"
	"platen/preservation/dublincore"
	"platen/preservation/profile"
	"platen/preservation/record"
)

var ownPage = regexp.MustCompile(`/items/([0-9a-z]{26})$`)

func isDublinCore(n *textfile.Node) bool {
	return n.XMLName.Space == dublincore.Namespace || n.XMLName.Space == dublincore.TermsNamespace
}

// DublinCore returns an entry for each element of a document that holds Dublin
// Core elements, simple or qualified. An OAI-PMH record's identifier is its local id.
func DublinCore(root *textfile.Node) *ingest.Entries {
	var entries []ingest.Entry

	result := &ingest.Entries{}

	var localID string

	root.Walk(func(n *textfile.Node) bool {
		if n.XMLName.Local == "header" {
			for _, child := range n.Children {
				if child.XMLName.Local == "identifier" {
					localID = strings.TrimSpace(child.Text)
				}
			}
		}

		if !slices.ContainsFunc(n.Children, func(child *textfile.Node) bool { return isDublinCore(child) && len(child.Children) == 0 }) {
			return true
		}

		entry := ingest.Entry{Row: len(entries) + 1, LocalID: localID, Fields: record.Fields{}}

		for _, child := range n.Children {
			if name := child.XMLName.Local; !addElement(&entry, child) && !slices.Contains(result.Unmapped, name) {
				result.Unmapped = append(result.Unmapped, name)
			}
		}

		entry.Fields = entry.Fields.Tidy()
		localID = ""
		entries = append(entries, entry)

		return false
	})

	result.Count = len(entries)
	result.All = slices.Values(entries)

	return result
}

func addElement(entry *ingest.Entry, n *textfile.Node) bool {
	field := profile.ItemFields().Get(n.XMLName.Local)
	if field == nil || !isDublinCore(n) || len(n.Children) > 0 {
		return false
	}

	code, v := field.Code, record.Value{Value: strings.TrimSpace(n.Text), Lang: n.Attr("lang"), URI: n.Attr("resource")}

	if m := ownPage.FindStringSubmatch(v.Value); m != nil && code == "identifier" && entry.ID == "" {
		entry.ID = m[1]
	}

	if _, isURL := profile.WebURL(v.Text()); isURL && field.Element == "rights" && profile.ReadRights(v).URI() != "" {
		code = "europeanaRights"
	}

	// Platen's own exports put the preservation fields behind their labels.
	for _, labelled := range profile.ItemFields().All() {
		for _, lang := range profile.Languages() {
			if labelled.Labelled && labelled.Element == field.Element {
				if rest, found := strings.CutPrefix(v.Value, labelled.Label(lang)+": "); found {
					code = labelled.Code
					v.Value = rest
				}
			}
		}
	}
	entry.Fields[code] = append(entry.Fields[code], v)

	return true
}
