package pdfbook

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
)

const (
	// maxOffset is the last place that the ten digits of a cross-reference can name.
	maxOffset = 9_999_999_999

	// maxTextUnits keeps a text within the 32,767 bytes that readers take.
	maxTextUnits = 16_000
)

// file writes the syntax of a PDF. Its writer keeps the first error, which flush returns.
type file struct {
	w       *bufio.Writer
	digest  hash.Hash
	length  int64
	offsets []int64 // by object number
}

func newFile(w io.Writer) *file {
	f := &file{w: bufio.NewWriter(w), digest: sha256.New()}
	f.printf("%%PDF-1.7\n%%\xe2\xe3\xcf\xd3\n")

	return f
}

func (f *file) write(data []byte) {
	_, _ = f.w.Write(data)
	f.digest.Write(data)
	f.length += int64(len(data))
}

func (f *file) printf(format string, args ...any) { f.write(fmt.Appendf(nil, format, args...)) }

func (f *file) flush() error {
	if f.length > maxOffset {
		return errors.New("the PDF would be larger than 10 GB")
	}

	return f.w.Flush()
}

func (f *file) begin(number int) {
	for len(f.offsets) <= number {
		f.offsets = append(f.offsets, 0)
	}

	f.offsets[number] = f.length
	f.printf("%d 0 obj\n", number)
}

// object writes a dictionary.
func (f *file) object(number int, format string, args ...any) {
	f.begin(number)
	f.printf("<<"+format+">>\nendobj\n", args...)
}

func (f *file) stream(number int, dictionary string, data []byte) {
	f.begin(number)
	f.printf("<<%s/Length %d>>\nstream\n", dictionary, len(data))
	f.write(data)
	f.printf("\nendstream\nendobj\n")
}

// end writes the cross-references. The file's identifier comes from its content, not from a clock.
func (f *file) end() error {
	start, id := f.length, f.digest.Sum(nil)[:16]

	f.printf("xref\n0 %d\n0000000000 65535 f \n", len(f.offsets))

	for _, offset := range f.offsets[1:] {
		f.printf("%010d 00000 n \n", offset)
	}

	f.printf("trailer\n<</Size %d/Root %s/Info %s/ID[<%x><%x>]>>\nstartxref\n%d\n%%%%EOF\n",
		len(f.offsets), reference(catalogObject), reference(infoObject), id, id, start)

	return f.flush()
}

func reference(number int) string { return strconv.Itoa(number) + " 0 R" }

// entries takes keys and texts in turn, and returns those that have a text.
func entries(pairs ...string) string {
	var dictionary strings.Builder

	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			dictionary.WriteString("/" + pair[0] + literal(pair[1]))
		}
	}

	return dictionary.String()
}

// literal writes a text as UTF-16 in hexadecimal, in which nothing is syntax.
func literal(text string) string {
	var units []uint16

	for _, r := range text {
		if len(units) >= maxTextUnits {
			break
		}

		// Among the control characters is the escape that names a language.
		if unicode.IsControl(r) {
			r = ' '
		}
		units = utf16.AppendRune(units, r)
	}

	encoded := []byte("<FEFF")
	for _, unit := range units {
		encoded = fmt.Appendf(encoded, "%04X", unit)
	}

	return string(encoded) + ">"
}
