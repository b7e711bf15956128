package workflow

import (
	"context"
	"image"

	"platen/imaging/iiif"
	"platen/internal/account"
	"platen/internal/xmltree"
	"platen/preservation/record"
	"platen/workflow/internal/public"
)

// Export is the export of a whole collection, ready to be written.
type Export = public.Export

// What harvesters are told of an installation that has not been set up.
const (
	// NoAdminEmail is used where the protocol demands an address and none has been given.
	NoAdminEmail = public.NoAdminEmail

	// Unnamed starts the name of an installation that has not been given one.
	Unnamed = public.Unnamed
)

// Repository is what harvesters are told of the installation.
type Repository = public.Repository

// HarvestQuery asks for one page of a list that can be harvested, with or without its metadata.
type HarvestQuery = public.HarvestQuery

// Harvested is one item or record of a harvest.
type Harvested = public.Harvested

// Harvest is one page of harvested items or records.
type Harvest = public.Harvest

// Picture is an image that the caller may have, and that is rendered when it is sent.
type Picture = public.Picture

// PDF is an item as one document.
type PDF = public.PDF

// Public is what anyone may see without signing in: published things only.
type Public = public.Public

// Format names an export.
type Format = public.Format

// The formats of exports.
const (
	DC      = public.DC
	QDC     = public.QDC
	EDM     = public.EDM
	ESE     = public.ESE
	METS    = public.METS
	PREMIS  = public.PREMIS
	MICHAEL = public.MICHAEL
	Bag     = public.Bag
	CSV     = public.CSV
	XLSX    = public.XLSX
)

// ExportItem returns an item in one of StaffItemFormats.
func (s *Service) ExportItem(ctx context.Context, by account.User, id string, format Format) (*xmltree.Element, error) {
	return s.public.ExportItem(ctx, by, id, format)
}

// ExportRecord returns a record as MICHAEL XML.
func (s *Service) ExportRecord(ctx context.Context, by account.User, id string) (*xmltree.Element, error) {
	return s.public.ExportRecord(ctx, by, id)
}

// ExportCollection returns a collection with its related records as one MICHAEL document, all its items as a
// sheet or as a bag, or its published items as a ZIP with a file for each.
func (s *Service) ExportCollection(ctx context.Context, by account.User, id string, format Format) (Export, error) {
	return s.public.ExportCollection(ctx, by, id, format)
}

// ImageInfo describes the image service of any page that a user may see, at full resolution.
func (s *Service) ImageInfo(ctx context.Context, by account.User, fileID string, page int) (iiif.Info, error) {
	return s.public.ImageInfo(ctx, by, fileID, page)
}

// Image finds an image of any page that a user may see, at full resolution.
func (s *Service) Image(ctx context.Context, by account.User, fileID string, page int, request iiif.Request) (*Picture, error) {
	return s.public.Image(ctx, by, fileID, page, request)
}

// Preview returns a page of a file as a JPEG that fits in a box.
func (s *Service) Preview(ctx context.Context, by account.User, fileID string, page int, box image.Point) ([]byte, error) {
	return s.public.Preview(ctx, by, fileID, page, box)
}

// Public returns the public side of the service.
func (s *Service) Public() Public {
	return s.public.Public()
}

// ItemFormats returns the formats that the public may have an item in.
func ItemFormats() []Format {
	return public.ItemFormats()
}

// StaffItemFormats returns the formats that staff may have an item in.
func StaffItemFormats() []Format {
	return public.StaffItemFormats()
}

// EncodeItem returns a description in one of ItemFormats.
func EncodeItem(d *record.Description, format Format) (*xmltree.Element, error) {
	return public.EncodeItem(d, format)
}
