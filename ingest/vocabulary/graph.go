package vocabulary

import (
	"net/url"
	"strings"

	"platen/ingest"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// graph gathers RDF statements by subject, whatever their syntax.
type graph struct {
	base    *url.URL
	terms   map[string]*record.Term
	schemes map[string]bool
	order   []string
	err     error
}

func newGraph() graph {
	return graph{base: &url.URL{}, terms: map[string]*record.Term{}, schemes: map[string]bool{}}
}

func (g *graph) resolve(reference string) string {
	if parsed, err := url.Parse(reference); err == nil && reference != "" && !parsed.IsAbs() && g.base.IsAbs() {
		return g.base.ResolveReference(parsed).String()
	}

	return reference
}

// say takes one statement. name is the local name of its predicate.
func (g *graph) say(subject, name string, object record.Value) {
	if name == "type" && strings.HasSuffix(object.Value, "ConceptScheme") {
		g.schemes[subject] = true
	}

	// Only SKOS's own label names a term, and only its subject identifies it.
	property := properties[strings.ToLower(name)]
	if subject == "" || property == "" || property == "uri" || (property == "label" && name != "prefLabel") {
		return
	}

	if g.terms[subject] == nil {
		g.terms[subject] = &record.Term{URI: subject}
		g.order = append(g.order, subject)
	}

	if err := set(g.terms[subject], property, object); err != nil && g.err == nil {
		g.err = ingest.Unreadable(0, "%s: %v", subject, err)
	}
}

// finish returns the resources that have a skos:prefLabel, other than schemes.
func (g *graph) finish() (terms []record.Term, _ error) {
	if g.err != nil {
		return nil, g.err
	}

	for _, uri := range g.order {
		term := g.terms[uri]
		if len(term.Labels) == 0 || g.schemes[uri] {
			continue
		}

		if _, ok := profile.URI(uri); !ok || profile.CheckLine("uri", uri) != nil {
			return nil, ingest.Unreadable(0, "the term %q has no full address; give the document a base", term.Labels[0].Value)
		}
		terms = append(terms, *term)
	}

	return terms, nil
}
