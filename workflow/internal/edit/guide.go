package edit

import (
	"context"
	"errors"
	"regexp"
	"strconv"
	"strings"

	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// StartInstitution creates an institution with every field that publishing needs, and gives it an id.
func (s *Service) StartInstitution(ctx context.Context, by account.User, fields, address record.Fields) (*record.Record, error) {
	return core.UpdateAlone(ctx, s.env, by, core.Edit{}, func(tx *core.Tx) (*record.Record, error) {
		country, _ := profile.CountryCode(address.First("country").Value)

		return createWithFreeID(tx, record.Record{Type: record.Institution, Fields: fields, Groups: record.Groups{"address": {address}}}, country+"-IN")
	})
}

// Start is a digital collection as the guide asks for it.
type Start struct {
	Institution string // the id of the one that is responsible
	Fields      record.Fields
	Physical    string // the title of its physical collection, if it has one
	Settings    record.Settings
}

// StartCollection makes a digital collection with its relations and settings, all or nothing.
func (s *Service) StartCollection(ctx context.Context, by account.User, start Start) (*record.Record, error) {
	return core.UpdateAlone(ctx, s.env, by, core.Edit{}, func(tx *core.Tx) (*record.Record, error) {
		institution, err := tx.Referenced("institution", start.Institution)
		if err != nil {
			return nil, err
		}

		var country string
		if addresses := institution.Groups["address"]; len(addresses) > 0 {
			country, _ = profile.CountryCode(addresses[0].First("country").Value)
		}

		collection, err := createWithFreeID(tx, record.Record{Type: record.DigitalCollection, Fields: start.Fields}, country+"-DC")
		if err != nil {
			return nil, err
		}

		if err := Configure(tx, collection, start.Settings); err != nil {
			return nil, err
		}

		relations := []record.Relation{{From: institution.ID, Role: record.ResponsibleFor, To: collection.ID}}

		if strings.TrimSpace(start.Physical) != "" {
			input := record.Record{Type: record.PhysicalCollection, Fields: record.Fields{"title": {{Value: start.Physical}}}}

			physical, err := createWithFreeID(tx, input, country+"-PC")
			if err != nil {
				return nil, err
			}

			relations = append(relations, record.Relation{From: institution.ID, Role: "location-of", To: physical.ID},
				record.Relation{From: physical.ID, Role: record.SourceOf, To: collection.ID})
		}

		for _, relation := range relations {
			if _, _, err := Relate(tx, relation); err != nil {
				return nil, err
			}
		}

		return collection, nil
	})
}

var notInID = regexp.MustCompile(`[^A-Za-z0-9]+`)

// createWithFreeID makes a record under a free id from its title, and refuses one that lacks a required field.
func createWithFreeID(tx *core.Tx, r record.Record, prefix string) (*record.Record, error) {
	const longestStem = 40

	stem := notInID.ReplaceAllString(prefix+"-"+text.Fold(r.Title().Text()), "-")
	stem = strings.Trim(stem[:min(len(stem), longestStem)], "-")
	r.ID = stem

	for n := 2; ; n++ {
		if _, err := tx.Catalog.Record(r.ID); errors.Is(err, core.ErrNotFound) {
			break
		} else if err != nil {
			return nil, err
		}

		r.ID = stem + "-" + strconv.Itoa(n)
	}

	made, _, err := PutRecord(tx, r)
	if err != nil {
		return nil, err
	}

	var lacking record.Problems

	for _, problem := range made.Problems {
		if !strings.HasPrefix(problem.Code, "relation-") {
			lacking = append(lacking, problem)
		}
	}

	return made.Record, core.Refuse("The record cannot be saved", lacking.Errors())
}
