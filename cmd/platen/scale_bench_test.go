package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"platen/api"
	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

// scaleVariable names the smaller of the two numbers of items that are compared, where 10,000 takes too long.
const scaleVariable = "PLATEN_BENCH_ITEMS"

// scaling is one collection being taken through the work whose cost grows with it.
type scaling struct {
	*server

	b      *testing.B
	config config.Config
	items  int
}

// atBothSizes runs a benchmark for each pair of database and store, with some items and with ten times as many.
func atBothSizes(b *testing.B, run func(*scaling)) {
	b.Helper()

	few, err := strconv.Atoi(os.Getenv(scaleVariable))
	if err != nil {
		few = benchmarkItems / 10
	}

	for _, items := range []int{few, 10 * few} {
		b.Run(fmt.Sprint(items), func(b *testing.B) {
			onEachPair(b, func(b *testing.B, c config.Config) {
				b.Helper()

				s := &scaling{server: startServer(b, c), b: b, config: c, items: items}
				s.addCollection()
				run(s)
			})
		})
	}
}

// step reports how long some work takes, and the server's processor time and peak memory. Each has a new server, so that no peak hides another.
func (s *scaling) step(name string, work func()) {
	s.b.Helper()

	start := time.Now()

	work()
	s.b.ReportMetric(time.Since(start).Seconds(), name+"-s")

	cpu, _ := s.cpuSeconds()
	s.b.ReportMetric(cpu, name+"-cpu-s")
	s.b.ReportMetric(peakMegabytes(s.b, s.process.Process.Pid), name+"-MB")

	s.stop(os.Kill)
}

// afresh starts a server that has nothing left to archive.
func (s *scaling) afresh() {
	s.b.Helper()

	passForArchived(s.b, s.config)
	s.server = startServer(s.b, s.config)
}

// offline is step for a command that needs no server. Its memory is looked at while it runs,
// because the peak that the system gives for a process that has ended includes that of the one that started it.
func (s *scaling) offline(want string, args ...string) {
	s.b.Helper()

	var output bytes.Buffer

	c := s.config
	command := program(s.b, append(args, "--data", c.Data, "--database", c.Database, "--storage", c.StorageLocation(),
		"--s3-endpoint", c.S3.Endpoint, "--s3-access-key", c.S3.AccessKey, "--s3-secret-key", c.S3.SecretKey)...)
	command.Stdout, command.Stderr = &output, &output

	start, ended, peak := time.Now(), make(chan error), 0.0

	testbed.OK(s.b, command.Start())

	go func() { ended <- command.Wait() }()

	for {
		select {
		case <-time.After(10 * time.Millisecond):
			peak = max(peak, peakWhileAlive(command.Process.Pid))
		case err := <-ended:
			if err != nil || !strings.Contains(output.String(), want) {
				s.b.Fatalf("%s: %v, and want %q in:\n%s", args[0], err, want, &output)
			}
			s.b.ReportMetric(time.Since(start).Seconds(), args[0]+"-s")
			s.b.ReportMetric((command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds(), args[0]+"-cpu-s")
			s.b.ReportMetric(peak, args[0]+"-MB")

			return
		}
	}
}

// peakWhileAlive is peakMegabytes for a process that may just have ended, and then gives 0.
func peakWhileAlive(pid int) (megabytes float64) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, line, _ := strings.Cut(string(status), "VmHWM:")
	_, _ = fmt.Sscan(line, &megabytes)

	return megabytes * 1024 / 1e6
}

func (s *scaling) onMaps(want string, args ...string) {
	s.b.Helper()
	s.platen(append(args, "--collection", "maps")...).want(exitDone, want)
}

func (s *scaling) export(format string, count func(path string) int) {
	s.b.Helper()
	s.afresh()

	path := filepath.Join(s.b.TempDir(), "export."+format)

	s.step(format, func() { s.onMaps("", "export", "--format", format, "--out", path) })
	testbed.Equal(s.b, "items in the "+format, count(path), s.items)
}

func (s *scaling) linesOfCSV(path string) int {
	content, err := os.ReadFile(path)
	testbed.OK(s.b, err)

	return bytes.Count(content, []byte(",published,maps-"))
}

func (s *scaling) rowsOfXLSX(path string) (n int) {
	book, err := excelize.OpenFile(path)
	testbed.OK(s.b, err)

	rows, err := book.Rows("Items")
	testbed.OK(s.b, err)

	for rows.Next() {
		n++
	}
	testbed.OK(s.b, rows.Close())
	testbed.OK(s.b, book.Close())

	return n - 1
}

func (s *scaling) filesOfZIP(path string) int {
	files, err := zip.OpenReader(path)
	testbed.OK(s.b, err)
	testbed.OK(s.b, files.Close())

	return len(files.File)
}

func BenchmarkDescribingTenTimesTheItems(b *testing.B) {
	atBothSizes(b, func(s *scaling) {
		sample, sheet := s.deliverSample(), writeSheet(s.b, catalogueRows("maps", s.items))

		s.step("import", func() { s.onMaps(fmt.Sprint(s.items, " created"), "import", sheet) })
		furnish(s.b, s.config, sample, []string{"maps"}, (*furnisher).deliver)

		s.afresh()
		s.step("publish", func() { s.onMaps(fmt.Sprint(s.items, " items published"), "publish", "--query", "maps") })

		s.afresh()
		s.step("edit", func() {
			s.onMaps(fmt.Sprint(s.items, " updated"), "edit", "--query", "maps", "--add", "subject=Catalunya")
		})

		s.export("csv", s.linesOfCSV)
		s.export("xlsx", s.rowsOfXLSX)
		s.export("edm", s.filesOfZIP)
		s.offline("rows", "backup", "--out", filepath.Join(s.b.TempDir(), "platen.backup"))
	})
}

func BenchmarkKeepingTenTimesTheItems(b *testing.B) {
	atBothSizes(b, func(s *scaling) {
		s.onMaps(fmt.Sprint(s.items, " created"), "import", writeSheet(s.b, catalogueRows("maps", s.items)))
		s.stop(os.Kill)

		s.server = startServer(s.b, s.config)
		s.step("archive", func() {
			for fixity := (struct{ Waiting int }{1}); fixity.Waiting > 0; time.Sleep(250 * time.Millisecond) {
				s.call("GET /fixity", "", &fixity)
			}
		})

		s.config = backend.WithoutDatabase(s.b, s.config)
		s.offline(fmt.Sprint("item: ", s.items), "rebuild")

		var found api.List[api.Item]

		s.server = startServer(s.b, s.config)
		s.call("GET /items?q=maps&status=draft", "", &found)
		testbed.Equal(s.b, "items after the rebuild", int(found.Total), s.items)
		s.stop(os.Kill)
	})
}
