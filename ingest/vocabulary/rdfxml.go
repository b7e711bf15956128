package vocabulary

import (
	"cmp"
	"net/url"

	"platen/ingest"
	"platen/ingest/textfile"
	"platen/preservation/profile"
	"platen/preservation/record"
)

func readRDFXML(data []byte) ([]record.Term, error) {
	root, err := textfile.ParseXML(data)
	if err != nil {
		return nil, err
	}

	g := newGraph()
	g.base, err = url.Parse(root.Attr("base"))
	if err != nil {
		return nil, ingest.Unreadable(0, "xml:base is not an address")
	}
	g.addNode(root, "")

	return g.finish()
}

func (g *graph) subjectOf(n *textfile.Node) string {
	if id := n.Attr("ID"); id != "" {
		return g.resolve("#" + id)
	}

	return g.resolve(n.Attr("about"))
}

func (g *graph) addNode(n *textfile.Node, lang string) {
	subject, lang := g.subjectOf(n), cmp.Or(n.Attr("lang"), lang)
	g.say(subject, "type", record.Value{Value: n.XMLName.Local})

	for _, child := range n.Children {
		object := record.Value{Value: cmp.Or(g.resolve(child.Attr("resource")), child.Text), Lang: profile.LanguageTag(cmp.Or(child.Attr("lang"), lang))}
		if len(child.Children) > 0 {
			object.Value = g.subjectOf(child.Children[0])
		}

		g.say(subject, child.XMLName.Local, object)
		g.addNode(child, lang)
	}
}
