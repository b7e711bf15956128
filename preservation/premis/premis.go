// Package premis encodes an item's objects, events, agents and rights as PREMIS 3.
// Values go in and XML comes out; it looks nothing up.
package premis

import (
	"platen/internal/xmltree"
	"platen/preservation/record"
)

// The namespace and schema of PREMIS 3, and the namespace of what it has no element for.
const (
	Namespace          = "http://www.loc.gov/premis/v3"
	Schema             = "http://www.loc.gov/standards/premis/v3/premis-v3-0.xsd"
	ExtensionNamespace = "urn:platen:premis:1.0"
)

// encoder gathers the agents while the rest is written, so that each is stated once.
type encoder struct {
	*record.Holding

	files map[string]*record.File
	kept  map[string]bool // the ids of masters and attachments

	agents []*xmltree.Element
	named  map[string]bool
}

// Encode returns the PREMIS of an item. The same holding gives the same document.
func Encode(h *record.Holding) *xmltree.Element {
	return xmltree.New("premis", xmltree.Later(func(add func(...*xmltree.Element)) { encode(h, add) })).
		Set("xmlns", Namespace).Set("xmlns:platen", ExtensionNamespace).Set("xmlns:xsi", xmltree.SchemaInstance).
		Set("xsi:schemaLocation", Namespace+" "+Schema).Set("version", "3.0")
}

func encode(h *record.Holding, add func(...*xmltree.Element)) {
	e := &encoder{Holding: h, files: map[string]*record.File{}, kept: map[string]bool{}, named: map[string]bool{}}

	for _, f := range h.Files {
		e.files[f.ID] = f
		e.kept[f.ID] = true
	}

	for _, a := range h.Attachments {
		e.kept[a.ID] = true
	}

	e.objects(add)
	add(e.captures()...)

	for i := range h.Events {
		add(e.events(&h.Events[i])...)
	}

	rights := e.rights()

	add(e.agents...)
	add(rights)
}

// id identifies an object, an event, an agent or a statement of rights.
type id struct{ kind, value string }

func local(value string) id { return id{"local", value} }

// as returns the identifier in one of PREMIS's many elements of this shape.
func (i id) as(name string) *xmltree.Element {
	return xmltree.New(name, xmltree.Text(name+"Type", i.kind), xmltree.Text(name+"Value", i.value))
}

func (e *encoder) itemID() id { return id{"URN", e.Item.Subject().URN()} }

// partID identifies something that exists only within the item.
func (e *encoder) partID(name string) id { return local(e.Item.ID + "/" + name) }
