package main

import (
	"encoding/json"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/archive"
)

// The baselines, as shell scripts for one file: $1 is the master, and $out the stem of what is made of it.
const (
	stem     = `out="$OUT/$$-${1##*/}"; `
	hashOnly = `openssl dgst -sha256 "$1" >/dev/null`
	floor    = stem + `openssl dgst -sha256 "$1" >"$out.sha256" && cp "$1" "$out" && sync "$out"`
	toTiles  = `"$1" "$out.pyramid.tif[tile,pyramid,compression=jpeg,Q=85,tile_width=512,tile_height=512,strip]"`
	smaller  = `vips thumbnail "$out.pyramid.tif" "$out.access.jpg[Q=85]" 2000 && vips thumbnail "$out.pyramid.tif" "$out.thumbnail.jpg[Q=85]" 400`
)

// script only copies a bitonal page to its pyramid, because it has no profile to apply.
func (m masters) script() string {
	draw := "vips icc_transform " + toTiles + " srgb --embedded"
	if m.bits == 1 {
		draw = "vips copy " + toTiles
	}

	return strings.Join([]string{floor, `exiftool -j "$1" >"$out.json"`, draw, smaller}, " && ")
}

var (
	plainMasters = masters{name: "8-bit", count: 12, width: 5000, height: 7000, bits: 8, compression: "none"}
	deepMasters  = masters{name: "16-bit", count: 12, width: 5000, height: 7000, bits: 16, compression: "none"}
	lzwMasters   = masters{name: "lzw", count: 12, width: 5000, height: 7000, bits: 8, compression: "lzw:2"}
	smallPages   = masters{name: "bitonal", count: 2000, perItem: 200, width: 1748, height: 2480, bits: 1, compression: "g4"}
)

// figures collects what each round has measured, by unit.
type figures map[string][]float64

func (f figures) add(unit string, value float64) { f[unit] = append(f[unit], value) }

func (f figures) median(unit string) float64 {
	return slices.Sorted(slices.Values(f[unit]))[len(f[unit])/2]
}

func (f figures) report(b *testing.B) {
	b.Helper()
	b.ReportMetric(0, "ns/op")

	for unit := range f {
		b.ReportMetric(f.median(unit), unit)
	}
}

// BenchmarkAgainstTheScript takes the baselines and Platen in turn, so that a slow spell of the machine falls on all of them.
func BenchmarkAgainstTheScript(b *testing.B) {
	for _, m := range []masters{plainMasters, deepMasters, lzwMasters, smallPages} {
		b.Run(m.name, func(b *testing.B) {
			folder, f, rounds := m.write(b), figures{}, 3

			// Thousands of files take minutes, in which spells even out.
			if m.count > 100 {
				rounds = 1
			}

			for range rounds {
				f.add("floor-s", baseline(b, folder, floor))
				f.add("openssl-s", baseline(b, folder, hashOnly))
				f.add("one-openssl-s", hashAtOnce(b, folder))
				f.add("script-s", baseline(b, folder, m.script()))
				f.add("upload-s", timeUpload(b, backend.Local, m, folder))
				timeWaitAndAudit(b, backend.Local, m, folder, f)
			}

			f.report(b)
			b.ReportMetric(f.median("upload-s")/f.median("floor-s"), "upload/floor")
			b.ReportMetric(f.median("script-s")/f.median("wait-s"), "script/wait")
			b.ReportMetric(f.median("audit-s")/f.median("openssl-s"), "audit/openssl")
		})
	}
}

// BenchmarkOnServers has no baseline, because the database and the S3 server take their share of the same cores.
func BenchmarkOnServers(b *testing.B) {
	for _, m := range []masters{plainMasters, smallPages} {
		b.Run(m.name, func(b *testing.B) {
			folder, f := m.write(b), figures{}

			f.add("upload-s", timeUpload(b, backend.Servers, m, folder))
			timeWaitAndAudit(b, backend.Servers, m, folder, f)
			f.report(b)
		})
	}
}

func BenchmarkTenTimes(b *testing.B) {
	loose := masters{name: "loose", count: 2000, width: smallPages.width, height: smallPages.height, bits: 1, compression: "g4"}
	large, book, tiff, pdf := plainMasters, loose, loose, loose

	large.count = 60
	book.name, book.perItem = "book", book.count
	tiff.name, tiff.boundAs, tiff.count = "one-tiff", "tif", 1000
	pdf.name, pdf.boundAs, pdf.count = "one-pdf", "pdf", 400

	for _, m := range []masters{large, loose, book, tiff, pdf} {
		b.Run(m.name, func(b *testing.B) {
			tenth, few, many := m, figures{}, figures{}
			tenth.count /= 10

			timeWaitAndAudit(b, backend.Local, tenth, tenth.write(b), few)
			timeWaitAndAudit(b, backend.Local, m, m.write(b), many)

			many.report(b)
			b.ReportMetric(few.median("wait-s"), "tenth-wait-s")
			b.ReportMetric(few.median("server-MB"), "tenth-server-MB")
			b.ReportMetric(many.median("wait-s")/few.median("wait-s"), "wait/tenth")
		})
	}
}

func BenchmarkAWallMap(b *testing.B) {
	m, f := masters{name: "wall-map", count: 1, width: 20_000, height: 15_000, bits: 8, compression: "none"}, figures{}

	timeWaitAndAudit(b, backend.Local, m, m.write(b), f)
	f.report(b)
}

