// Package pdfdoc fetches single objects from a PDF through an io.ReaderAt.
//
// pdfcpu parses the syntax. Its own reader loads every stream, which for a
// scanned book is the whole file, so this package follows the cross-references
// itself and hands a file to that reader only when it is encrypted or needs
// repair.
package pdfdoc

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/pdfcpu/pdfcpu/pkg/filter"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/model"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"
)

const (
	maxObject  = 2 << 20   // bytes in one object, less its stream
	maxStream  = 16 << 20  // bytes in one decoded stream
	maxDecoded = 256 << 20 // bytes decoded from one file
	maxDepth   = 64        // objects inside objects, and references to references

	// MaxRepair is the largest file that is read whole to repair or decrypt it.
	MaxRepair  = 48 << 20
	repairTime = 20 * time.Second
)

// ErrPassword means that the file opens only with a password.
var ErrPassword = errors.New("it needs a password")

var (
	objectStart = regexp.MustCompile(`^[\s\x00]*\d+\s+\d+\s*obj`)
	streamStart = regexp.MustCompile(`^\s*stream(?:\r\n|\n|\r)?`)
)

// Document is an open PDF. Whatever cannot be read comes back as nil.
type Document struct {
	Trailer types.Dict

	r       io.ReaderAt
	size    int64
	places  map[int]place
	packs   map[int]*objectStream
	whole   *model.Context // set when the file was read whole
	depth   int
	decoded int
}

// Open reads the cross-references of a sound, unencrypted PDF.
func Open(r io.ReaderAt, size int64) (*Document, error) {
	d := &Document{r: r, size: size, places: map[int]place{}, packs: map[int]*objectStream{}}
	if err := d.readCrossReferences(); err != nil {
		return nil, err
	}

	if d.Trailer["Encrypt"] != nil {
		return nil, errors.New("it is encrypted")
	}

	return d, nil
}

// Repair reads the whole file, repairing and decrypting what pdfcpu can.
func Repair(r io.ReaderAt, size int64) (doc *Document, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			doc = nil
			err = fmt.Errorf("its structure cannot be read (%v)", cause)
		}
	}()

	ctx, cancel := context.WithTimeout(context.Background(), repairTime)
	defer cancel()

	conf := model.NewStatelessConfiguration()
	conf.Limits.MaxDecodeBytes = maxStream
	conf.Limits.MaxStreamBytes = MaxRepair

	whole, err := pdfcpu.Read(ctx, io.NewSectionReader(r, 0, size), conf)
	if errors.Is(err, pdfcpu.ErrWrongPassword) {
		return nil, ErrPassword
	}

	if err != nil {
		return nil, fmt.Errorf("its structure cannot be read (%w)", err)
	}

	d := &Document{Trailer: types.Dict{}, whole: whole}
	for key, ref := range map[string]*types.IndirectRef{"Root": whole.Root, "Info": whole.Info, "Encrypt": whole.Encrypt} {
		if ref != nil {
			d.Trailer[key] = *ref
		}
	}

	return d, nil
}

// Resolve follows references to the object that they stand for.
func (d *Document) Resolve(o types.Object) types.Object {
	ref, isRef := o.(types.IndirectRef)
	if !isRef {
		return o
	}

	if d.depth++; d.depth > maxDepth {
		d.depth--

		return nil
	}
	defer func() { d.depth-- }()

	if d.whole != nil {
		target, _ := d.whole.Dereference(ref)

		return d.Resolve(target)
	}

	switch at, known := d.places[int(ref.ObjectNumber)]; {
	case !known || at.free:
		return nil
	case at.pack != 0:
		return d.Resolve(d.packed(at.pack, int(ref.ObjectNumber)))
	default:
		return d.Resolve(d.objectAt(at.offset))
	}
}

// Dict returns o as a dictionary, or the dictionary of a stream.
func (d *Document) Dict(o types.Object) types.Dict {
	switch o := d.Resolve(o).(type) {
	case types.Dict:
		return o
	case types.StreamDict:
		return o.Dict
	default:
		return nil
	}
}

// List returns o as an array. A single object is a list of one.
func (d *Document) List(o types.Object) types.Array {
	switch o := d.Resolve(o).(type) {
	case nil:
		return nil
	case types.Array:
		return o
	default:
		return types.Array{o}
	}
}

// Name returns o as a name, or "".
func (d *Document) Name(o types.Object) string {
	name, _ := d.Resolve(o).(types.Name)

	return string(name)
}

// Number returns o as a number, or 0.
func (d *Document) Number(o types.Object) float64 {
	switch o := d.Resolve(o).(type) {
	case types.Integer:
		return float64(o)
	case types.Float:
		return float64(o)
	default:
		return 0
	}
}

// Text returns o as a text string, or "".
func (d *Document) Text(o types.Object) string {
	o = d.Resolve(o)
	if o == nil {
		return ""
	}

	if text, err := types.StringOrHexLiteral(o); err == nil && text != nil {
		return *text
	}

	return ""
}

