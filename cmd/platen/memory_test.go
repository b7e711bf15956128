package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"platen/imaging"
	"platen/internal/config"
	"platen/internal/testbed"
)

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
	path := noiseTIFF(b, 18_000, 20_000)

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

	benchmarkMemory(b, path)
}

func BenchmarkASixGigabyteBigTIFF(b *testing.B) { benchmarkMemory(b, noiseTIFF(b, 45_000, 45_000)) }

func benchmarkMemory(b *testing.B, path string) {
	b.Helper()

	onEachPair(b, func(b *testing.B, c config.Config) {
		b.Helper()

		s := startServer(b, c)
		s.addCollection()

		sender := program(b, "upload", path, "--collection", "maps", "--wait", "--url", s.url, "--token", adminToken)
		if output, err := sender.CombinedOutput(); err != nil {
			b.Fatalf("%v: %s", err, output)
		}
		b.ReportMetric(peakMegabytes(b, s.process.Process.Pid), "server-peak-MB")

		s.wantPreviews(s.items()[0].Files[0])
		b.ReportMetric(peakMegabytes(b, s.process.Process.Pid), "with-preview-MB")

		own, children := s.cpuSeconds()
		b.ReportMetric(own, "server-cpu-s")
		b.ReportMetric(children, "renderer-cpu-s")
	})
}

// onEachPair runs a benchmark for each pair of database and store.
func onEachPair(b *testing.B, run func(*testing.B, config.Config)) {
	b.Helper()

	on := func(configure func(testing.TB) config.Config) func(*testing.B) {
		return func(b *testing.B) {
			b.Helper()

			for b.Loop() {
				run(b, configure(b))
			}
		}
	}

	b.Run("sqlite+folder", on(testbed.Local))
	b.Run("postgres+s3", on(testbed.Servers))
}

// cpuSeconds returns the processor time that the server has used, and that of the programs that it has run.
func (s *server) cpuSeconds() (own, children float64) {
	s.tb.Helper()

	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", s.process.Process.Pid))
	if err != nil {
		s.tb.Skip("needs Linux")
	}

	// Fields 14 to 17, in hundredths of a second. The second field is a name, which may hold spaces.
	var ticks [4]float64

	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	for i := range ticks {
		ticks[i], err = strconv.ParseFloat(fields[11+i], 64)
		testbed.OK(s.tb, err)
	}

	return (ticks[0] + ticks[1]) / 100, (ticks[2] + ticks[3]) / 100
}
