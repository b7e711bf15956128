package web

import (
	"fmt"
	"slices"
	"strings"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

// card stands for an item or a collection in a list.
type card struct {
	Title, Note  string
	Link, Image  string
	Status       record.Status // only for staff
	ProblemCount int
}

// shelf is a titled list of cards.
type shelf struct {
	Title, Link string
	Cards       []card
	Next        string
}

// row is one labelled line of a description.
type row struct {
	Label  string
	Values []record.Value
	Origin record.Origin // only for staff
}

type link struct{ Label, URL string }

type picture struct{ Thumbnail, Large string }

// sheet is what the page of an item or a record shows.
type sheet struct {
	Kind     string
	Title    record.Value
	Pictures []picture
	Rows     []row
	Exports  []link
	Items    *shelf
	Head     *head // only for the public

	Staff    string // the name of who is signed in
	Status   record.Status
	Problems record.Problems
	Events   []record.Event
}

var exportNames = map[workflow.Format]string{
	workflow.DC: "Dublin Core", workflow.QDC: "Qualified Dublin Core", workflow.EDM: "EDM", workflow.ESE: "ESE", workflow.METS: "METS",
}

func titleOf(d *record.Description, fallback string) record.Value {
	if profile.Legible(d.Fields["title"]) {
		return d.Fields.First("title")
	}

	return record.Value{Value: fallback}
}

func itemCard(d *record.Description, fallback string) card {
	c := card{Title: titleOf(d, fallback).Text(), Note: d.Fields.First("created").Text()}
	if len(d.Images) > 1 {
		c.Note = strings.TrimPrefix(fmt.Sprintf("%s · %d pages", c.Note, len(d.Images)), " · ")
	}

	return c
}

// itemRows lists an item's values in its profile's order, and then any others.
func itemRows(d *record.Description) []row {
	codes := slices.Clone(d.Order)

	for _, field := range profile.ItemFields().All() {
		if !slices.Contains(codes, field.Code) {
			codes = append(codes, field.Code)
		}
	}

	var rows []row

	for _, code := range codes {
		if values := d.Fields[code]; len(values) > 0 {
			rows = append(rows, row{Label: profile.ItemFields().Get(code).Label(profile.English), Values: values, Origin: d.Origins[code]})
		}
	}

	rows = append(rows, row{Label: "Digital collection", Values: []record.Value{linked(d.Collection.Title, d.Collection.URL)}})
	if d.Physical != nil {
		rows = append(rows, row{Label: "Physical collection", Values: []record.Value{linked(d.Physical.Title, d.Physical.URL)}})
	}

	return rows
}

func (s *site) recordRows(entry record.Entry) []row {
	var rows []row

	for _, section := range profile.EntityOf(entry.Record.Type).Sections {
		for _, fields := range section.Occurrences(entry.Record) {
			for _, code := range section.Fields {
				if len(fields[code]) > 0 && len(section.OneOf) == 0 {
					rows = append(rows, row{Label: profile.RecordFields().Get(code).Label(profile.English), Values: fields[code]})
				}
			}
		}
	}

	for _, l := range entry.Links {
		other := linked(l.Other.Title(), s.service.URLs.Record(l.Other.ID))
		rows = append(rows, row{Label: profile.Capitalised(profile.Wording(l)), Values: []record.Value{other}})
	}

	return rows
}

func linked(v record.Value, url string) record.Value {
	v.URI = url

	return v
}

// target returns where a value leads, if it is or has a web address.
func target(v record.Value) string {
	for _, candidate := range []string{v.URI, v.Value} {
		if url, ok := profile.WebURL(candidate); ok {
			return url
		}
	}

	return ""
}
