// Package mets encodes an item as METS. Values go in and XML comes out; it looks nothing up.
package mets

import (
	"strconv"

	"platen/imaging"
	"platen/internal/xmltree"
	"platen/preservation/dublincore"
	"platen/preservation/record"
)

// The namespace and schema of METS 1.
const (
	Namespace = "http://www.loc.gov/METS/"
	Schema    = "http://www.loc.gov/standards/mets/mets.xsd"
)

const descriptionID = "DMD"

// Access returns what the public may have of an item: its description, and
// the addresses of its pages in order, with their labels and the table of contents.
func Access(d *record.Description) *xmltree.Element {
	groups := []*xmltree.Element{
		imageGroup(d, "DEFAULT", func(i record.Image) string { return i.URL }),
		imageGroup(d, "THUMBS", func(i record.Image) string { return i.ThumbnailURL }),
		openMasters(d),
	}

	if d.PDFURL != "" {
		groups = append(groups, fileGroup("DOWNLOAD", file("PDF", imaging.PDF, d.PDFURL)))
	}

	point := func(page *xmltree.Element, number int, image record.Image) {
		page.Add(pointer(numbered("DEFAULT", number)), pointer(numbered("THUMBS", number)))

		if image.Master != nil {
			page.Add(pointer(fileID(image.File)))
		}
	}

	return document(d, d.URL).Add(descriptive(d), xmltree.Group("mets:fileSec", groups...)).Add(structure(d, point)...)
}

func document(d *record.Description, id string) *xmltree.Element {
	return xmltree.New("mets:mets").
		Set("xmlns:mets", Namespace).Set("xmlns:xlink", "http://www.w3.org/1999/xlink").Set("xmlns:xsi", xmltree.SchemaInstance).
		Set("xmlns:dc", dublincore.Namespace).Set("xmlns:dcterms", dublincore.TermsNamespace).
		Set("xsi:schemaLocation", Namespace+" "+Schema).Set("OBJID", id).Set("LABEL", d.Fields.First("title").Text())
}

func descriptive(d *record.Description) *xmltree.Element {
	return xmltree.New("mets:dmdSec", wrapped("DC", dublincore.Qualified(d).Children...)).Set("ID", descriptionID)
}

func wrapped(kind string, content ...*xmltree.Element) *xmltree.Element {
	return xmltree.New("mets:mdWrap", xmltree.New("mets:xmlData", content...)).Set("MDTYPE", kind).Set("MIMETYPE", "text/xml")
}

func fileGroup(use string, files ...*xmltree.Element) *xmltree.Element {
	if len(files) == 0 {
		return nil
	}

	return xmltree.New("mets:fileGrp", files...).Set("USE", use)
}

func file(id, mediaType, location string) *xmltree.Element {
	return xmltree.New("mets:file", xmltree.New("mets:FLocat").Set("LOCTYPE", "URL").Set("xlink:href", location)).
		Set("ID", id).Set("MIMETYPE", mediaType)
}

func withChecksum(file *xmltree.Element, size int64, sha256 string) *xmltree.Element {
	return file.Set("SIZE", strconv.FormatInt(size, 10)).Set("CHECKSUM", sha256).Set("CHECKSUMTYPE", "SHA-256")
}

func imageGroup(d *record.Description, use string, address func(record.Image) string) *xmltree.Element {
	files := make([]*xmltree.Element, len(d.Images))
	for i, image := range d.Images {
		files[i] = file(numbered(use, i+1), imaging.JPEG, address(image))
	}

	return fileGroup(use, files...)
}

func openMasters(d *record.Description) *xmltree.Element {
	var files []*xmltree.Element

	for _, image := range d.Images {
		if m := image.Master; m != nil && image.Page == 1 {
			files = append(files, withChecksum(file(fileID(image.File), m.MIME, m.URL), m.Size, m.SHA256))
		}
	}

	return fileGroup("MASTER", files...)
}

func numbered(prefix string, number int) string { return prefix + "-" + strconv.Itoa(number) }

func fileID(id string) string { return "FILE-" + id }
