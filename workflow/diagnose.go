package workflow

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"platen/imaging/render"
	"platen/internal/blob"
	"platen/internal/config"
	"platen/internal/ident"
	"platen/internal/specimen"
	"platen/preservation/archive"
)

// Verdict is the outcome of one check.
type Verdict string

// The verdicts. Platen runs in spite of a doubt.
const (
	Sound    Verdict = "ok"
	Doubtful Verdict = "warning"
	Broken   Verdict = "error"
)

// Finding is what a check found out about one part of an installation.
type Finding struct {
	Part    string  `json:"part"`
	Verdict Verdict `json:"verdict"`
	Detail  string  `json:"detail"`
}

func finding(part, ifSound string, err error) Finding {
	if err != nil {
		return Finding{part, Broken, strings.Join(strings.Fields(err.Error()), " ")}
	}

	return Finding{part, Sound, ifSound}
}

// Diagnose tries each thing that Platen depends on.
func Diagnose(ctx context.Context, c config.Config) []Finding {
	return append(append(diagnoseData(ctx, c), diagnoseRenderer(ctx)...), diagnoseScanner(ctx, c), diagnoseAddress(c))
}

func diagnoseData(ctx context.Context, c config.Config) []Finding {
	if _, err := os.Stat(c.Data); errors.Is(err, fs.ErrNotExist) && c.Database == "" && c.Storage == "" {
		return []Finding{{"data", Doubtful, c.Data + " does not exist yet; serve will create it"}}
	}

	s, err := Open(ctx, c, Options{})
	if err != nil {
		return []Finding{finding("data", "", err)}
	}
	defer func() { _ = s.Close() }()

	waiting, err := s.Backlog(ctx)

	findings := []Finding{
		finding("database", fmt.Sprintf("%s; changes waiting for the archive: %d", s.db, len(waiting)), err),
		finding("storage", s.store.String()+" gives back what it is given", s.probeStore(ctx)),
	}

	for _, k := range s.replicas() {
		_, err := s.contact(ctx, k)
		if err != nil {
			err = fmt.Errorf("%s: %w", k.name, err)
		}
		findings = append(findings, finding("replica", k.name+" answers", err))
	}

	return findings
}

func (s *Service) probeStore(ctx context.Context) error {
	key, sent := archive.IncomingKey("probe-"+ident.New()), []byte("Written by platen doctor; it can be removed.\n")
	if err := s.store.Put(ctx, key, bytes.NewReader(sent), int64(len(sent))); err != nil {
		return err
	}

	got, err := blob.ReadAll(ctx, s.store, key)
	if err == nil && !bytes.Equal(got, sent) {
		err = fmt.Errorf("%s gave back other bytes than it was given", s.store)
	}

	return errors.Join(err, s.store.Delete(ctx, key))
}

func diagnoseRenderer(ctx context.Context) []Finding {
	r := render.Find()

	program := func(name, path, without, debian string) Finding {
		if path == "" {
			return Finding{name, Doubtful, fmt.Sprintf("not installed, so %s; on Debian: apt install %s", without, debian)}
		}

		return Finding{name, Sound, path}
	}

	findings := []Finding{
		program("vips", r.Vips, "only simple TIFF, JPEG and PNG files get previews", "libvips-tools"),
		program("tiff2rgba", r.TIFF2RGBA, "old-style JPEG and tiled planar TIFF files get no previews", "libtiff-tools"),
		program("opj_decompress", r.OpjDecompress, "some JPEG 2000 files get no previews", "libopenjp2-tools"),
		finding("previews", "a test TIFF was drawn", tryDrawing(ctx, r, specimen.Scan(0))),
	}

	if r.Vips != "" {
		pdf := finding("PDF previews", "a test PDF was drawn", tryDrawing(ctx, r, specimen.PDF(72, specimen.Card(30, 20, 0))))
		if pdf.Verdict == Broken {
			pdf.Verdict = Doubtful
		}
		findings = append(findings, pdf)
	}

	return findings
}

func tryDrawing(ctx context.Context, r render.Renderer, master []byte) error {
	dir, err := os.MkdirTemp("", "platen-doctor-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	path := filepath.Join(dir, "master")
	if err := os.WriteFile(path, master, 0o600); err != nil {
		return err
	}

	return r.Render(ctx, path, func(render.Page) error { return nil })
}

func diagnoseAddress(c config.Config) Finding {
	base, err := c.PublicURL()
	if err != nil {
		return finding("base URL", "", err)
	}

	u, err := url.Parse(base)
	if err == nil && (u.Hostname() == "localhost" || net.ParseIP(u.Hostname()).IsLoopback()) {
		return Finding{"base URL", Doubtful, base + " works only on this machine; set --base-url before exports go to others"}
	}

	return finding("base URL", base, err)
}
