package workflow

import (
	"cmp"
	"errors"
	"image"
	"slices"

	"platen/imaging/iiif"
	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// describer makes the descriptions of the items of one collection.
type describer struct {
	urls       URLs
	collection *record.Record
	settings   record.Settings
	profile    *profile.Profile

	sources []*record.Record // its physical collections

	// The providers, each a record or a name from the settings. nil is none.
	dataProvider, provider *record.Record

	gated bool // its workflow holds pages back

	find      func(id string) (*record.Record, error)
	findBatch func(id string) (*record.Batch, error)
}

func (s *session) describer(collectionID string) (*describer, error) {
	return remembered(s.describerCache, collectionID, s.newDescriber)
}

func (s *session) newDescriber(collectionID string) (*describer, error) {
	collection, err := s.tx.Record(collectionID)
	if err != nil {
		return nil, err
	}

	links, err := s.tx.Links(collectionID)
	if err != nil {
		return nil, err
	}

	d := &describer{urls: s.URLs, collection: collection, settings: withDefaults(collection.Settings), find: s.tx.Record, findBatch: s.tx.Batch}
	if s.describerCache != nil {
		found := map[string]*record.Record{}
		d.find = func(id string) (*record.Record, error) { return remembered(found, id, s.tx.Record) }
	}

	if d.profile, err = s.profileNamed(d.settings.Profile); err != nil {
		return nil, err
	}

	workflow, err := s.workflowNamed(d.settings.Workflow)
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

	if d.dataProvider, err = s.providerNamed(d.settings.DataProvider); d.dataProvider == nil && len(responsible) == 1 {
		d.dataProvider = responsible[0]
	}

	if err == nil {
		d.provider, err = s.providerNamed(d.settings.Provider)
	}

	return d, err
}

// providerNamed reads a setting that is the id of an institution, or else a name.
func (s *session) providerNamed(setting string) (provider *record.Record, err error) {
	if setting != "" {
		provider, err = s.tx.Record(setting)
		if errors.Is(err, ErrNotFound) || (err == nil && provider.Type != record.Institution) {
			return &record.Record{Status: record.Published, Fields: record.Fields{"name": {{Value: setting}}}}, nil
		}
	}

	return provider, err
}

// mayName reports whether the output of something with a status may name a
// record. Public output names only published ones; a draft's is a preview.
func mayName(status record.Status, r *record.Record) bool {
	return r != nil && (r.Status == record.Published || (status != record.Published && r.Status == record.Draft))
}

// described is an item with its description and all that is wrong with it.
type described struct {
	record.Description

	physical *record.Record // even if it may not be named
	problems record.Problems
}

// describe returns what the exports of an item say, and all its problems. files is every version of its files.
func (d *describer) describe(item *record.Item, files []*record.File) (*described, error) {
	result, err := d.resolve(item, files)
	if err != nil {
		return nil, err
	}

	gates, err := d.checkGates(item, files)
	result.problems = slices.Concat(d.profile.Check(&result.Description), result.problems, checkFiles(item, files), d.checkLinks(item, result), gates)

	return result, err
}

// resolve is describe without the search for problems.
func (d *describer) resolve(item *record.Item, files []*record.File) (*described, error) {
	return d.resolveFrom(item, d.sourcesOf(item, files))
}

func (d *describer) resolveFrom(item *record.Item, sources profile.Sources) (*described, error) {
	result := &described{Description: record.Description{
		ID: item.ID, URL: d.urls.Item(item.ID), Collection: d.reference(d.collection),
		Order: d.profile.Fields, DigitalEdition: d.profile.DigitalEdition,
	}}

	result.problems = profile.Resolve(&result.Description, sources)
	result.Images, result.Contents = d.images(sources.Pages, item.Structure)

	if result.MaxSide = d.settings.MaxImageSide; len(result.Images) > 0 {
		result.ManifestURL, result.PDFURL = d.urls.Manifest(item.ID), d.urls.PDF(item.ID)
	}

	if mayName(item.Status, d.dataProvider) {
		result.DataProvider = d.dataProvider.Fields.First("name")
	}

	if result.Provider = result.DataProvider; mayName(item.Status, d.provider) {
		result.Provider = d.provider.Fields.First("name")
	}

	var err error
	if result.physical, err = d.physicalOf(item); err != nil {
		return nil, err
	}

	if mayName(item.Status, result.physical) {
		result.Physical = new(d.reference(result.physical))
	}

	return result, nil
}

func (s *session) describeWithFiles(d *describer, item *record.Item) (*described, error) {
	files, err := s.tx.Files(item)
	if err != nil {
		return nil, err
	}

	return d.describe(item, files)
}

func (d *describer) sourcesOf(item *record.Item, files []*record.File) profile.Sources {
	history := files
	if item.Status == record.Published {
		history = withoutHeld(files)
	}

	return profile.Sources{
		Entered: item.Fields, Defaults: d.settings.Defaults, Language: profile.WritingLanguage(d.settings.Language),
		Pages: pagesOf(item, files), History: history,
	}
}

func (d *describer) reference(r *record.Record) record.Reference {
	return record.Reference{ID: r.ID, Title: r.Title(), URL: d.urls.Record(r.ID)}
}

// physicalOf returns the physical collection that the item names, or else its collection's only source.
func (d *describer) physicalOf(item *record.Item) (physical *record.Record, err error) {
	if item.PhysicalCollection != "" {
		return d.find(item.PhysicalCollection)
	}

	if len(d.sources) == 1 {
		physical = d.sources[0]
	}

	return physical, nil
}

// images returns the pages that can be shown, and the table of contents of those.
func (d *describer) images(files []*record.File, structure record.Structure) (images []record.Image, _ []record.Chapter) {
	pages := pagesIn(slices.DeleteFunc(slices.Clone(files), func(f *record.File) bool { return f.Preview.State == record.Failed }), structure)

	byID := make(map[string]*record.File, len(files))
	for _, file := range files {
		byID[file.ID] = file
	}

	for _, p := range pages {
		images = append(images, d.image(byID[p.File], p))
	}

	return images, contentsOf(pages, structure)
}

func (d *describer) image(file *record.File, p Page) record.Image {
	shown := record.Image{
		File: p.File, Name: p.Name, Label: p.Label, Page: p.Page, Size: file.PageSize(p.Page), ServiceURL: d.urls.ImageService(p.File, p.Page),
		URL: d.urls.Image(p.File, p.Page, PreviewSide), ThumbnailURL: d.urls.Image(p.File, p.Page, ThumbnailSide),
	}

	if shown.Size != (record.Size{}) {
		fitted := iiif.Present(image.Pt(shown.Size.Width, shown.Size.Height), d.settings.MaxImageSide).Fitted(PreviewSide)
		shown.AccessSize = record.Size{Width: fitted.X, Height: fitted.Y}
	}

	if d.settings.PublicMasters {
		shown.Master = &record.Download{URL: d.urls.Master(file.ID), MIME: file.Technical.MIME, Size: file.Size, SHA256: file.SHA256}
	}

	return shown
}

// pagesOf returns the files that stand for an item: the current ones, except
// that in a published item a page stays until its rescan has been drawn and released.
// catalog.Tx.ShowsOtherPages must count no page that this leaves out.
func pagesOf(item *record.Item, files []*record.File) []*record.File {
	var pages []*record.File

	lastDrawn := map[string]*record.File{}

	for _, file := range files {
		name := text.Key(file.Name)

		switch {
		case file.Standing == record.Removed:
			delete(lastDrawn, name)
		case file.Preview.State == record.Ready && !file.Held:
			lastDrawn[name] = file
		}

		switch {
		case file.Standing != record.Current:
		case item.Status != record.Published:
			pages = append(pages, file)
		case !file.Held || lastDrawn[name] != nil:
			pages = append(pages, cmp.Or(lastDrawn[name], file))
		}
	}

	return pages
}

// checkFiles reports the pages that could not be drawn. One blocks publishing,
// unless all that it lacks is libvips; it does not make a published item invalid.
func checkFiles(item *record.Item, files []*record.File) record.Problems {
	var problems record.Problems

	for _, file := range files {
		if file.Standing != record.Current || file.Preview.State != record.Failed {
			continue
		}

		args := profile.Args{"Name": file.Name, "Reason": file.Preview.Reason}
		if item.Status == record.Published || file.Preview.NeedsLibvips {
			problems = append(problems, profile.Doubt("files", "file-not-shown", args))
		} else {
			problems = append(problems, profile.Fault("files", "file-failed", args))
		}
	}

	return problems
}

func (d *describer) checkLinks(item *record.Item, result *described) record.Problems {
	var problems record.Problems

	if c := d.collection; c.Status != record.Published {
		problem := profile.Doubt("collection", "collection-unpublished", profile.Args{"ID": c.ID, "Status": string(c.Status)})
		if item.Status == record.Published {
			problem.Level = record.Error
		}
		problems = append(problems, problem)
	}

	switch physical := result.physical; {
	case physical == nil && len(d.sources) > 1:
		problems = append(problems, profile.Doubt("physicalCollection", "physical-ambiguous", nil))
	case physical != nil && result.Physical == nil:
		problems = append(problems, profile.Doubt("physicalCollection", "physical-unpublished", profile.Args{"ID": physical.ID}))
	}

	return problems
}
