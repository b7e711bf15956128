package render

import (
	"bufio"
	"context"
	"crypto/rand"
	"debug/elf"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"slices"
	"sync"
	"time"

	"platen/imaging/internal/libvips"
)

const (
	// A resident ends when it has had nothing to do for a while, and after so many operations, which bounds what a leak can take.
	residentIdleTime   = 20 * time.Second
	residentOperations = 1000
)

// Residents are child processes that keep libvips loaded, because the vips command takes longer to start than to render
// a small page. They only save time: when one fails, the command does the work again and its result counts.
type Residents struct {
	vips string // the command that they stand in for

	mu       sync.Mutex
	idle     []*resident
	unusable bool
}

// residentsFor returns nil unless they would run the same libvips as the command does. A script in its place may be a sandbox.
func residentsFor(vips string) *Residents {
	if !libvips.Supported || !mayReside {
		return nil
	}

	program, err := elf.Open(vips)
	if err != nil {
		return nil
	}
	defer func() { _ = program.Close() }()

	libraries, _ := program.ImportedLibraries()
	runPath, _ := program.DynString(elf.DT_RUNPATH)
	oldRunPath, _ := program.DynString(elf.DT_RPATH)

	if !slices.Contains(libraries, libvips.Name) || len(runPath)+len(oldRunPath) > 0 {
		return nil
	}

	return &Residents{vips: vips}
}

type resident struct {
	process    *exec.Cmd
	input      io.WriteCloser
	output     *bufio.Reader
	operations int
	retirement *time.Timer
}

// run has a resident do what the command would, and returns what libvips said while it succeeded.
func (rs *Residents) run(ctx context.Context, j *job, args []string) (lastBytes, error) {
	r, err := rs.take(j.Renderer)
	if err != nil {
		return nil, err
	}

	stopKill := context.AfterFunc(ctx, func() { _ = r.process.Process.Kill() })
	complaints, err := r.do(operation{Dir: j.dir, Args: args, Receipt: rand.Text()})

	r.operations++
	alive := stopKill()

	if alive && err == nil && r.operations < residentOperations {
		rs.give(r)

		return complaints, nil
	}

	if r.end() == exitNoLibrary {
		rs.mu.Lock()
		rs.unusable = true
		rs.mu.Unlock()
	}

	return complaints, err
}

// take prefers the resident that worked last, so that idle ones end.
func (rs *Residents) take(renderer Renderer) (*resident, error) {
	rs.mu.Lock()
	defer rs.mu.Unlock()

	if rs.unusable {
		return nil, errors.ErrUnsupported
	}

	for len(rs.idle) > 0 {
		r := rs.idle[len(rs.idle)-1]
		rs.idle = rs.idle[:len(rs.idle)-1]
		if r.retirement.Stop() {
			return r, nil
		}
	}

	return startResident(renderer)
}

func (rs *Residents) give(r *resident) {
	rs.mu.Lock()
	defer rs.mu.Unlock()

	rs.idle, r.retirement = append(rs.idle, r), time.AfterFunc(residentIdleTime, func() { r.end() })
}

func startResident(renderer Renderer) (*resident, error) {
	// This path leads to the running program even after an upgrade has replaced its file.
	process := &exec.Cmd{Path: "/proc/self/exe", Args: []string{residentName, renderer.Vips}, Dir: "/", Env: environment(".")}

	input, err := process.StdinPipe()
	if err != nil {
		return nil, err
	}

	output, err := process.StderrPipe()
	if err != nil {
		return nil, err
	}

	return &resident{process: process, input: input, output: bufio.NewReader(output)}, startConfined(process, renderer.Memory)
}

// do reads the resident's error output up to the receipt. After a failure the resident ends instead.
func (r *resident) do(o operation) (complaints lastBytes, _ error) {
	if err := json.NewEncoder(r.input).Encode(o); err != nil {
		return nil, err
	}

	for {
		line, err := r.output.ReadSlice('\n')
		if string(line) == o.Receipt+"\n" {
			return complaints, nil
		}

		if _, _ = complaints.Write(line); err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return complaints, err
		}
	}
}

// end returns the resident's exit status.
func (r *resident) end() int {
	_ = r.process.Process.Signal(os.Kill)
	_ = r.process.Wait()

	return r.process.ProcessState.ExitCode()
}
