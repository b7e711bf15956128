package xmlrecords

import (
	"slices"

	"platen/ingest"
	"platen/ingest/textfile"
	"platen/preservation/michael"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// IsMICHAEL reports whether a document is in Platen's binding of MICHAEL.
func IsMICHAEL(root *textfile.Node) bool { return root.XMLName.Space == michael.Namespace }

// MICHAEL returns the records of a document, and each of their relations once.
func MICHAEL(root *textfile.Node) ([]record.Record, []record.Relation, error) {
	nodes := []*textfile.Node{root}
	if root.XMLName.Local == "records" {
		nodes = root.Children
	}

	var (
		records   []record.Record
		relations []record.Relation
	)

	for i, n := range nodes {
		entity := profile.EntityOf(record.Type(n.XMLName.Local))
		if entity == nil {
			return nil, nil, ingest.Unreadable(0, "element %d, <%s>, is not a type of MICHAEL record", i+1, n.XMLName.Local)
		}

		r := readRecord(entity, n)
		records = append(records, r)

		for _, child := range n.Children {
			if relation := readRelation(r.ID, child); child.XMLName.Local == "relation" && !slices.Contains(relations, relation) {
				relations = append(relations, relation)
			}
		}
	}

	return records, relations, nil
}

// readRecord keeps an element that the entity lacks, so that saving the record reports it.
func readRecord(entity *profile.Entity, n *textfile.Node) record.Record {
	r := record.Record{Type: entity.Type, Fields: record.Fields{}, Groups: record.Groups{}}

	for _, section := range n.Children {
		name, into := section.XMLName.Local, r.Fields
		if name == "relation" {
			continue
		}

		if !slices.ContainsFunc(entity.Sections, func(s *profile.Section) bool { return s.Name == name && !s.Group }) {
			into = record.Fields{}
			r.Groups[name] = append(r.Groups[name], into)
		}

		for _, element := range section.Children {
			code := element.XMLName.Local
			into[code] = append(into[code], record.Value{Value: element.Text, Lang: element.Attr("lang"), URI: element.Attr("uri")})
		}
	}

	r.Fields = r.Fields.Tidy()
	r.Groups = r.Groups.Tidy()
	r.ID = r.Fields.First("identifier").Value

	return r
}

func readRelation(id string, n *textfile.Node) record.Relation {
	relation := record.Relation{From: id, To: n.Attr("ref"), Role: n.Attr("role")}
	if n.Attr("direction") == "in" {
		relation.From = relation.To
		relation.To = id
	}

	for _, description := range n.Children {
		relation.Description += description.Text
	}

	return relation
}
