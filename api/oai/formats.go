package oai

import (
	"slices"

	"platen/internal/xmltree"
	"platen/preservation/dublincore"
	"platen/preservation/edm"
	"platen/preservation/mets"
	"platen/preservation/michael"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

// format is one way in which an endpoint gives its records.
type format struct {
	prefix, namespace, schema string

	list   workflow.HarvestList
	encode func(workflow.Harvested) (*xmltree.Element, error)
}

func itemFormats() []format {
	as := func(f workflow.Format) func(workflow.Harvested) (*xmltree.Element, error) {
		return func(h workflow.Harvested) (*xmltree.Element, error) { return workflow.EncodeItem(h.Item, f) }
	}

	return []format{
		{"oai_dc", dublincore.SimpleNamespace, dublincore.SimpleSchema, workflow.AllItems, as(workflow.DC)},
		{"oai_qdc", dublincore.QualifiedNamespace, dublincore.QualifiedSchema, workflow.AllItems, as(workflow.QDC)},
		{"edm", edm.RDFNamespace, edm.Schema, workflow.EuropeanaItems, as(workflow.EDM)},
		{"ese", edm.ESENamespace, edm.ESESchema, workflow.EuropeanaItems, as(workflow.ESE)},
		{"mets", mets.Namespace, mets.Schema, workflow.AllItems, as(workflow.METS)},
	}
}

func recordFormats(of record.Type, base workflow.URLs) []format {
	as := func(encode func(record.Entry) *xmltree.Element) func(workflow.Harvested) (*xmltree.Element, error) {
		return func(h workflow.Harvested) (*xmltree.Element, error) { return encode(*h.Record), nil }
	}

	return []format{
		{"oai_dc", dublincore.SimpleNamespace, dublincore.SimpleSchema, workflow.HarvestList(of), as(michael.DublinCore)},
		{"michael", michael.Namespace, base.MICHAELSchema(), workflow.HarvestList(of), as(michael.Encode)},
	}
}

func (e *endpoint) format(prefix string) (format, error) {
	at := slices.IndexFunc(e.formats, func(f format) bool { return f.prefix == prefix })
	if at >= 0 {
		return e.formats[at], nil
	}

	prefixes := make([]string, len(e.formats))
	for i, f := range e.formats {
		prefixes[i] = f.prefix
	}

	return format{}, refuse(cannotDisseminateFormat, "There is no format %.50q here; choose %s.", prefix, profile.Or(prefixes))
}

// located names the schema on a record's root, as the protocol asks.
func located(root *xmltree.Element, namespace, schema string) *xmltree.Element {
	if root.Attr("xsi:schemaLocation") != "" {
		return root
	}

	return root.Set("xmlns:xsi", xmltree.SchemaInstance).Set("xsi:schemaLocation", namespace+" "+schema)
}
