// Package describe works out what an item or a record says and what is wrong with it:
// inherited and measured values, the pages in order, and the problems that block publishing.
//
// It only reads, inside another package's transaction. It knows nothing of output formats, jobs or stores.
package describe

import (
	"image"
	"slices"

	"platen/imaging/iiif"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/definition"
)

// Describer makes the descriptions of the items of one collection.
type Describer struct {
	urls       core.URLs
	Collection *record.Record
	Settings   record.Settings
	Profile    *profile.Profile

	sources []*record.Record // its physical collections

	// The providers, each a record or a name from the settings. nil is none.
	DataProvider, provider *record.Record

	gated bool // its workflow holds pages back

	tx *core.Tx
}

// For returns the describer of a collection.
func For(tx *core.Tx, collectionID string) (*Describer, error) {
	return core.Cached(tx, "describer", collectionID, func(id string) (*Describer, error) { return newDescriber(tx, id) })
}

func newDescriber(tx *core.Tx, collectionID string) (*Describer, error) {
	collection, err := tx.Catalog.Record(collectionID)
	if err != nil {
		return nil, err
	}

	links, err := tx.Catalog.Links(collectionID)
	if err != nil {
		return nil, err
	}

	d := &Describer{urls: tx.URLs, Collection: collection, Settings: definition.WithDefaults(collection.Settings), tx: tx}

	d.Profile, err = definition.ProfileNamed(tx, d.Settings.Profile)
	if err != nil {
		return nil, err
	}

	workflow, err := definition.WorkflowNamed(tx, d.Settings.Workflow)
	if err != nil {
		return nil, err
	}

	d.gated = workflow.Gated()

	var responsible []*record.Record

	for _, link := range links {
		switch link.Role {
		case record.SourceOf:
			d.sources = append(d.sources, link.Other)
		case record.ResponsibleFor:
			responsible = append(responsible, link.Other)
		}
	}

	d.DataProvider, err = providerNamed(tx, d.Settings.DataProvider)
	if err != nil {
		return nil, err
	}

	if d.DataProvider == nil && len(responsible) == 1 {
		d.DataProvider = responsible[0]
	}

	d.provider, err = providerNamed(tx, d.Settings.Provider)
	if err != nil {
		return nil, err
	}

	return d, nil
}

// providerNamed reads a setting that is the id of an institution, or else a name.
func providerNamed(tx *core.Tx, setting string) (provider *record.Record, _ error) {
	if setting == "" {
		return provider, nil
	}

	r, err := tx.Catalog.Record(setting)
	if core.UnlessNotFound(err) != nil {
		return nil, err
	}

	if err != nil || r.Type != record.Institution {
		return &record.Record{Status: record.Published, Fields: record.Fields{"name": {{Value: setting}}}}, nil
	}

	return r, nil
}

// MayName reports whether the output of something with a status may name a
// record. Public output names only published ones; a draft's is a preview.
func MayName(status record.Status, r *record.Record) bool {
	return r != nil && (r.Status == record.Published || (status != record.Published && r.Status == record.Draft))
}

// Result is an item with its description and all that is wrong with it.
type Result struct {
	record.Description

	physical *record.Record // even if it may not be named
	problems record.Problems
}

// Describe returns what the exports of an item say, and all its problems. files is every version of its files.
func (d *Describer) describe(item *record.Item, files []*record.File) (*Result, error) {
	result, err := d.Resolve(item, files)
	if err != nil {
		return nil, err
	}

	gates, err := d.CheckGates(item, files)
	if err != nil {
		return nil, err
	}

	result.problems = slices.Concat(d.Profile.Check(&result.Description), result.problems, CheckFiles(item, files), d.checkLinks(item, result), gates)

	return result, nil
}

// Resolve is Describe without the search for problems.
func (d *Describer) Resolve(item *record.Item, files []*record.File) (*Result, error) {
	return d.resolveFrom(item, d.SourcesOf(item, files))
}

