package presentation

import (
	"cmp"
	"image"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"platen/imaging"
	"platen/imaging/iiif"
	"platen/preservation/dublincore"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Item is all that a manifest is made from. Each of its images has a size.
type Item struct {
	*record.Description

	CollectionURL string // of the IIIF collection
	Holder        Provider
	ThumbnailSide int
}

// Manifest is an item.
type Manifest struct {
	Described

	Rights     string     `json:"rights,omitempty"`
	NavDate    string     `json:"navDate,omitempty"`
	Thumbnail  []Resource `json:"thumbnail,omitempty"`
	Rendering  []Resource `json:"rendering"`
	Items      []Canvas   `json:"items"`
	Structures []*Range   `json:"structures,omitempty"`
}

// Canvas is a page, in the pixels of its master.
type Canvas struct {
	Resource

	Thumbnail []Resource       `json:"thumbnail"`
	Rendering []Resource       `json:"rendering,omitempty"`
	Items     []AnnotationPage `json:"items"`
}

// AnnotationPage holds what is painted on a canvas.
type AnnotationPage struct {
	Resource

	Items []Annotation `json:"items"`
}

// Annotation paints an image on a canvas.
type Annotation struct {
	Resource

	Motivation string   `json:"motivation"`
	Body       Resource `json:"body"`
	Target     string   `json:"target"`
}

// Range is a chapter, or without items one of its canvases.
type Range struct {
	Resource

	Items []*Range `json:"items,omitempty"`
}

// Manifest describes the item.
func (item Item) Manifest() *Manifest {
	fields, label := item.Fields, titleOf(item.Fields["title"], item.ID)

	m := &Manifest{
		Described: Described{
			Resource:          Resource{Context: Context, ID: item.ManifestURL, Type: "Manifest", Label: label, Homepage: homepage(item.URL, label)},
			Summary:           textOf(slices.Concat(fields["abstract"], fields["description"])...),
			Metadata:          item.metadata(),
			RequiredStatement: attribution(slices.Concat([]record.Value{item.Holder.Name}, fields["rightsHolder"], fields["rights"])...),
			Provider:          item.Holder.agent(item.CollectionURL),
			SeeAlso:           item.exports(),
			PartOf:            []Resource{CollectionEntry(item.CollectionURL, item.Collection.ID, item.Collection.Title)},
		},
		Rights: Rights(fields), NavDate: item.navDate(),
		Rendering: []Resource{{ID: item.PDFURL, Type: "Text", Label: neutral("PDF"), Format: imaging.PDF}},
	}

	for i := range item.Images {
		m.Items = append(m.Items, item.canvas(i))
	}

	if len(m.Items) > 0 {
		m.Thumbnail = m.Items[0].Thumbnail
		m.Structures = item.ranges(m.Items)
	}

	return m
}

// metadata lists the values in the profile's order, and then any others.
func (item Item) metadata() (pairs []Pair) {
	for _, code := range item.Order {
		pairs = append(pairs, pairsOf(profile.ItemFields().Get(code), item.Fields[code])...)
	}

	for _, field := range profile.ItemFields().All() {
		if !slices.Contains(item.Order, field.Code) {
			pairs = append(pairs, pairsOf(field, item.Fields[field.Code])...)
		}
	}

	return pairs
}

func (item Item) exports() []Resource {
	export := func(format, name, schema string) Resource {
		return Resource{ID: item.URL + "/export/" + format, Type: "Dataset", Label: neutral(name), Format: "application/xml", Profile: schema}
	}

	exports := []Resource{
		export("dc", "Dublin Core", "http://www.openarchives.org/OAI/2.0/oai_dc/"),
		export("qdc", "Qualified Dublin Core", dublincore.TermsNamespace),
		export("mets", "METS", "http://www.loc.gov/METS/"),
	}

	if len(profile.CheckEDM(item.Description).Errors()) == 0 {
		exports = append(exports, export("edm", "EDM", "http://www.europeana.eu/schemas/edm/"))
	}

	return exports
}

// navDate returns the day of the original, if one and only one is known. A year is not its first of January.
func (item Item) navDate() string {
	for _, code := range []string{"created", "date", "issued"} {
		dates := item.Fields[code]
		if len(dates) == 0 || slices.Contains(item.DigitalEdition, code) {
			continue
		}

		date := cmp.Or(dates[0].Date, dates[0].Value)

		switch {
		case len(dates) > 1 || len(date) < len(time.DateOnly) || !profile.IsW3CDTF(date):
			return ""
		case len(date) == len(time.DateOnly):
			return date + "T00:00:00Z"
		default:
			return date
		}
	}

	return ""
}

// partID names a part of the manifest.
func (item Item) partID(kind, id string) string {
	return strings.TrimSuffix(item.ManifestURL, "manifest") + kind + "/" + id
}

// canvas is named for its image and not its place, so that what others annotate stays put when pages are reordered.
func (item Item) canvas(place int) Canvas {
	page := item.Images[place]
	id := item.partID("canvas", path.Base(page.ServiceURL))

	picture := func(url string, width, height int) Resource {
		service := Resource{ID: page.ServiceURL, Type: iiif.ServiceType, Profile: iiif.Level}

		return Resource{ID: url, Type: "Image", Format: imaging.JPEG, Width: width, Height: height, Service: []Resource{service}}
	}

	label := titleOf([]record.Value{{Value: page.Label}}, strconv.Itoa(place+1))
	small := iiif.Present(image.Pt(page.Size.Width, page.Size.Height), item.MaxSide).Fitted(item.ThumbnailSide)

	painting := Annotation{
		Resource: Resource{ID: id + "/image", Type: "Annotation"}, Motivation: "painting", Target: id,
		Body: picture(page.URL, page.AccessSize.Width, page.AccessSize.Height),
	}

	return Canvas{
		Resource:  Resource{ID: id, Type: "Canvas", Label: label, Width: page.Size.Width, Height: page.Size.Height},
		Thumbnail: []Resource{picture(page.ThumbnailURL, small.X, small.Y)},
		Rendering: master(page.Master),
		Items:     []AnnotationPage{{Resource: Resource{ID: id + "/painting", Type: "AnnotationPage"}, Items: []Annotation{painting}}},
	}
}

func master(download *record.Download) []Resource {
	if download == nil {
		return nil
	}

	kind := "Image"
	if download.MIME == imaging.PDF {
		kind = "Text"
	}

	return []Resource{{ID: download.URL, Type: kind, Label: masterLabel, Format: download.MIME}}
}

// ranges nests the chapters. Each holds its pages up to the next chapter, and then its own parts.
func (item Item) ranges(canvases []Canvas) []*Range {
	type opened struct {
		*Range

		level int
	}

	root := &Range{}
	open, starts := []opened{{Range: root}}, append(item.Starts(), len(canvases))

	for i, chapter := range item.Contents {
		number := strconv.Itoa(i + 1)
		r := &Range{Resource: Resource{ID: item.partID("range", number), Type: "Range", Label: titleOf([]record.Value{{Value: chapter.Title}}, number)}}

		// Two chapters may start on one page, which then belongs to both.
		end := starts[i+1]
		if hasParts := i+1 < len(item.Contents) && item.Contents[i+1].Level > chapter.Level; !hasParts {
			end = max(end, starts[i]+1)
		}

		for _, canvas := range canvases[starts[i]:end] {
			r.Items = append(r.Items, &Range{Resource: Resource{ID: canvas.ID, Type: canvas.Type}})
		}

		for len(open) > 1 && open[len(open)-1].level >= chapter.Level {
			open = open[:len(open)-1]
		}

		parent := open[len(open)-1]
		parent.Items = append(parent.Items, r)
		open = append(open, opened{r, chapter.Level})
	}

	return root.Items
}
