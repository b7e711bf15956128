package pdfdoc

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"

	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"
)

// maxExcerpted is far above the objects that one page needs.
const maxExcerpted = 5000

// ErrNoExcerpt means that a page cannot be taken out of its file as it is, or shares most of the file with the others.
var ErrNoExcerpt = errors.New("the page cannot be taken out of its file")

var streamEnd = regexp.MustCompile(`^\s*endstream`)

// excerpt is the objects of a file of one page, under the numbers that they have in the whole.
type excerpt struct {
	*Document

	objects map[int]types.Object
	carried int64 // bytes of streams
}

// Excerpt writes a PDF of one page, with all that is needed to render it.
func (d *Document) Excerpt(w io.Writer, pageNumber int) error {
	pageRef, root := *types.NewIndirectRef(pageNumber, 0), d.Dict(d.Trailer["Root"])

	page, rootNumber := d.withInherited(pageRef), numberOf(d.Trailer["Root"])
	if d.whole != nil || page["MediaBox"] == nil || rootNumber == 0 || numberOf(root["Pages"]) == 0 {
		return ErrNoExcerpt
	}

	pagesRef := *types.NewIndirectRef(numberOf(root["Pages"]), 0)
	page["Parent"] = pagesRef

	// These of the catalogue change how a page looks (ISO 32000-1, table 28).
	catalogue := types.Dict{"Type": types.Name("Catalog"), "Pages": pagesRef}
	for _, key := range []string{"OCProperties", "AcroForm", "OutputIntents"} {
		if root[key] != nil {
			catalogue[key] = root[key]
		}
	}

	e := &excerpt{Document: d, objects: map[int]types.Object{
		rootNumber: catalogue, pageNumber: page,
		numberOf(pagesRef): types.Dict{"Type": types.Name("Pages"), "Count": types.Integer(1), "Kids": types.Array{pageRef}},
	}}

	if len(e.objects) < 3 || !e.gather(catalogue) || !e.gather(page) {
		return ErrNoExcerpt
	}

	return e.write(w, rootNumber)
}

func numberOf(o types.Object) int {
	ref, _ := o.(types.IndirectRef)

	return int(ref.ObjectNumber)
}

// withInherited returns a page with the attributes that it takes from the page tree (7.7.3.4).
func (d *Document) withInherited(ref types.IndirectRef) types.Dict {
	page := types.Dict{}
	maps.Copy(page, d.Dict(ref))

	node := page
	for range maxDepth {
		node = d.Dict(node["Parent"])

		for _, key := range []string{"Resources", "MediaBox", "CropBox", "Rotate"} {
			if page[key] == nil && node[key] != nil {
				page[key] = node[key]
			}
		}
	}

	return page
}

// gather adds what an object refers to, short of other pages. It reports whether all of that can be read.
func (e *excerpt) gather(o types.Object) bool {
	switch o := o.(type) {
	case types.Array:
		return !slices.ContainsFunc(o, func(member types.Object) bool { return !e.gather(member) })
	case types.Dict:
		return e.gather(types.Array(slices.Collect(maps.Values(o))))
	case types.StreamDict:
		offset, length := e.Extent(o)
		e.carried += length

		return e.carried <= e.size/2 && streamEnd.Match(e.read(offset+length, 32)) && e.gather(o.Dict)
	case types.IndirectRef:
		return e.follow(o)
	default:
		return true
	}
}

func (e *excerpt) follow(ref types.IndirectRef) bool {
	number := int(ref.ObjectNumber)
	if at, known := e.places[number]; !known || at.free || e.objects[number] != nil {
		return true
	}

	target := e.Resolve(ref)
	if kind := e.Name(e.Dict(target)["Type"]); kind == "Page" || kind == "Pages" {
		return true
	}
	e.objects[number] = target

	// Only generation 0 is written.
	return target != nil && ref.GenerationNumber == 0 && len(e.objects) <= maxExcerpted && e.gather(target)
}

func (e *excerpt) write(w io.Writer, root int) (err error) {
	var written int64

	say := func(format string, args ...any) {
		if err == nil {
			var n int

			n, err = fmt.Fprintf(w, format, args...)
			written += int64(n)
		}
	}

	numbers, table := slices.Sorted(maps.Keys(e.objects)), []byte("xref\n0 1\n0000000000 65535 f \n")
	say("%%PDF-1.7\n")

	for _, number := range numbers {
		table = fmt.Appendf(table, "%d 1\n%010d 00000 n \n", number, written)
		say("%d 0 obj\n%s\n", number, e.objects[number].PDFString())

		if stream, ok := e.objects[number].(types.StreamDict); ok {
			offset, length := e.Extent(stream)
			say("stream\n")
			if err != nil {
				return err
			}

			if _, err := io.CopyN(w, io.NewSectionReader(e.r, offset, length), length); err != nil {
				return err
			}

			written += length

			say("\nendstream\n")
		}
		say("endobj\n")
	}

	say("%strailer\n<</Size %d/Root %d 0 R>>\nstartxref\n%d\n%%%%EOF\n", table, numbers[len(numbers)-1]+1, root, written)

	return err
}
