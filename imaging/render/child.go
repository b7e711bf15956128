package render

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

var errDiskFull = errors.New("no space left for the renderer's working files")

var (
	// What libjpeg, libtiff, libpng and libvips say when pixels are lost, and when some may be wrong.
	loss  = regexp.MustCompile(`premature end of data segment|Premature end of JPEG|Premature EOF|Not enough image data|error in tile`)
	doubt = regexp.MustCompile(`Corrupt JPEG data|Premature EOL|Line length mismatch|Discarding \d+ bytes|not terminated with EOI|CRC error`)

	failedWrite = regexp.MustCompile(`No space left on device|Disk quota exceeded|Write error at scanline|Error writing (TIFF|directory)`)

	harmlessToLibtiff = regexp.MustCompile(`Warning|TIFFVSetField|TIFFFetch|Directory`) // about tags, not pixels
	vipsPreamble      = regexp.MustCompile(`^.*VIPS-WARNING \*\*: [0-9:.]+ `)
)

// inheritedVariables names the variables that a child needs. It gets no others, because
// the server's environment holds credentials.
var inheritedVariables = []string{"PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "VIPSHOME", "VIPS_CONCURRENCY", "SYSTEMROOT"}

// environment returns all that a child is told.
func environment(temporary string) []string {
	variables := []string{"LC_ALL=C", "MALLOC_ARENA_MAX=2", "TMPDIR=" + temporary, "TEMP=" + temporary}

	for _, name := range inheritedVariables {
		if value, ok := os.LookupEnv(name); ok {
			variables = append(variables, name+"="+value)
		}
	}

	return variables
}

// runVips has a resident do the work if it can, and otherwise the command.
func (j *job) runVips(ctx context.Context, args []string) error {
	if j.Residents != nil && j.Residents.vips == j.Vips {
		if complaints, err := j.Residents.run(ctx, j, args); err == nil {
			return j.succeeded(j.Vips, complaints)
		}
	}

	return j.run(ctx, j.Vips, args...)
}

// succeeded weighs what a program said while it reported success.
func (j *job) succeeded(program string, complaints lastBytes) error {
	if failedWrite.Match(complaints) {
		return errDiskFull
	}
	j.complaint = cmp.Or(j.complaint, complaints.firstDoubt())

	return complaints.lostPixels(filepath.Base(program))
}

// run executes a program in the job's folder, within the limits. A failure counts against the file only
// when it comes a second time, because a disk that was full a moment ago may have room when it is tried.
func (j *job) run(ctx context.Context, program string, args ...string) error {
	if err := j.runOnce(ctx, program, args); err == nil || ctx.Err() != nil || isMachineFault(err) {
		return err
	}

	return j.runOnce(ctx, program, args)
}

func (j *job) runOnce(ctx context.Context, program string, args []string) error {
	var complaints lastBytes

	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = j.dir
	cmd.Env = environment(j.dir)
	cmd.Stderr = &complaints
	cmd.WaitDelay = time.Second

	err := runConfined(cmd, j.Memory)
	if err == nil {
		return j.succeeded(program, complaints)
	}

	exit, ended := errors.AsType[*exec.ExitError](err)
	if !ended {
		return err
	}

	if failedWrite.Match(complaints) || !hasRoom(j.dir) {
		return errDiskFull
	}

	// libvips often crashes after a failed read, and its error message says more than the crash.
	if lost := complaints.lostPixels(filepath.Base(program)); lost != nil && !exit.Exited() {
		return lost
	}

	return fmt.Errorf("%s: %s", filepath.Base(program), complaints.summary(exit))
}

// hasRoom tries a write, because on a full disk libvips may crash without a word.
func hasRoom(dir string) bool {
	probe := filepath.Join(dir, "probe")
	defer func() { _ = os.Remove(probe) }()

	return os.WriteFile(probe, make([]byte, 1<<20), 0o600) == nil
}

// lastBytes keeps the end of a program's error output, where the cause is.
type lastBytes []byte

func (b *lastBytes) Write(p []byte) (int, error) {
	const kept = 4 << 10

	*b = append(*b, p...)
	if len(*b) > kept {
		_, *b, _ = bytes.Cut((*b)[len(*b)-kept:], []byte("\n"))
	}

	return len(p), nil
}

// lostPixels finds the warning of a program that reported success after filling part of a page with grey or black.
func (b *lastBytes) lostPixels(program string) error {
	for line := range strings.Lines(string(*b)) {
		lost := loss.MatchString(line)
		if strings.HasPrefix(program, "tiff2rgba") {
			lost = lost || strings.Contains(line, ": ") && !harmlessToLibtiff.MatchString(line)
		}

		if lost {
			return fmt.Errorf("%s: part of the image does not decode (%s)", program, tidy(line))
		}
	}

	return nil
}

func (b *lastBytes) firstDoubt() string {
	for line := range strings.Lines(string(*b)) {
		if doubt.MatchString(line) {
			return tidy(line)
		}
	}

	return ""
}

func tidy(line string) string {
	const length = 200

	line = strings.Join(strings.Fields(strings.ReplaceAll(vipsPreamble.ReplaceAllString(line, ""), "\x00", "")), " ")

	return strings.ToValidUTF8(line[:min(len(line), length)], "")
}

// summary returns the first few distinct errors, or how the program ended.
func (b *lastBytes) summary(exit *exec.ExitError) string {
	const lines = 2

	var causes []string

	for line := range strings.Lines(string(*b)) {
		isCause := !strings.Contains(strings.ToLower(line), "warning") || loss.MatchString(line) && !strings.Contains(line, "error in tile")

		if cause := tidy(line); cause != "" && isCause && !slices.Contains(causes, cause) {
			causes = append(causes, cause)
		}
	}

	causes = causes[:min(len(causes), lines)]
	if len(causes) == 0 || !exit.Exited() {
		causes = append(causes, "it stopped with "+exit.String())
	}

	return strings.Join(causes, ", ")
}
