package mix_test

import (
	"testing"

	"platen/imaging"
	"platen/internal/testbed"
	"platen/preservation/mix"
	"platen/preservation/record"
)

func TestWhatNobodyStatesIsLeftOut(t *testing.T) {
	document := mix.Encode(&record.File{ID: "a", Technical: imaging.Technical{MIME: imaging.PDF, Pages: 1}}, 1, mix.Declared{Producers: []string{""}})

	testbed.Equal(t, "sections", len(document.Children), 1)
	testbed.Equal(t, "format", document.Texts("formatName"), []string{imaging.PDF})
}

func TestEachPageHasItsOwnMeasures(t *testing.T) {
	file := &record.File{Technical: imaging.Technical{Pages: 2, PageDetails: []imaging.Raster{
		{Width: 10, Height: 20},
		{Width: 30, Height: 40, PPIX: 299.99, PPIY: 300, BitsPerSample: []int{8, 8, 8}, Compression: "lzw", Orientation: 3},
	}}}

	testbed.Equal(t, "resolution of the first", len(mix.Encode(file, 1, mix.Declared{}).Find("SpatialMetrics")), 0)

	second := mix.Encode(file, 2, mix.Declared{})
	for name, want := range map[string][]string{
		"imageWidth": {"30"}, "numerator": {"29999", "300"}, "denominator": {"100", "1"}, "samplesPerPixel": {"3"},
		"compressionScheme": {"LZW"}, "orientation": {"normal, rotated 180°"},
	} {
		testbed.Equal(t, name, second.Texts(name), want)
	}
	testbed.Equal(t, "page", second.Find("image")[0].Attr("page"), "2")
}

func TestADeclaredDeviceNeverPassesForAStatedOne(t *testing.T) {
	file, declared := &record.File{}, mix.Declared{Device: "Book cradle"}

	model := mix.Encode(file, 1, declared).Find("scannerModelName")[0]
	testbed.Equal(t, "where the file names none", []string{model.Text, model.Attr("use")}, []string{"Book cradle", "declared"})

	file.Technical.Model = "OS 14000"
	document := mix.Encode(file, 1, declared)

	model = document.Find("scannerModelName")[0]
	testbed.Equal(t, "where it names one", []string{model.Text, model.Attr("use")}, []string{"OS 14000", ""})
	testbed.Equal(t, "beside it", document.Find("image")[0].Attr("declaredDevice"), "Book cradle")
}

func TestATimeThatTheSchemaCannotHoldKeepsItsDay(t *testing.T) {
	for stated, want := range map[imaging.Text]string{
		"2019-05-04T10:20:30": "2019-05-04T10:20:30", "2019-05-04T10:20:30+02:00": "2019-05-04T10:20:30+02:00", "2019-05-04": "2019-05-04",
		"2019-05-04T10:20": "2019-05-04", "2019-05-04T10:20Z": "2019-05-04", "2019-05-04T10:20:30-18:00": "2019-05-04",
	} {
		file := &record.File{Technical: imaging.Technical{Capture: imaging.Capture{CaptureTime: stated}}}
		testbed.Equal(t, string(stated), mix.Encode(file, 1, mix.Declared{}).Texts("dateTimeCreated"), []string{want})
	}
}