// Raw returns up to limit bytes of a stream, as they are stored.
func (d *Document) Raw(o types.Object, limit int64) []byte {
	stream, ok := d.Resolve(o).(types.StreamDict)
	if !ok {
		return nil
	}

	if d.whole != nil {
		return stream.Raw[:min(int64(len(stream.Raw)), limit)]
	}

	if d.depth++; d.depth > maxDepth {
		limit = 0
	}
	defer func() { d.depth-- }()

	return d.read(stream.StreamOffset, min(int64(d.Number(stream.Dict["Length"])), limit))
}

// Extent returns where a stream is stored, or zeros if the file was read whole.
func (d *Document) Extent(o types.Object) (offset, length int64) {
	stream, ok := d.Resolve(o).(types.StreamDict)
	if !ok || d.whole != nil {
		return 0, 0
	}

	return stream.StreamOffset, max(0, min(int64(d.Number(stream.Dict["Length"])), d.size-stream.StreamOffset))
}

// Stream returns the decoded contents of a stream of at most limit stored bytes.
func (d *Document) Stream(o types.Object, limit int64) []byte {
	o = d.Resolve(o)

	dict := d.Dict(o)
	if d.Number(dict["Length"]) > float64(limit) || d.decoded > maxDecoded {
		return nil
	}

	data, parameters := d.Raw(o, limit), d.List(dict["DecodeParms"])
	for i, name := range d.List(dict["Filter"]) {
		numbers := map[string]int{}
		if i < len(parameters) {
			for key, value := range d.Dict(parameters[i]) {
				numbers[key] = int(d.Number(value))
			}
		}

		data = decode(d.Name(name), numbers, data)
		if data == nil {
			d.decoded += maxStream

			return nil
		}
	}
	d.decoded += len(data)

	return data
}

func decode(name string, parameters map[string]int, data []byte) []byte {
	// A predictor allocates its rows before it reads them.
	for _, value := range parameters {
		if value < 0 || value > 1<<16 {
			return nil
		}
	}

	if parameters["Columns"]*max(1, parameters["Colors"])*max(8, parameters["BitsPerComponent"]) > maxStream {
		return nil
	}

	switch name {
	case filter.Flate, filter.LZW, filter.ASCII85, filter.ASCIIHex, filter.RunLength:
	default:
		return nil // an image codec
	}

	f, err := filter.NewFilter(name, parameters, maxStream)
	if err != nil {
		return nil
	}

	reader, err := f.Decode(bytes.NewReader(data))
	if err != nil {
		return nil
	}

	decoded, _ := io.ReadAll(reader)

	return decoded
}

// objectAt parses the indirect object at offset, reading more until it is whole.
func (d *Document) objectAt(offset int64) types.Object {
	for window := int64(1 << 10); window <= maxObject; window *= 2 {
		text := string(d.read(offset, window))

		start := objectStart.FindStringIndex(text)
		if start == nil {
			return nil
		}

		rest := text[start[1]:]
		object := parse(&rest)

		// A number or a dictionary at the very edge of the window may go on beyond it.
		atEnd := int64(len(text)) < window
		if object == nil || (len(strings.TrimSpace(rest)) < len("stream\r\n") && !atEnd) {
			if atEnd {
				return nil
			}

			continue
		}

		dict, isDict := object.(types.Dict)
		if keyword := streamStart.FindString(rest); isDict && keyword != "" {
			return types.StreamDict{Dict: dict, StreamOffset: offset + int64(len(text)-len(rest)+len(keyword))}
		}

		return object
	}

	return nil
}

// objectStream is a decoded stream of objects, with the start of each.
type objectStream struct {
	text   string
	starts map[int]int
}

func (d *Document) packed(pack, number int) types.Object {
	const kept = 4

	stream, ok := d.packs[pack]
	if !ok {
		if len(d.packs) >= kept {
			clear(d.packs)
		}

		stream = d.unpack(pack)
		d.packs[pack] = stream
	}

	start, ok := stream.starts[number]
	if !ok {
		return nil
	}

	rest := stream.text[start:]

	return parse(&rest)
}

func (d *Document) unpack(pack int) *objectStream {
	// An object stream that is needed in order to read itself stays empty.
	stream := &objectStream{starts: map[int]int{}}
	d.packs[pack] = stream

	object := d.objectAt(d.places[pack].offset)
	stream.text = string(d.Stream(object, maxStream))

	first := int(d.Number(d.Dict(object)["First"]))
	if first < 0 || first > len(stream.text) {
		return stream
	}

	for pairs := strings.Fields(stream.text[:first]); len(pairs) >= 2; pairs = pairs[2:] {
		number, _ := strconv.Atoi(pairs[0])
		if start, err := strconv.Atoi(pairs[1]); err == nil && start >= 0 && start <= len(stream.text)-first {
			stream.starts[number] = first + start
		}
	}

	return stream
}

// parse takes one object from the front of text.
func parse(text *string) (object types.Object) {
	// The parser is not written for text that stops in the middle of a token.
	defer func() {
		if recover() != nil {
			object = nil
		}
	}()

	object, err := model.ParseObject(context.Background(), text, 0, maxDepth)
	if err != nil {
		return nil
	}

	return object
}

func (d *Document) read(offset, n int64) []byte {
	if offset < 0 || offset >= d.size || n <= 0 {
		return nil
	}

	buf := make([]byte, min(n, d.size-offset))
	got, _ := d.r.ReadAt(buf, offset)

	return buf[:got]
}