func filesIn(b *testing.B, folder string) (paths []string) {
	b.Helper()

	testbed.OK(b, filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			paths = append(paths, path)
		}

		return err
	}))

	return paths
}

// hashAtOnce gives all files to one process, which is the quickest way with small ones.
func hashAtOnce(b *testing.B, folder string) float64 {
	b.Helper()

	seconds, _ := timed(b, folder, exec.CommandContext(b.Context(), "openssl", append([]string{"dgst", "-sha256"}, filesIn(b, folder)...)...))

	return seconds
}

// baseline runs a script on each file of a folder, on all cores, and returns the seconds that it took.
func baseline(b *testing.B, folder, script string) float64 {
	b.Helper()

	out := b.TempDir()
	defer func() { testbed.OK(b, os.RemoveAll(out)) }()

	xargs := exec.CommandContext(b.Context(), "xargs", "-0", "-n", "1", "-P", strconv.Itoa(runtime.NumCPU()), "sh", "-c", script, "sh")
	xargs.Env, xargs.Stdin = append(os.Environ(), "OUT="+out), strings.NewReader(strings.Join(filesIn(b, folder), "\x00"))

	seconds, _ := timed(b, folder, xargs)

	return seconds
}

// timed runs a program once the disk has caught up with what came before, and returns its seconds and its standard output.
// Its input is read first, because some machines drop idle files from the page cache.
func timed(b *testing.B, input string, program *exec.Cmd) (float64, string) {
	b.Helper()
	testbed.OK(b, exec.CommandContext(b.Context(), "sync").Run())

	if !strings.HasPrefix(input, "s3:") {
		testbed.OK(b, exec.CommandContext(b.Context(), "find", input, "-type", "f", "-exec", "cat", "{}", "+").Run())
	}
	warmMemory(b)

	var complaints strings.Builder

	program.Stderr = &complaints
	start := time.Now()

	output, err := program.Output()
	if err != nil {
		b.Fatalf("%s: %v\n%s%s", program.Args[:2], err, output, &complaints)
	}

	return time.Since(start).Seconds(), string(output)
}

// warmMemory uses and frees more memory than a dozen masters fill. A virtual machine may hand idle pages back to its host, and writing
// files then costs several times as much. Without this, a program's time would depend on how lately the one before it freed some.
func warmMemory(b *testing.B) {
	b.Helper()

	memory, err := syscall.Mmap(-1, 0, 3<<30, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	testbed.OK(b, err)

	for at := 0; at < len(memory); at += os.Getpagesize() {
		memory[at] = 1
	}
	testbed.OK(b, syscall.Munmap(memory))
}

// onNewServer gives an empty installation, and frees its disk space afterwards.
func onNewServer(b *testing.B, configure func(testing.TB) config.Config, use func(*server, config.Config)) {
	b.Helper()

	c := configure(b)
	s := startServer(b, c)
	s.addCollection()

	use(s, c)
	s.stop(syscall.SIGKILL)
	testbed.OK(b, os.RemoveAll(c.Data))
}

func (s *server) asClient() []string { return []string{"--url", s.url, "--token", adminToken} }

func (s *server) timeDelivery(b *testing.B, m masters, folder string, flags ...string) float64 {
	b.Helper()

	upload := program(b, slices.Concat([]string{"upload", folder, "--collection", "maps", "--json"}, flags, s.asClient())...)
	seconds, output := timed(b, folder, upload)

	report := result{tb: b, stdout: output}.report()
	testbed.Equal(b, "the files accepted, and those without a preview", []int{report.Accepted, len(report.Failed)}, []int{m.files(), 0})

	return seconds
}

func timeUpload(b *testing.B, configure func(testing.TB) config.Config, m masters, folder string) (seconds float64) {
	b.Helper()
	onNewServer(b, configure, func(s *server, _ config.Config) { seconds = s.timeDelivery(b, m, folder) })

	return seconds
}

func timeWaitAndAudit(b *testing.B, configure func(testing.TB) config.Config, m masters, folder string, f figures) {
	b.Helper()

	onNewServer(b, configure, func(s *server, c config.Config) {
		together := watchMemory(s.process.Process.Pid)

		f.add("wait-s", s.timeDelivery(b, m, folder, "--wait"))

		seconds, output := timed(b, filepath.Join(c.StorageLocation(), archive.Root), program(b, append([]string{"audit", "--json"}, s.asClient()...)...))
		f.add("audit-s", seconds)

		var audit struct{ Checked int }

		if testbed.OK(b, json.Unmarshal([]byte(output), &audit)); audit.Checked < m.files() {
			b.Fatalf("the audit has checked too little: %s", output)
		}

		f.add("server-MB", peakMegabytes(b, s.process.Process.Pid))
		f.add("with-children-MB", together())
	})
}

// watchMemory adds up the resident sizes of a process and its children every 100 ms. Its result ends that, and returns the most.
func watchMemory(pid int) (megabytes func() float64) {
	stop, most := make(chan struct{}), make(chan float64)

	go func() {
		for peak := 0.0; ; {
			select {
			case <-stop:
				most <- peak

				return
			case <-time.After(100 * time.Millisecond):
				sum, children := usageOf(pid)
				for _, child := range children {
					sum.residentMB += child.residentMB
				}
				peak = max(peak, sum.residentMB)
			}
		}
	}()

	return func() float64 {
		close(stop)

		return <-most
	}
}
