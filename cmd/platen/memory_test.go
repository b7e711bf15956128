package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"platen/imaging"
	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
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

	b.Run("sqlite+folder", on(backend.Local))
	b.Run("postgres+s3", on(backend.Servers))
}

// usage is what Linux has counted of a process.
type usage struct {
	cpuSeconds, endedChildrenCPUSeconds, residentMB float64
}

// usageOf returns that of a process and of its living children. It finds those by their parent, because not every kernel lists them.
func usageOf(pid int) (own usage, children []usage) {
	paths, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, path := range paths {
		stat, _ := os.ReadFile(path)

		// The fields are numbered as in proc(5). The second is a name, which may hold spaces.
		fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
		if len(fields) < 22 {
			continue
		}

		field := func(number int) float64 {
			value, _ := strconv.ParseFloat(fields[number-3], 64)

			return value
		}
		u := usage{(field(14) + field(15)) / 100, (field(16) + field(17)) / 100, field(24) * float64(os.Getpagesize()) / 1e6}

		if path == fmt.Sprintf("/proc/%d/stat", pid) {
			own = u
		} else if int(field(4)) == pid {
			children = append(children, u)
		}
	}

	return own, children
}

// cpuSeconds returns the processor time that the server has used, and that of the programs that it has run or still runs.
func (s *server) cpuSeconds() (own, children float64) {
	s.tb.Helper()

	server, living := usageOf(s.process.Process.Pid)
	if server.residentMB == 0 {
		s.tb.Skip("needs Linux")
	}

	for _, child := range living {
		children += child.cpuSeconds
	}

	return server.cpuSeconds, children + server.endedChildrenCPUSeconds
}