func (d *Describer) resolveFrom(item *record.Item, sources profile.Sources) (*Result, error) {
	result := &Result{Description: record.Description{
		ID: item.ID, URL: d.urls.Item(item.ID), Collection: d.reference(d.Collection),
		Order: d.Profile.Fields, DigitalEdition: d.Profile.DigitalEdition,
	}}

	result.problems = profile.Resolve(&result.Description, sources)
	result.Images, result.Contents = d.images(sources.Pages, item.Structure)

	result.MaxSide = d.Settings.MaxImageSide
	if len(result.Images) > 0 {
		result.ManifestURL = d.urls.Manifest(item.ID)
		result.PDFURL = d.urls.PDF(item.ID)
	}

	if MayName(item.Status, d.DataProvider) {
		result.DataProvider = d.DataProvider.Fields.First("name")
	}

	result.Provider = result.DataProvider
	if MayName(item.Status, d.provider) {
		result.Provider = d.provider.Fields.First("name")
	}

	var err error
	result.physical, err = d.PhysicalOf(item)
	if err != nil {
		return nil, err
	}

	if MayName(item.Status, result.physical) {
		result.Physical = new(d.reference(result.physical))
	}

	return result, nil
}

// WithFiles reads an item's files and describes it.
func WithFiles(tx *core.Tx, d *Describer, item *record.Item) (*Result, error) {
	files, err := tx.Catalog.Files(item)
	if err != nil {
		return nil, err
	}

	return d.describe(item, files)
}

// SourcesOf returns what an item's values are resolved from.
func (d *Describer) SourcesOf(item *record.Item, files []*record.File) profile.Sources {
	history := files
	if item.Status == record.Published {
		history = withoutHeld(files)
	}

	return profile.Sources{
		Entered: item.Fields, Defaults: d.Settings.Defaults, Language: profile.WritingLanguage(d.Settings.Language),
		Pages: ShownFiles(item, files), History: history,
	}
}

func (d *Describer) reference(r *record.Record) record.Reference {
	return record.Reference{ID: r.ID, Title: r.Title(), URL: d.urls.Record(r.ID)}
}

// PhysicalOf returns the physical collection that the item names, or else its collection's only source.
func (d *Describer) PhysicalOf(item *record.Item) (physical *record.Record, err error) {
	if item.PhysicalCollection != "" {
		return core.Cached(d.tx, "record", item.PhysicalCollection, d.tx.Catalog.Record)
	}

	if len(d.sources) == 1 {
		physical = d.sources[0]
	}

	return physical, nil
}

// images returns the pages that can be shown, and the table of contents of those.
func (d *Describer) images(files []*record.File, structure record.Structure) (images []record.Image, _ []record.Chapter) {
	pages := PagesIn(slices.DeleteFunc(slices.Clone(files), func(f *record.File) bool { return f.Preview.State == record.Failed }), structure)

	byID := make(map[string]*record.File, len(files))
	for _, file := range files {
		byID[file.ID] = file
	}

	for _, p := range pages {
		images = append(images, d.image(byID[p.File], p))
	}

	return images, ContentsOf(pages, structure)
}

func (d *Describer) image(file *record.File, p Page) record.Image {
	shown := record.Image{
		File: p.File, Name: p.Name, Label: p.Label, Page: p.Page, Size: file.PageSize(p.Page), ServiceURL: d.urls.ImageService(p.File, p.Page),
		URL: d.urls.Image(p.File, p.Page, core.PreviewSide), ThumbnailURL: d.urls.Image(p.File, p.Page, core.ThumbnailSide),
	}

	if shown.Size != (record.Size{}) {
		fitted := iiif.Present(image.Pt(shown.Size.Width, shown.Size.Height), d.Settings.MaxImageSide).Fitted(core.PreviewSide)
		shown.AccessSize = record.Size{Width: fitted.X, Height: fitted.Y}
	}

	if d.Settings.PublicMasters {
		shown.Master = &record.Download{URL: d.urls.Master(file.ID), MIME: file.Technical.MIME, Size: file.Size, SHA256: file.SHA256}
	}

	return shown
}

func (d *Describer) checkLinks(item *record.Item, result *Result) record.Problems {
	var problems record.Problems

	if c := d.Collection; c.Status != record.Published {
		problem := profile.Doubt("collection", "collection-unpublished", profile.Args{"ID": c.ID, "Status": string(c.Status)})
		if item.Status == record.Published {
			problem.Level = record.Error
		}

		problems = append(problems, problem)
	}

	physical := result.physical

	switch {
	case physical == nil && len(d.sources) > 1:
		problems = append(problems, profile.Doubt("physicalCollection", "physical-ambiguous", nil))
	case physical != nil && result.Physical == nil:
		problems = append(problems, profile.Doubt("physicalCollection", "physical-unpublished", profile.Args{"ID": physical.ID}))
	}

	return problems
}
