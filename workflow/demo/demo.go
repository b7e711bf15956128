// Package demo draws a small sample collection and puts it through the same
// use cases as any delivery. Everything that it makes says that it is a sample.
package demo

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path"
	"strconv"
	"time"

	"platen/internal/account"
	"platen/internal/specimen"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow"
)

// Collection is the id of the sample digital collection, and User the name of its librarian.
const (
	Collection = "SAMPLE-DC-plates"
	User       = "demo"
)

const (
	institution = "SAMPLE-IN-library"
	physical    = "SAMPLE-PC-plates"
	service     = "SAMPLE-SE-site"
	project     = "SAMPLE-PR-demo"

	platePPI = 200
)

var plates = []struct {
	path, heading, caption string
	picture                func(canvas)
}{
	{"curves/plate-1.tif", "Curves · Plate I", "A rosette of rolling wheels", rosette},
	{"curves/plate-2.tif", "Curves · Plate II", "Two pendulums coming to rest", pendulums},
	{"curves/plate-3.tif", "Curves · Plate III", "A cardioid of straight lines", cardioid},
	{"fern.tif", "Herbarium of arithmetic", "A fern of four rules", fern},
	{"island.jpg", "Charts of nowhere", "An island that is not there", island},
	{"seed-head.tif", "Herbarium of arithmetic", "Seeds at the golden angle", seedHead},
}

// descriptions holds the items to publish, by local id. The seed head is left
// as a draft, to show what an incomplete item looks like.
var descriptions = map[string]record.Fields{
	"curves": fields("title", "Three plates of curves (sample)", "subject", "Curves, Plane",
		"description", "A rosette, the trace of two pendulums and a cardioid, each drawn by a few lines of arithmetic."),
	"fern": fields("title", "Fern of four rules (sample)", "subject", "Fractals",
		"description", "A fern that grows from four affine maps, applied at random half a million times."),
	"island": fields("title", "Chart of an island that is not there (sample)", "subject", "Imaginary places -- Maps",
		"description", "The coast, depths and contours of a heap of random hills, in the manner of a survey sheet."),
}

// fields makes fields from codes and values in turn.
func fields(pairs ...string) record.Fields {
	f := record.Fields{}

	for ; len(pairs) >= 2; pairs = pairs[2:] {
		v := record.Value{Value: pairs[1]}
		if pairs[0] == "title" || pairs[0] == "name" || pairs[0] == "description" || pairs[0] == "subject" {
			v.Lang = "en"
		}

		f[pairs[0]] = append(f[pairs[0]], v)
	}

	return f
}

// Install adds the sample collection, unless that has been done. It refuses a
// catalogue that holds anything else.
func Install(ctx context.Context, s *workflow.Service) error {
	// The user comes last, so an install that was cut short is made again.
	if _, err := s.Accounts.User(ctx, User); !errors.Is(err, account.ErrNoSuchUser) {
		return err
	}

	by := account.Operator()

	existing, err := s.Records(ctx, by, catalog.RecordQuery{Limit: 1})
	if err != nil {
		return err
	}

	if _, err := s.Record(ctx, by, Collection); err != nil && existing.Total > 0 {
		return errors.New("--demo adds sample records, and this catalogue holds real ones; give it a --data folder of its own")
	}

	for _, step := range []func(context.Context, *workflow.Service, account.User) error{addRecords, addItems} {
		if err := step(ctx, s, by); err != nil {
			return err
		}
	}

	_, err = s.Accounts.AddUser(ctx, User, "", account.Grant{Role: account.Librarian})

	return err
}

