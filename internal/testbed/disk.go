package testbed

import (
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// Disk is a small file system in memory.
type Disk struct {
	Dir string

	tb testing.TB
}

// NewDisk takes a size such as "80m". It skips a test that may not mount one.
func NewDisk(tb testing.TB, size string) Disk {
	tb.Helper()

	dir := tb.TempDir()
	if output, err := exec.CommandContext(tb.Context(), "mount", "-t", "tmpfs", "-o", "size="+size, "tmpfs", dir).CombinedOutput(); err != nil {
		tb.Skipf("needs the right to mount a tmpfs: %v: %s", err, output)
	}

	tb.Cleanup(func() {
		//nolint:noctx // the test's context has ended
		if output, err := exec.Command("umount", "--lazy", dir).CombinedOutput(); err != nil {
			tb.Errorf("umount: %v: %s", err, output)
		}
	})

	return Disk{dir, tb}
}

// Fill takes all the room that is left but some bytes.
func (d Disk) Fill(leaving int64) {
	d.tb.Helper()

	ballast, err := os.Create(filepath.Join(d.Dir, "ballast"))
	OK(d.tb, err)

	written, err := io.Copy(ballast, rand.NewChaCha8([32]byte{}))
	if !errors.Is(err, syscall.ENOSPC) {
		d.tb.Fatal(err)
	}
	OK(d.tb, errors.Join(ballast.Truncate(written-leaving), ballast.Close()))
}

// Free gives back what Fill took.
func (d Disk) Free() { OK(d.tb, os.Remove(filepath.Join(d.Dir, "ballast"))) }
