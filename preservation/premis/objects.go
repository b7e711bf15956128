package premis

import (
	"cmp"
	"strconv"

	"platen/internal/text"
	"platen/internal/xmltree"
	"platen/preservation/record"
)

// objects adds the item, the representation that its current files make, and every file.
func (e *encoder) objects(add func(...*xmltree.Element)) {
	entity := object("intellectualEntity", e.itemID()).Add(e.properties("physicalCharacteristics")...).
		Add(xmltree.Stated("originalName", e.Item.LocalID))

	representation := object("representation", e.partID("representation")).
		Add(e.properties("producer", "captureDevice", "resolution", "compression", "colorDepth", "changeHistory")...).
		Add(relationship("structural", "represents", e.itemID().as("relatedObjectIdentifier")), relationship("structural", "includes", e.included()...))

	add(entity, representation)

	var waiting []*xmltree.Element

	// What has been added cannot be changed, so a replaced file waits for its successor.
	versions := succession{}
	follow := func(object *xmltree.Element, id, name string, standing record.Standing) {
		waiting = append(waiting, versions.follow(object, id, name, standing))
		if len(versions) == 0 {
			add(waiting...)
			waiting = nil
		}
	}

	for _, f := range e.Files {
		follow(masterObject(f), f.ID, "master "+f.Name, f.Standing)
	}

	for _, a := range e.Attachments {
		characteristics := characteristics(a.SHA256, a.Size).Add(format(a.MIME, "", ""))
		follow(fileObject(a.ID, characteristics, a.Path, a.LogicalPath()), a.ID, "attachment "+a.Name, a.Standing)
	}
	add(waiting...)
}

func object(category string, identifier id) *xmltree.Element {
	return xmltree.New("object", identifier.as("objectIdentifier")).Set("xsi:type", category)
}

// properties states preservation fields in full, each value with where its field comes from.
func (e *encoder) properties(codes ...string) (properties []*xmltree.Element) {
	for _, code := range codes {
		for _, v := range e.Description.Fields[code] {
			source := xmltree.New("platen:field").Set("origin", string(e.Description.Origins[code]))

			properties = append(properties, xmltree.New("significantProperties",
				xmltree.Text("significantPropertiesType", code), xmltree.Text("significantPropertiesValue", v.Text()),
				xmltree.New("significantPropertiesExtension", source)))
		}
	}

	return properties
}

// included lists the current masters, numbered in page order, and the current attachments.
func (e *encoder) included() (related []*xmltree.Element) {
	for _, f := range e.Files {
		if f.Standing == record.Current {
			related = append(related, relatedFile(f.ID).Add(xmltree.Text("relatedObjectSequence", strconv.Itoa(len(related)+1))))
		}
	}

	for _, a := range e.Attachments {
		if a.Standing == record.Current {
			related = append(related, relatedFile(a.ID))
		}
	}

	return related
}

func masterObject(f *record.File) *xmltree.Element {
	t := &f.Technical

	application := xmltree.Group("creatingApplication",
		xmltree.Stated("creatingApplicationName", string(t.Software)), xmltree.Stated("dateCreatedByApplication", string(t.CaptureTime)))

	return fileObject(f.ID, characteristics(f.SHA256, f.Size).Add(format(t.MIME, string(t.FormatVersion), string(t.PRONOM)), application),
		f.Name, f.LogicalPath())
}

func fileObject(fileID string, characteristics *xmltree.Element, name, path string) *xmltree.Element {
	location := id{"relative path", path}.as("contentLocation")

	return object("file", local(fileID)).Add(characteristics, xmltree.Text("originalName", name), xmltree.New("storage", location))
}

func characteristics(sha256 string, size int64) *xmltree.Element {
	return xmltree.New("objectCharacteristics",
		xmltree.New("fixity", xmltree.Text("messageDigestAlgorithm", "SHA-256"), xmltree.Text("messageDigest", sha256)),
		xmltree.Text("size", strconv.FormatInt(size, 10)))
}

func format(mediaType, version, pronom string) *xmltree.Element {
	format := xmltree.New("format",
		xmltree.New("formatDesignation", xmltree.Text("formatName", cmp.Or(mediaType, "unknown")), xmltree.Stated("formatVersion", version)))

	if pronom != "" {
		format.Add(xmltree.New("formatRegistry", xmltree.Text("formatRegistryName", "PRONOM"), xmltree.Text("formatRegistryKey", pronom)))
	}

	return format
}

func relationship(kind, subtype string, related ...*xmltree.Element) *xmltree.Element {
	if len(related) == 0 {
		return nil
	}

	return xmltree.New("relationship", xmltree.Text("relationshipType", kind), xmltree.Text("relationshipSubType", subtype)).Add(related...)
}

func relatedFile(fileID string) *xmltree.Element { return local(fileID).as("relatedObjectIdentifier") }

// succession holds, by name, the replaced files whose successor is yet to come.
type succession map[string]predecessor

type predecessor struct {
	id     string
	object *xmltree.Element
}

// follow relates a file and the one that it replaced. The versions of a name must come oldest first.
func (s succession) follow(object *xmltree.Element, fileID, name string, standing record.Standing) *xmltree.Element {
	name = text.Key(name)

	if old, found := s[name]; found {
		old.object.Add(relationship("replacement", "is superseded by", relatedFile(fileID)))
		object.Add(relationship("replacement", "supersedes", relatedFile(old.id)))
	}

	if delete(s, name); standing == record.Replaced {
		s[name] = predecessor{fileID, object}
	}

	return object
}
