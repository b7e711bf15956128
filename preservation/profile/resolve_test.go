package profile_test

import (
	"fmt"
	"testing"
	"time"

	"platen/imaging"
	"platen/internal/testbed"
	"platen/preservation/profile"
	"platen/preservation/record"
)

func scan(change func(*record.File)) *record.File {
	file := &record.File{Name: "p1.tif", Version: 1, Standing: record.Current, Technical: imaging.Technical{
		MIME: imaging.TIFF, Format: "TIFF", Pages: 1,
		Raster:  imaging.Raster{Width: 4096, Height: 6144, PPIX: 150, PPIY: 150, BitsPerPixel: 24, Compression: "none", Lossless: new(true)},
		Capture: imaging.Capture{Make: "Acme", Model: "Flatbed 9"},
	}}

	if change != nil {
		change(file)
	}

	return file
}

func jpegOfQuality(quality imaging.Count) *record.File {
	return scan(func(f *record.File) {
		t := &f.Technical
		t.MIME, t.Format, t.Compression, t.Lossless, t.JPEGQuality = imaging.JPEG, "JPEG", "jpeg", new(false), quality
	})
}

func resolved(s profile.Sources) (*record.Description, record.Problems) {
	if s.History == nil {
		s.History = s.Pages
	}

	d := &record.Description{}

	return d, profile.Resolve(d, s)
}

func texts(values []record.Value) (all []string) {
	for _, v := range values {
		all = append(all, v.Value)
	}

	return all
}

func TestMeasuredFieldsAreWordedAsTheManualShows(t *testing.T) {
	d, _ := resolved(profile.Sources{Language: "ca", Pages: []*record.File{scan(nil), jpegOfQuality(40), jpegOfQuality(95)}})

	for code, want := range map[string][]string{
		"format":        {"image/tiff", "image/jpeg"},
		"captureDevice": {"Acme Flatbed 9"},
		"resolution":    {"4096 x 6144 píxels; 150 ppp"},
		"compression":   {"TIFF sense compressió", "JPEG, compressió alta", "JPEG, compressió baixa"},
		"colorDepth":    {"24 bits"},
	} {
		testbed.Equal(t, code, texts(d.Fields[code]), want)
		testbed.Equal(t, code, d.Origins[code], record.Measured)
	}

	testbed.Equal(t, "history", d.Fields.First("changeHistory"),
		record.Value{Value: "Imatge original TIFF, sense compressió, a 150 ppp", Lang: "ca"})
}

func TestPagesThatDifferAreSummedUp(t *testing.T) {
	page := func(width imaging.Count, ppi imaging.Measure) *record.File {
		return scan(func(f *record.File) { f.Technical.Width, f.Technical.PPIX, f.Technical.PPIY = width, ppi, ppi })
	}

	for want, pages := range map[string][]*record.File{
		"100 x 6144 pixels":                                      {page(100, 0)},
		"100 x 6144 pixels; 300 ppi":                             {page(100, 299.99), page(100, 300)},
		"100 x 6144 / 200 x 6144 pixels; 300 / 600 ppi":          {page(100, 600), page(200, 300)},
		"100-400 x 6144 pixels; 72.5-600 ppi":                    {page(300, 600), page(100, 72.5), page(400, 300), page(200, 400)},
		"100 x 6144 pixels; 300 ppi (not stated for every page)": {page(100, 0), page(100, 300)},
	} {
		d, _ := resolved(profile.Sources{Language: "en", Pages: pages})
		testbed.Equal(t, "resolution", texts(d.Fields["resolution"]), []string{want})
	}
}

func TestEachValueComesFromItsBestSource(t *testing.T) {
	nameless := func(declared string) *record.File {
		return scan(func(f *record.File) { f.Technical.Capture, f.CaptureDevice = imaging.Capture{}, declared })
	}
	device := func(name string) record.Fields { return record.Fields{"captureDevice": {{Value: name}}} }

	for name, c := range map[string]struct {
		sources  profile.Sources
		want     []string
		origin   record.Origin
		warnings int
	}{
		"nothing is invented": {profile.Sources{Pages: []*record.File{nameless("")}}, nil, "", 0},
		"the default is last": {profile.Sources{Pages: []*record.File{nameless("")}, Defaults: device("D")}, []string{"D"}, record.Inherited, 0},
		"then the delivery":   {profile.Sources{Pages: []*record.File{nameless("S")}, Defaults: device("D")}, []string{"S"}, record.Delivered, 0},
		"then the person":     {profile.Sources{Pages: []*record.File{nameless("S")}, Entered: device("P")}, []string{"P"}, record.Entered, 0},
		"the file is first": {
			profile.Sources{Pages: []*record.File{scan(nil)}, Entered: device("P")}, []string{"Acme Flatbed 9"}, record.Measured, 1,
		},
		"a person fills a gap": {
			profile.Sources{Pages: []*record.File{scan(nil), nameless("")}, Entered: device("P")}, []string{"Acme Flatbed 9", "P"}, record.Mixed, 0,
		},
	} {
		c.sources.Language = "en"
		d, warnings := resolved(c.sources)

		testbed.Equal(t, name, fmt.Sprint(texts(d.Fields["captureDevice"]), d.Origins["captureDevice"], len(warnings)),
			fmt.Sprint(c.want, c.origin, c.warnings))
	}
}

func TestTheChangeHistoryTellsOfRescansAndRemovals(t *testing.T) {
	day := func(n int) time.Time { return time.Date(2020, time.March, n, 12, 0, 0, 0, time.UTC) }

	first := scan(func(f *record.File) { f.Standing = record.Replaced })
	rescan := scan(func(f *record.File) {
		f.Version, f.DeliveredAt, f.Technical.PPIX, f.Technical.PPIY = 2, day(2), 600, 600
	})
	blank := scan(func(f *record.File) { f.Name, f.Standing, f.RetiredAt = "p2.tif", record.Removed, day(2) })

	d, _ := resolved(profile.Sources{
		Language: "en", Pages: []*record.File{rescan}, History: []*record.File{blank, first, rescan},
		Entered: record.Fields{"changeHistory": {{Value: "Microfilmed in 1985"}}},
	})

	testbed.Equal(t, "history", texts(d.Fields["changeHistory"]), []string{
		"Original image TIFF, uncompressed, at 150 ppi",
		"2020-03-02: new version of p1.tif: TIFF, uncompressed, at 600 ppi",
		"2020-03-02: removal of p2.tif",
		"Microfilmed in 1985",
	})
}
