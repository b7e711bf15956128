package main

import (
	"bufio"
	"context"
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"golang.org/x/sync/errgroup"

	"platen/internal/specimen"
	"platen/internal/testbed"
)

// masters describes a generated delivery: pages of print on grainy paper, each different.
type masters struct {
	name          string
	count         int
	perItem       int // pages in each subfolder; 0 for loose files
	width, height int
	bits          int    // of a sample: 8 or 16 for Adobe RGB, 1 for bitonal
	compression   string // as tiffcp names it, or none
	boundAs       string // "tif" or "pdf" to have all pages in one file
}

func (m masters) files() int {
	if m.boundAs != "" {
		return 1
	}

	return m.count
}

// write returns the folder of the delivery. With PLATEN_TEST_MASTERS set it is made in that folder, once.
func (m masters) write(tb testing.TB) string {
	tb.Helper()

	parent := os.Getenv("PLATEN_TEST_MASTERS")
	if parent == "" {
		parent = tb.TempDir()
	}

	root := filepath.Join(parent, fmt.Sprintf("%s-%d", m.name, m.count))
	if _, err := os.Stat(root); err == nil {
		return root
	}

	var writers errgroup.Group

	writers.SetLimit(runtime.NumCPU())

	for n := range m.count {
		path := filepath.Join(root+".part", fmt.Sprintf("scan-%05d.tif", n+1))
		if m.perItem > 0 {
			path = filepath.Join(root+".part", fmt.Sprintf("book-%03d/page-%05d.tif", n/m.perItem+1, n%m.perItem+1))
		}

		testbed.OK(tb, os.MkdirAll(filepath.Dir(path), 0o700))
		writers.Go(func() error { return m.writePage(tb.Context(), path, uint64(n)) })
	}
	testbed.OK(tb, writers.Wait())

	if m.boundAs != "" {
		m.bind(tb, root+".part")
	}
	testbed.OK(tb, os.Rename(root+".part", root))

	return root
}

func (m masters) bind(tb testing.TB, folder string) {
	tb.Helper()

	const script = `tiffcp scan-*.tif book.tif && rm scan-*.tif && if [ "$1" = pdf ]; then tiff2pdf -o book.pdf book.tif && rm book.tif; fi`

	binder := exec.CommandContext(tb.Context(), "sh", "-c", script, "sh", m.boundAs)
	binder.Dir = folder

	if output, err := binder.CombinedOutput(); err != nil {
		tb.Fatalf("%v: %s", err, output)
	}
}

func (m masters) writePage(ctx context.Context, path string, seed uint64) error {
	if m.compression == "none" {
		return m.writePlain(path, seed)
	}

	if err := m.writePlain(path+".plain", seed); err != nil {
		return err
	}

	if output, err := exec.CommandContext(ctx, "tiffcp", "-c", m.compression, path+".plain", path).CombinedOutput(); err != nil {
		return fmt.Errorf("tiffcp: %w: %s", err, output)
	}

	return os.Remove(path + ".plain")
}

func (m masters) writePlain(path string, seed uint64) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()

	out := bufio.NewWriterSize(file, 1<<20)
	_, _ = out.Write(m.header(uint32(len(m.header(0)))))

	page := typesetter{width: m.width, height: m.height, random: rand.New(rand.NewPCG(seed, 1)), ink: make([]bool, m.width)}
	row := make([]byte, m.rowBytes())

	for y := range m.height {
		page.setRow(y)
		page.paint(row, m.bits)
		_, _ = out.Write(row)
	}

	return out.Flush()
}

func (m masters) rowBytes() int {
	if m.bits == 1 {
		return (m.width + 7) / 8
	}

	return 3 * m.width * m.bits / 8
}

// header returns all that comes before the pixels, which begin at start.
func (m masters) header(start uint32) []byte {
	const rowsPerStrip = 128

	var offsets, lengths []uint32

	for y := 0; y < m.height; y += rowsPerStrip {
		offsets, lengths = append(offsets, start+uint32(y*m.rowBytes())), append(lengths, uint32(min(rowsPerStrip, m.height-y)*m.rowBytes()))
	}

	tags := specimen.Scanned("Acme", "Planetary 3", 300)
	maps.Copy(tags, specimen.Tags{
		256: specimen.Long(uint32(m.width)), 257: specimen.Long(uint32(m.height)), 258: specimen.Short(1), 259: specimen.Short(1),
		262: specimen.Short(0), 273: specimen.Long(offsets...), 278: specimen.Long(rowsPerStrip), 279: specimen.Long(lengths...),
	})

	if bits := uint16(m.bits); bits > 1 {
		maps.Copy(tags, specimen.Tags{
			258: specimen.Short(bits, bits, bits), 262: specimen.Short(2), 277: specimen.Short(3), 34675: specimen.Bytes(specimen.AdobeRGB()),
		})
	}

	return specimen.TIFF(specimen.Page{Tags: tags})
}

// typesetter gives the rows of a page in turn: lines of words, whose letters are strokes.
type typesetter struct {
	width, height int
	random        *rand.Rand
	line, ink     []bool // where the present line has words, and the present row has strokes
}

func (p *typesetter) setRow(y int) {
	pitch, stroke := p.height/48, max(1, p.width/400)

	if y%pitch == 0 {
		p.line = make([]bool, p.width)

		for x := p.width / 10; x < p.width*8/10 && y > p.height/12 && y < p.height*11/12; x += 4 * stroke {
			for end := x + (8+p.random.IntN(32))*stroke; x < end; x++ {
				p.line[x] = true
			}
		}
	}

	if y%pitch%(2*stroke) != 0 {
		return
	}

	for x := 0; x < p.width; x += stroke {
		inked := p.line[x] && y%pitch < pitch/2 && p.random.IntN(5) < 2
		for i := x; i < min(x+stroke, p.width); i++ {
			p.ink[i] = inked
		}
	}
}

func (p *typesetter) paint(row []byte, bits int) {
	paper, ink := [3]uint64{224, 214, 190}, [3]uint64{44, 38, 34}

	clear(row)

	for x, inked := range p.ink {
		if bits == 1 {
			if inked {
				row[x/8] |= 0x80 >> (x % 8)
			}

			continue
		}

		colour, noise := paper, p.random.Uint64()
		if inked {
			colour = ink
		}

		// The grain is the same in the three samples, and each has the sensor's noise of its own.
		for c, level := range colour {
			value := level<<8 + noise&0xfff + noise>>(16*(c+1))&0x3ff
			if bits == 8 {
				row[3*x+c] = byte(value >> 8)
			} else {
				binary.LittleEndian.PutUint16(row[6*x+2*c:], uint16(value))
			}
		}
	}
}
