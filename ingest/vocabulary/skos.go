package vocabulary

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/textfile"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// skosReader gathers the statements of an RDF/XML document by subject.
type skosReader struct {
	base  *url.URL
	terms map[string]*record.Term
	order []string
	err   error
}

// readSKOS returns the resources that have a skos:prefLabel, other than schemes.
func readSKOS(data []byte) ([]record.Term, error) {
	root, err := textfile.ParseXML(data)
	if err != nil {
		return nil, err
	}

	r := skosReader{terms: map[string]*record.Term{}}
	if r.base, err = url.Parse(root.Attr("base")); err != nil {
		return nil, ingest.Unreadable(0, "xml:base is not an address")
	}

	r.node(root, "")

	var terms []record.Term

	for _, uri := range r.order {
		if term := r.terms[uri]; len(term.Labels) > 0 {
			if _, ok := profile.URI(uri); !ok || profile.CheckLine("uri", uri) != nil {
				return nil, ingest.Unreadable(0, "the term %q has no full address; give the document an xml:base", term.Labels[0].Value)
			}
			terms = append(terms, *term)
		}
	}

	return terms, r.err
}

func (r *skosReader) resolve(reference string) string {
	if parsed, err := url.Parse(reference); err == nil && reference != "" && !parsed.IsAbs() && r.base.IsAbs() {
		return r.base.ResolveReference(parsed).String()
	}

	return reference
}

func (r *skosReader) subject(n *textfile.Node) string {
	if id := n.Attr("ID"); id != "" {
		return r.resolve("#" + id)
	}

	return r.resolve(n.Attr("about"))
}

func (r *skosReader) node(n *textfile.Node, lang string) {
	lang = cmp.Or(n.Attr("lang"), lang)

	isScheme := n.XMLName.Local == "ConceptScheme" || slices.ContainsFunc(n.Children, func(child *textfile.Node) bool {
		return child.XMLName.Local == "type" && strings.HasSuffix(child.Attr("resource"), "#ConceptScheme")
	})

	if uri := r.subject(n); uri != "" && !isScheme {
		if r.terms[uri] == nil {
			r.terms[uri], r.order = &record.Term{URI: uri}, append(r.order, uri)
		}

		for _, child := range n.Children {
			r.statement(r.terms[uri], child, lang)
		}
	}

	for _, child := range n.Children {
		r.node(child, lang)
	}
}

func (r *skosReader) statement(term *record.Term, n *textfile.Node, lang string) {
	name := strings.ToLower(n.XMLName.Local)

	// Only SKOS's own label names a term, and only rdf:about identifies it.
	property := properties[name]
	if property == "uri" || (property == "label" && name != "preflabel") {
		return
	}

	v := record.Value{Value: cmp.Or(r.resolve(n.Attr("resource")), n.Text), Lang: profile.LanguageTag(cmp.Or(n.Attr("lang"), lang))}
	if len(n.Children) > 0 && (property == "broader" || property == "match") {
		v.Value = r.subject(n.Children[0])
	}

	if err := set(term, property, v); err != nil && r.err == nil {
		r.err = ingest.Unreadable(0, "%s: %v", term.URI, err)
	}
}