func records(s *workflow.Service) []record.Record {
	return []record.Record{
		{ID: Collection, Type: record.DigitalCollection, Fields: fields(
			"title", "Sample plates", "description", "Plates that Platen has drawn in order to show how it works. None is a real scan.",
			"language", "eng", "digital-format", "TIFF", "digital-format", "JPEG", "digital-type", "Still image",
			"legal-status", "No rights are reserved.", "subject", "Mathematics", "period", "21st century", "spatial-coverage", "Nowhere")},
		{
			ID: institution, Type: record.Institution,
			Fields: fields("name", "Sample Library", "institution-type", "library", "administrative-status", "non-profit"),
			Groups: record.Groups{"address": {fields("locality", "Sample Town", "country", "AQ")}},
		},
		{ID: physical, Type: record.PhysicalCollection, Fields: fields(
			"title", "Sample plate cabinet", "abstract", "The cabinet that would hold the plates, if they existed.", "physical-format", "Prints")},
		{
			ID: service, Type: record.Service,
			Fields: fields("title", "Sample public site", "language", "eng", "access-type", "online", "access-conditions", "free"),
			Groups: record.Groups{"access-location": {fields("locator", string(s.URLs)+"/")}},
		},
		{ID: project, Type: record.Project, Fields: fields(
			"title", "Sample digitisation project", "description", "The first start of Platen with --demo.", "project-status", "completed")},
	}
}

func addRecords(ctx context.Context, s *workflow.Service, by account.User) error {
	for _, r := range records(s) {
		if _, _, err := s.SaveRecord(ctx, by, workflow.Edit{}, r); err != nil {
			return err
		}
	}

	for _, relation := range []record.Relation{
		{From: institution, Role: record.ResponsibleFor, To: Collection},
		{From: institution, Role: "location-of", To: physical},
		{From: institution, Role: "contributes-to", To: project},
		{From: physical, Role: record.SourceOf, To: Collection},
		{From: service, Role: "gives-access-to", To: Collection},
		{From: project, Role: "creates", To: Collection},
	} {
		if _, _, err := s.Relate(ctx, by, workflow.Edit{}, relation); err != nil {
			return err
		}
	}

	year := strconv.Itoa(time.Now().Year())

	_, err := s.SaveSettings(ctx, by, workflow.Edit{}, Collection, record.Settings{Profile: "europeana", Defaults: fields(
		"publisher", "Sample Library", "issued", year, "created", year, "type", "Image", "language", "eng",
		"source", "Drawn by Platen; there is no original", "relation", s.URLs.Record(physical),
		"rights", "No rights are reserved.", "europeanaRights", "http://creativecommons.org/publicdomain/zero/1.0/")})
	if err != nil {
		return fmt.Errorf("saving the settings of %s: %w", Collection, err)
	}

	for _, id := range []string{Collection, service, project} {
		if _, err := s.PublishRecord(ctx, by, workflow.Edit{}, id); err != nil {
			return fmt.Errorf("publishing %s: %w", id, err)
		}
	}

	return nil
}

func addItems(ctx context.Context, s *workflow.Service, by account.User) error {
	opened, err := s.OpenBatch(ctx, by, record.Batch{Name: "Sample box", Collection: Collection, Declared: record.Declared{Producer: "Sample Studio"}})
	if err != nil {
		return err
	}

	var items []*record.Item

	for i, p := range plates {
		img, err := plate(p.heading, p.caption, uint64(i), p.picture)
		if err != nil {
			return err
		}

		tags := specimen.Scanned("Platen", "sample generator", platePPI)

		master := specimen.TIFF(specimen.Page{Image: img, Tags: tags})
		if path.Ext(p.path) == ".jpg" {
			master = specimen.JPEG(img, 92, specimen.Exif(tags))
		}

		to := workflow.Destination{Batch: opened.Batch.ID, Path: p.path}

		receipt, err := s.Deliver(ctx, by, workflow.Edit{}, to, workflow.Upload{Body: bytes.NewReader(master), Size: int64(len(master))})
		if err != nil {
			return err
		}

		items = append(items, receipt.Item)
	}

	if _, err := s.CloseBatch(ctx, by, opened.Batch.ID); err != nil {
		return err
	}

	return publish(ctx, s, by, items)
}

func publish(ctx context.Context, s *workflow.Service, by account.User, items []*record.Item) error {
	for _, item := range items {
		description, complete := descriptions[item.LocalID]
		if !complete {
			continue
		}

		if _, err := s.EditItem(ctx, by, workflow.Edit{}, item.ID, workflow.ItemPatch{Fields: description}); err != nil {
			return err
		}

		if _, err := s.PublishItem(ctx, by, workflow.Edit{}, item.ID); err != nil {
			return err
		}
	}

	return nil
}
