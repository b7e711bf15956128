package main

import (
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"platen/imaging"
	"platen/internal/config"
	"platen/internal/specimen"
	"platen/internal/testbed"
)

// gigabyteTIFF writes 18,000 x 20,000 pixels of uncompressed noise, with a strip for each row.
func gigabyteTIFF(b *testing.B) string {
	b.Helper()

	const width, height, start = 18_000, 20_000, 1 << 20

	offsets, lengths := make([]uint32, height), make([]uint32, height)
	for row := range offsets {
		offsets[row], lengths[row] = uint32(start+row*3*width), 3*width
	}

	header := specimen.TIFF(specimen.Page{Image: specimen.Card(2, 2, 0), Tags: specimen.Tags{
		256: specimen.Long(width), 257: specimen.Long(height), 273: specimen.Long(offsets...), 278: specimen.Long(1), 279: specimen.Long(lengths...),
	}})

	file, err := os.Create(filepath.Join(b.TempDir(), "gigabyte.tif"))
	testbed.OK(b, err)
	testbed.OK(b, binary.Write(file, binary.LittleEndian, append(header, make([]byte, start-len(header))...)))

	_, err = io.CopyN(file, rand.NewChaCha8([32]byte{}), 3*width*height)
	testbed.OK(b, err)
	testbed.OK(b, file.Close())

	return file.Name()
}

type countingReader struct {
	io.ReaderAt

	read int
}

func (c *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	c.read += len(p)

	return c.ReaderAt.ReadAt(p, offset)
}

// peakMegabytes returns the most memory that a running process has had.
func peakMegabytes(b *testing.B, pid int) float64 {
	b.Helper()

	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if err != nil {
		b.Skip("needs Linux")
	}

	kilobytes, err := strconv.ParseFloat(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]), 64)
	testbed.OK(b, err)

	return kilobytes * 1024 / 1e6
}

func BenchmarkAGigabyteTIFF(b *testing.B) {
	path := gigabyteTIFF(b)

	b.Run("inspect", func(b *testing.B) {
		file, err := os.Open(path)
		testbed.OK(b, err)

		defer func() { _ = file.Close() }()

		info, err := file.Stat()
		testbed.OK(b, err)

		for b.Loop() {
			counted := &countingReader{ReaderAt: file}

			_, err = imaging.Inspect(counted, info.Size(), path)
			testbed.OK(b, err)
			b.ReportMetric(float64(counted.read), "bytes-read")
		}
	})

	for name, configure := range map[string]func(testing.TB) config.Config{"sqlite+folder": testbed.Local, "postgres+s3": testbed.Servers} {
		b.Run("upload/"+name, func(b *testing.B) {
			for b.Loop() {
				s := startServer(b, configure(b))
				s.addCollection()

				s.platen("upload", path, "--collection", "maps", "--wait").want(exitDone)
				b.ReportMetric(peakMegabytes(b, s.process.Process.Pid), "server-peak-MB")

				s.wantPreviews(s.items()[0].Files[0])
				b.ReportMetric(peakMegabytes(b, s.process.Process.Pid), "with-preview-MB")
			}
		})
	}
}
