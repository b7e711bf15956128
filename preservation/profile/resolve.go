package profile

import (
	"maps"
	"slices"

	"platen/preservation/record"
)

// Sources is all that an item's fields can come from.
type Sources struct {
	Entered  record.Fields
	Defaults record.Fields
	Pages    []*record.File // the files that stand for the item, in order
	History  []*record.File // every version of every file
	Language string         // one of Languages
}

// Resolve fills in a description's fields and their origins. It returns a
// warning for each entered value that a measured one overrules.
//
// What is entered comes before what the delivery declared, and that before the
// collection's default. What the files state comes before them all.
func Resolve(d *record.Description, s Sources) record.Problems {
	d.Fields = record.Fields{}
	d.Origins = map[string]record.Origin{}
	d.Language = s.Language

	for _, layer := range []struct {
		origin record.Origin
		fields record.Fields
	}{{record.Inherited, s.Defaults}, {record.Delivered, declared(s.Pages)}, {record.Entered, s.Entered}} {
		maps.Copy(d.Fields, layer.fields)

		for code := range layer.fields {
			d.Origins[code] = layer.origin
		}
	}

	var problems record.Problems

	for _, m := range measure(s) {
		if len(m.values) == 0 {
			continue
		}

		others := slices.DeleteFunc(slices.Clone(d.Fields[m.code]), m.repeats)
		if m.complete && len(others) > 0 && d.Origins[m.code] == record.Entered {
			problems = append(problems, Doubt(m.code, "measured", itemFields.Get(m.code).about(others[0].Text())))
		}

		d.Fields[m.code] = m.values
		d.Origins[m.code] = record.Measured
		if !m.complete && len(others) > 0 {
			d.Fields[m.code] = append(m.values, others...)
			d.Origins[m.code] = record.Mixed
		}
	}

	return problems
}

// WithoutMeasured returns fields less the values that only repeat what the
// files state. A program that saves what it has read would otherwise turn
// measurements into entered values, which a rescan could not correct.
func WithoutMeasured(fields record.Fields, s Sources) record.Fields {
	kept := maps.Clone(fields)

	for _, m := range measure(s) {
		if values, named := fields[m.code]; named {
			kept[m.code] = slices.DeleteFunc(slices.Clone(values), func(v record.Value) bool {
				return slices.Contains(m.values, v) && !slices.Contains(s.Entered[m.code], v)
			})
		}
	}

	return kept
}

// GivenBy returns the codes of the fields that files give a value.
func GivenBy(files []*record.File) []string {
	var d record.Description

	Resolve(&d, Sources{Pages: files, History: files, Language: English})

	return d.Fields.Codes()
}

func declared(pages []*record.File) record.Fields {
	var producers, devices distinct

	for _, file := range pages {
		producers.add(file.Producer)

		if file.Technical.Device() == "" {
			devices.add(file.CaptureDevice)
		}
	}

	return record.Fields{"producer": producers.values(""), "captureDevice": devices.values("")}.Tidy()
}

// distinct collects strings once each, in the order first seen.
type distinct struct {
	list []string
	seen map[string]bool
}

func (d *distinct) add(s string) {
	if s == "" || d.seen[s] {
		return
	}

	if d.seen == nil {
		d.seen = map[string]bool{}
	}
	d.list = append(d.list, s)
	d.seen[s] = true
}

func (d *distinct) values(lang string) []record.Value {
	values := make([]record.Value, len(d.list))
	for i, s := range d.list {
		values[i] = record.Value{Value: s, Lang: lang}
	}

	return values
}
