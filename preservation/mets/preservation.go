package mets

import (
	"net/url"
	"strconv"
	"strings"

	"platen/internal/text"
	"platen/internal/xmltree"
	"platen/preservation/mix"
	"platen/preservation/record"
)

const provenanceID = "PREMIS"

// Preservation returns an item as it is kept: its description, every master and
// attachment with its checksum and its path, MIX for each image, and the pages.
//
// It refers to the PREMIS beside it without a checksum, so an event that changes nothing else leaves it as it was.
func Preservation(h *record.Holding) *xmltree.Element {
	d := withEveryPage(h)
	administrative := xmltree.New("mets:amdSec", xmltree.Later(func(add func(...*xmltree.Element)) {
		for _, f := range h.Files {
			said := declared(h, f)
			for i, id := range imageIDs(f) {
				add(xmltree.New("mets:techMD", wrapped("NISOIMG", mix.Encode(f, i+1, said))).Set("ID", id))
			}
		}
	}))

	var masters, attachments, retired []*xmltree.Element

	place := func(group *[]*xmltree.Element, standing record.Standing, file *xmltree.Element) {
		if standing != record.Current {
			group = &retired
		}
		*group = append(*group, file)
	}

	for _, f := range h.Files {
		place(&masters, f.Standing, keptFile(f.ID, f.Technical.MIME, f.LogicalPath(), f.Size, f.SHA256).Set("ADMID", strings.Join(imageIDs(f), " ")))
	}

	for _, a := range h.Attachments {
		place(&attachments, a.Standing, keptFile(a.ID, a.MIME, a.LogicalPath(), a.Size, a.SHA256))
	}

	reference := xmltree.New("mets:mdRef").Set("LOCTYPE", "URL").Set("xlink:href", record.PREMISPath).
		Set("MDTYPE", "PREMIS").Set("MDTYPEVERSION", "3.0").Set("MIMETYPE", "text/xml")
	administrative.Add(xmltree.New("mets:digiprovMD", reference).Set("ID", provenanceID))

	files := xmltree.Group("mets:fileSec", fileGroup("MASTER", masters...), fileGroup("ATTACHMENT", attachments...), fileGroup("RETIRED", retired...))

	return document(d, h.Item.Subject().URN()).Add(descriptive(d), administrative, files).Add(structure(d, pointToKept(h))...)
}

// withEveryPage returns the description with the pages of all current masters, whether or not they can be shown.
func withEveryPage(h *record.Holding) *record.Description {
	d, arranged, places := *h.Description, h.Item.Structure, map[record.Chapter]int{}
	d.Images = nil

	for _, f := range h.Files {
		name := text.Key(f.Name)

		for page := 1; page <= len(f.Technical.Rasters()) && f.Standing == record.Current; page++ {
			d.Images = append(d.Images, record.Image{File: f.ID, Name: name, Page: page, Label: arranged.Label(name, page)})
			places[record.Chapter{Name: name, Page: page}] = len(d.Images)
		}
	}
	d.Contents = arranged.ContentsBy(func(c record.Chapter) int { return places[record.Chapter{Name: c.Name, Page: c.Page}] })

	return &d
}

// imageIDs returns the id of the MIX of each page of a master.
func imageIDs(f *record.File) (ids []string) {
	for i := range f.Technical.Rasters() {
		ids = append(ids, imageID(f.ID, i+1))
	}

	return ids
}

// declared ranks what people say of a file as the description does: what was typed, then the delivery, then the
// default. A retired file has only its delivery.
func declared(h *record.Holding, f *record.File) mix.Declared {
	said := func(code, delivered string) (values []string) {
		source := h.Item.Fields[code]
		if len(source) == 0 && delivered == "" && h.Description.Origins[code] == record.Inherited {
			source = h.Description.Fields[code]
		}

		if len(source) == 0 || f.Standing != record.Current {
			return []string{delivered}
		}

		for _, v := range source {
			values = append(values, v.Text())
		}

		return values
	}

	return mix.Declared{Producers: said("producer", f.Producer), Device: strings.Join(said("captureDevice", f.CaptureDevice), "; ")}
}

// pointToKept gives a page its MIX, its master and the attachments that accompany that.
func pointToKept(h *record.Holding) func(*xmltree.Element, int, record.Image) {
	multipage, companions := map[string]*record.File{}, map[string][]*xmltree.Element{}

	for _, f := range h.Files {
		if f.Technical.Pages > 1 {
			multipage[f.ID] = f
		}
	}

	for _, a := range h.Attachments {
		if name := text.Key(a.Page); a.Standing == record.Current {
			companions[name] = append(companions[name], pointer(fileID(a.ID)))
		}
	}

	return func(page *xmltree.Element, _ int, image record.Image) {
		page.Set("ADMID", imageID(image.File, image.Page)).Add(pointer(fileID(image.File)))

		if f := multipage[image.File]; f != nil {
			page.Set("CONTENTIDS", relativeURL(f.LogicalPath())+"#page="+strconv.Itoa(image.Page))
		}

		if image.Page == 1 {
			page.Add(companions[image.Name]...)
		}
	}
}

func keptFile(id, mediaType, path string, size int64, sha256 string) *xmltree.Element {
	return withChecksum(file(fileID(id), mediaType, relativeURL(path)), size, sha256)
}

func relativeURL(path string) string { return (&url.URL{Path: path}).EscapedPath() }

func imageID(file string, page int) string { return numbered("MIX-"+file, page) }
