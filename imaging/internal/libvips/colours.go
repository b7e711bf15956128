//go:build linux && (amd64 || arm64) && !static

package libvips

import (
	"bytes"
	"maps"
	"os"
	"slices"
	"unsafe"

	"github.com/ebitengine/purego"

	"platen/imaging/internal/shaper"
)

// Values of the library's enumerations.
const (
	accessSequential          = 1
	demandThinStrip           = 2
	formatUchar, formatUshort = 0, 2
	codingNone                = 0
	meansSRGB, meansRGB16     = 22, 25
)

const (
	profileField = "icc-profile-data"

	// tolerance is by how many of 255 levels a table may differ from Little CMS, whose own arithmetic has 14 bits.
	tolerance = 2

	profilesKept = 4
)

// colours puts a shaper.Table into a pipeline, in the place of Little CMS.
type colours struct {
	callback   uintptr
	objectSize uintptr                  // of the part of a region that comes before its own fields
	tables     map[string]*shaper.Table // by profile; nil for one that is left to Little CMS
	convert    func(dst, src []byte)    // of the pipeline that is running
	sampleSize int
}

// typeAnswer is a GTypeQuery.
type typeAnswer struct {
	_, _         uintptr
	_            uint32
	instanceSize uint32
}

// region is a VipsRegion after its VipsObject: the fields that the macro VIPS_REGION_ADDR reads.
type region struct {
	_            pointer
	valid        struct{ left, top, width, height int32 }
	_            int32
	data         pointer
	bytesPerLine int32
}

func (r *region) row(y int32, length int) []byte {
	return unsafe.Slice((*byte)(unsafe.Add(r.data, int(y-r.valid.top)*int(r.bytesPerLine))), length)
}

func (l *Library) prepareColours() {
	var object typeAnswer

	l.typeQuery(l.objectGetType(), &object)
	l.colours = colours{callback: purego.NewCallback(l.generate), objectSize: uintptr(object.instanceSize), tables: map[string]*shaper.Table{}}
}

// generate is called by the library's threads for each stretch of the result.
func (l *Library) generate(output, input, _, _, _ pointer) int32 {
	out, in := (*region)(unsafe.Add(output, l.colours.objectSize)), (*region)(unsafe.Add(input, l.colours.objectSize))

	if status, _, _ := purego.SyscallN(l.regionPrepare, uintptr(input), uintptr(pointer(&out.valid))); int32(status) != 0 {
		return -1
	}

	samples := 3 * int(out.valid.width)
	skipped := 3 * int(out.valid.left-in.valid.left) * l.colours.sampleSize

	for y := out.valid.top; y < out.valid.top+out.valid.height; y++ {
		l.colours.convert(out.row(y, samples), in.row(y, skipped+samples*l.colours.sampleSize)[skipped:])
	}

	return 0
}

// transformByTable does an icc_transform to sRGB. It is not done if the image, its profile or an option needs Little CMS.
func (l *Library) transformByTable(positional []string, options map[string]string) (done bool, _ error) {
	if len(positional) != 3 || positional[2] != "srgb" || len(options) != 1 {
		return false, nil
	}

	in := l.imageNewFromFile(positional[0], "access", accessSequential, nil)
	if in == nil {
		return true, l.failure()
	}
	defer l.unref(in)

	var profile []byte
	if options["embedded"] == "true" {
		profile = l.profileOf(in)
	} else {
		profile, _ = os.ReadFile(options["input-profile"])
	}

	kind := [3]int32{l.field(in, "bands"), l.field(in, "format"), l.field(in, "interpretation")}
	wide := kind == [3]int32{3, formatUshort, meansRGB16}

	if !wide && kind != [3]int32{3, formatUchar, meansSRGB} || len(profile) == 0 {
		return false, nil
	}

	table := l.tableFor(profile)
	if table == nil {
		return false, nil
	}

	return true, l.through(table, in, wide, func(out pointer) bool { return l.imageWriteToFile(out, positional[1], nil) == 0 })
}

// through hands over the image as the table converts it.
func (l *Library) through(table *shaper.Table, in pointer, wide bool, use func(out pointer) bool) error {
	l.colours.convert = table.Convert8
	l.colours.sampleSize = 1
	if wide {
		l.colours.convert = table.Convert16
		l.colours.sampleSize = 2
	}

	out := l.imageNew()
	defer l.unref(out)

	if l.imagePipelinev(out, demandThinStrip, in, nil) != 0 {
		return l.failure()
	}

	l.imageInitFields(out, l.field(in, "width"), l.field(in, "height"), 3, formatUchar, codingNone, meansSRGB, l.imageGetXres(in), l.imageGetYres(in))
	l.imageRemove(out, profileField)

	if l.imageGenerate(out, l.startOne, l.colours.callback, l.stopOne, in, nil) != 0 || !use(out) {
		return l.failure()
	}

	return nil
}

func (l *Library) tableFor(profile []byte) *shaper.Table {
	table, known := l.colours.tables[string(profile)]
	if known {
		return table
	}

	if len(l.colours.tables) == profilesKept {
		delete(l.colours.tables, slices.Collect(maps.Keys(l.colours.tables))[0])
	}

	table = l.provenTable(profile)
	l.colours.tables[string(profile)] = table

	return table
}

// provenTable returns a table only if it converts a chart as Little CMS does.
func (l *Library) provenTable(profile []byte) *shaper.Table {
	defer l.errorClear()

	chart, width, height := colourChart()

	in := l.imageNewFromMemoryCopy(chart, uintptr(len(chart)), width, height, 3, formatUchar)
	if in == nil {
		return nil
	}
	defer l.unref(in)

	l.imageSetBlobCopy(in, profileField, profile, uintptr(len(profile)))

	var reference pointer
	if l.iccTransform(in, &reference, "srgb", "embedded", 1, nil) != 0 {
		return nil
	}
	defer l.unref(reference)

	table := shaper.New(profile, l.profileOf(reference))
	near := func(a, b byte) bool { return max(a, b)-min(a, b) <= tolerance }

	if table == nil || l.through(table, in, false, func(out pointer) bool {
		got := l.pixelsOf(out)

		return len(got) == len(chart) && slices.EqualFunc(got, l.pixelsOf(reference), near)
	}) != nil {
		return nil
	}

	return table
}

// colourChart returns every grey and every level of each primary, and then 16 levels of the three against each other.
func colourChart() (pixels []byte, width, height int32) {
	for level := range 256 {
		v := byte(level)
		pixels = append(pixels, v, v, v, v, 0, 0, 0, v, 0, 0, 0, v)
	}

	for n := range 16 * 16 * 16 {
		pixels = append(pixels, byte(n&15*17), byte(n>>4&15*17), byte(n>>8*17))
	}

	return pixels, 256, int32(len(pixels) / 3 / 256)
}

func (l *Library) field(image pointer, name string) (value int32) {
	l.imageGetInt(image, name, &value)

	return value
}

func (l *Library) profileOf(image pointer) []byte {
	var (
		data pointer
		size uintptr
	)

	if l.imageGetTypeof(image, profileField) == 0 || l.imageGetBlob(image, profileField, &data, &size) != 0 {
		return nil
	}

	return bytes.Clone(unsafe.Slice((*byte)(data), size))
}

func (l *Library) pixelsOf(image pointer) []byte {
	var size uintptr

	data := l.imageWriteToMemory(image, &size)
	if data == nil {
		return nil
	}
	defer l.free(data)

	return bytes.Clone(unsafe.Slice((*byte)(data), size))
}
