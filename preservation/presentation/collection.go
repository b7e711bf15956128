package presentation

import (
	"bufio"
	"encoding/json"
	"io"
	"iter"
	"slices"

	"platen/preservation/profile"
	"platen/preservation/record"
)

// Collection is all that a IIIF collection is made from, but its members.
type Collection struct {
	Record *record.Record

	URL, PageURL string
	Holder       Provider
	PartOf       []Resource
}

// CollectionEntry names a collection in another document.
func CollectionEntry(url, id string, titles ...record.Value) Resource {
	return Resource{ID: url, Type: "Collection", Label: titleOf(titles, id)}
}

// ManifestEntry names an item in a collection.
func ManifestEntry(url, id string, titles ...record.Value) Resource {
	return Resource{ID: url, Type: "Manifest", Label: titleOf(titles, id)}
}

func (c Collection) described() Described {
	fields := c.Record.Fields

	head := Described{
		Resource: CollectionEntry(c.URL, c.Record.ID, fields["title"]...), Summary: textOf(fields["description"]...),
		RequiredStatement: attribution(slices.Concat([]record.Value{c.Holder.Name}, fields["legal-status"])...),
		Provider:          c.Holder.agent(c.URL), PartOf: c.PartOf,
		SeeAlso: []Resource{{ID: c.PageURL + "/export/michael", Type: "Dataset", Label: neutral("MICHAEL"), Format: "application/xml"}},
	}
	head.Context = Context
	head.Homepage = homepage(c.PageURL, head.Label)

	for _, section := range profile.EntityOf(c.Record.Type).Sections {
		for _, code := range section.Fields {
			if !section.Group {
				head.Metadata = append(head.Metadata, pairsOf(profile.RecordFields().Get(code), fields[code])...)
			}
		}
	}

	return head
}

// Write writes the collection with its members as they come. Version 3 of the API has no pages, so it may be long.
func (c Collection) Write(w io.Writer, members iter.Seq2[Resource, error]) error {
	head, err := json.Marshal(c.described())
	if err != nil {
		return err
	}

	// The buffer keeps the first error of writing, and every later call returns it.
	out := bufio.NewWriterSize(w, 64<<10)
	_, _ = out.Write(head[:len(head)-len("}")])
	_, _ = out.WriteString(`,"items":[`)

	encoder, separator := json.NewEncoder(out), ""

	for member, err := range members {
		if err != nil {
			return err
		}

		_, _ = out.WriteString(separator)
		separator = ","

		if err := encoder.Encode(member); err != nil {
			return err
		}
	}
	_, _ = out.WriteString("]}\n")

	return out.Flush()
}
