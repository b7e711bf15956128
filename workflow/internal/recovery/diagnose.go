package recovery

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
	"platen/internal/clamd"
	"platen/internal/config"
	"platen/internal/ident"
	"platen/internal/specimen"
	"platen/preservation/archive"
)

// Verdict is the outcome of one check.
type Verdict string

// The verdicts. Platen runs in spite of a warning.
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

// Diagnose tries each thing that Platen depends on. It calls open only if there is data to open, and closes the result.
func Diagnose(ctx context.Context, c config.Config, open func() (*Service, error)) []Finding {
	findings := diagnoseData(ctx, c, open)
	findings = append(findings, diagnoseRenderer(ctx)...)
	findings = append(findings, diagnoseScanner(ctx, c))

	return append(findings, diagnoseAddress(c))
}

func diagnoseData(ctx context.Context, c config.Config, open func() (*Service, error)) []Finding {
	if _, err := os.Stat(c.Data); errors.Is(err, fs.ErrNotExist) && c.Database == "" && c.Storage == "" {
		return []Finding{{"data", Doubtful, c.Data + " does not exist yet; serve will create it"}}
	}

	s, err := open()
	if err != nil {
		return []Finding{finding("data", "", err)}
	}
	defer func() { _ = s.env.Close() }()

	waiting, err := s.keeping.Backlog(ctx)
	findings := []Finding{finding("database", fmt.Sprintf("%s; changes waiting for the archive: %d", s.env.DB, len(waiting)), err)}

	err = s.probeStore(ctx)
	findings = append(findings, finding("storage", s.env.Store.String()+" gives back what it is given", err))

	for _, replica := range s.keeping.ContactReplicas(ctx) {
		err := replica.Err
		if err != nil {
			err = fmt.Errorf("%s: %w", replica.Name, err)
		}

		findings = append(findings, finding("replica", replica.Name+" answers", err))
	}

	return findings
}

func (s *Service) probeStore(ctx context.Context) error {
	key := archive.IncomingKey("probe-" + ident.New())
	sent := []byte("Written by platen doctor; it can be removed.\n")
	if err := s.env.Store.Put(ctx, key, bytes.NewReader(sent), int64(len(sent))); err != nil {
		return err
	}

	got, err := blob.ReadAll(ctx, s.env.Store, key)
	if err == nil && !bytes.Equal(got, sent) {
		err = fmt.Errorf("%s gave back other bytes than it was given", s.env.Store)
	}

	errRemoving := s.env.Store.Delete(ctx, key)

	return errors.Join(err, errRemoving)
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
		finding("previews", "a test TIFF was drawn", tryRendering(ctx, r, specimen.Scan(0))),
	}

	if r.Vips != "" {
		pdf := finding("PDF previews", "a test PDF was drawn", tryRendering(ctx, r, specimen.PDF(72, specimen.Card(30, 20, 0))))
		if pdf.Verdict == Broken {
			pdf.Verdict = Doubtful
		}

		findings = append(findings, pdf)
	}

	return findings
}

func tryRendering(ctx context.Context, r render.Renderer, master []byte) error {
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
	if err != nil {
		return finding("base URL", "", err)
	}

	if u.Hostname() == "localhost" || net.ParseIP(u.Hostname()).IsLoopback() {
		return Finding{"base URL", Doubtful, base + " works only on this machine; set --base-url before exports go to others"}
	}

	return finding("base URL", base, nil)
}

func diagnoseScanner(ctx context.Context, c config.Config) Finding {
	const part = "virus scan"

	if c.Clamd == "" {
		return Finding{part, Sound, "off; --clamd turns it on"}
	}

	scanner, err := clamd.New(c.Clamd)
	if err != nil {
		return finding(part, "", err)
	}

	version, err := scanner.Version(ctx)
	if err != nil {
		return finding(part, "", err)
	}

	_, err = scanner.Scan(ctx, strings.NewReader("Sent by platen doctor.\n"))

	return finding(part, fmt.Sprintf("%s at %s scanned a test file", version, c.Clamd), err)
}
