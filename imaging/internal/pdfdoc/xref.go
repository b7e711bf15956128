package pdfdoc

import (
	"bufio"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"
)

const (
	maxObjects  = 1_000_000
	maxSections = 1000
)

var (
	errCrossReferences = errors.New("its cross-reference table cannot be read")

	startXRef = regexp.MustCompile(`startxref\s+(\d+)`)
)

// place says where an object is: at an offset, or in the object stream pack.
type place struct {
	offset int64
	pack   int
	free   bool
}

// readCrossReferences follows the sections from the newest to the oldest
// (ISO 32000-1, 7.5.4 to 7.5.8).
func (d *Document) readCrossReferences() error {
	const tail = 4 << 10

	starts := startXRef.FindAllSubmatch(d.read(max(0, d.size-tail), tail), -1)
	if starts == nil {
		return errCrossReferences
	}

	first, _ := strconv.ParseInt(string(starts[len(starts)-1][1]), 10, 64)
	seen := map[int64]bool{}

	for queue := []int64{first}; len(queue) > 0; queue = queue[1:] {
		offset := queue[0]
		if seen[offset] {
			continue
		}
		seen[offset] = true

		trailer := d.readSection(offset)
		if trailer == nil || len(seen) > maxSections || len(d.places) > maxObjects {
			return errCrossReferences
		}

		if d.Trailer == nil {
			d.Trailer = trailer
		}

		for _, key := range []string{"XRefStm", "Prev"} {
			if next, ok := trailer[key].(types.Integer); ok && next > 0 {
				queue = append(queue, int64(next))
			}
		}
	}

	return nil
}

func (d *Document) readSection(offset int64) types.Dict {
	if strings.HasPrefix(strings.TrimSpace(string(d.read(offset, 16))), "xref") {
		return d.readTable(offset)
	}

	return d.readTableStream(offset)
}

// addPlace records a place unless a newer section has done so. A free entry is replaced, because hybrid files list
// their packed objects as free.
func (d *Document) addPlace(number int, at place) {
	if known, ok := d.places[number]; !ok || known.free {
		d.places[number] = at
	}
}

func (d *Document) readTable(offset int64) types.Dict {
	words := bufio.NewScanner(io.NewSectionReader(d.r, offset, d.size-offset))
	words.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		advance, word, err := bufio.ScanWords(data, atEOF)
		offset += int64(advance)

		return advance, word, err
	})

	next := func() string {
		words.Scan()

		return words.Text()
	}

	next() // "xref"

	for len(d.places) <= maxObjects {
		before := offset

		word := next()
		if strings.HasPrefix(word, "trailer") {
			_, rest, _ := strings.Cut(string(d.read(before, 16<<10)), "trailer")
			trailer, _ := parse(&rest).(types.Dict)

			return trailer
		}

		number, errNumber := strconv.Atoi(word)
		count, errCount := strconv.Atoi(next())

		if errNumber != nil || errCount != nil || count > maxObjects {
			return nil
		}

		for i := range count {
			at, err := strconv.ParseInt(next(), 10, 64)
			if err != nil {
				return nil
			}

			next() // the generation
			d.addPlace(number+i, place{offset: at, free: next() != "n"})
		}
	}

	return nil
}

func (d *Document) readTableStream(offset int64) types.Dict {
	object := d.objectAt(offset)
	dict, rows := d.Dict(object), d.Stream(object, maxStream)

	var widths []int
	for _, w := range d.List(dict["W"]) {
		widths = append(widths, int(min(max(d.Number(w), 0), 8)))
	}

	if len(widths) != 3 || widths[1] == 0 || rows == nil {
		return nil
	}

	ranges := d.List(dict["Index"])
	if ranges == nil {
		ranges = types.Array{types.Integer(0), dict["Size"]}
	}

	rowSize := widths[0] + widths[1] + widths[2]

	for ; len(ranges) >= 2; ranges = ranges[2:] {
		number, count := int(d.Number(ranges[0])), int(d.Number(ranges[1]))

		for i := 0; i < count && len(rows) >= rowSize && len(d.places) <= maxObjects; i++ {
			d.addPlace(number+i, placeOf(rows[:widths[0]], rows[widths[0]:][:widths[1]]))
			rows = rows[rowSize:]
		}
	}

	return dict
}

func placeOf(kind, field []byte) place {
	number := func(raw []byte) (n int64) {
		for _, b := range raw {
			n = n<<8 | int64(b)
		}

		return n
	}

	switch {
	case len(kind) == 0 || number(kind) == 1:
		return place{offset: number(field)}
	case number(kind) == 2:
		return place{pack: int(number(field))}
	default:
		return place{free: true}
	}
}
