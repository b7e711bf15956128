package workflow

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"platen/ingest"
	"platen/internal/clamd"
	"platen/internal/config"
	"platen/preservation/archive"
	"platen/preservation/record"
)

// ErrScanner means that a file could not be checked for viruses just now. It says nothing against the file.
var ErrScanner = errors.New("the virus scanner is out of reach")

// checkForViruses refuses infected bytes, and leaves the event of the check with any others.
// A package is passed over because each of its files comes this way, and clutter because it is not kept.
func (s *Service) checkForViruses(ctx context.Context, a admission, b *staged) error {
	if s.config.Clamd == "" || a.Package || (a.batch != nil && ingest.IsClutter(a.Path)) {
		return nil
	}

	verdict, version, err := s.askClamd(ctx, b.id)

	switch {
	case errors.Is(err, clamd.ErrUnavailable) && ctx.Err() == nil:
		s.log.Error("a file could not be checked for viruses", "error", err)

		return fail(ErrScanner, "%s was not taken, because the server's virus scanner does not answer; send it again later", a.Path)
	case err != nil:
		return err
	case verdict.Signature != "":
		return refuseFile("infected", "%s is infected with %s, says the virus scanner; send a clean copy", a.Path, oneLine(verdict.Signature))
	case verdict.Limit != "":
		detail := fmt.Sprintf("%s: not scanned, because it exceeds %s of %s", a.Path, verdict.Limit, version)
		b.virusCheck = &record.Event{Type: record.EventVirusSkipped, File: b.id, Detail: detail}
	default:
		b.virusCheck = &record.Event{Type: record.EventVirusChecked, File: b.id, Detail: a.Path + ": no virus found by " + version}
	}

	return nil
}

func (s *Service) askClamd(ctx context.Context, id string) (verdict clamd.Verdict, version string, _ error) {
	scanner, err := clamd.New(s.config.Clamd)
	if err != nil {
		return verdict, "", err
	}

	if version, err = scanner.Version(ctx); err != nil {
		return verdict, "", err
	}

	content, err := s.store.Open(ctx, archive.IncomingKey(id))
	if err != nil {
		return verdict, "", err
	}
	defer func() { _ = content.Close() }()

	verdict, err = scanner.Scan(ctx, content)

	return verdict, version, err
}

// noteVirusCheck records the check of a file that was kept. An attachment that has no item yet leaves it with its batch.
func (s *session) noteVirusCheck(a admission, b *staged, kept Acknowledgement) error {
	switch {
	case b.virusCheck == nil || !kept.Stored():
		return nil
	case kept.File != nil:
		return s.noteAsSystem(kept.Item.Subject(), *b.virusCheck, s.hold(a))
	default:
		return s.noteAsSystem(ownerOf(kept.Attachment), *b.virusCheck, s.hold(a))
	}
}

// passOnVirusChecks repeats the checks of a batch's attachments in the histories of the items that they went to.
func (s *session) passOnVirusChecks(batch *record.Batch, placed []*record.Attachment) error {
	items := map[string]string{}
	for _, attachment := range placed {
		items[attachment.ID] = attachment.Item
	}

	events, err := s.tx.Events(batch.Subject())

	for _, e := range events {
		if item := items[e.File]; err == nil && item != "" && (e.Type == record.EventVirusChecked || e.Type == record.EventVirusSkipped) {
			detail := fmt.Sprintf("%s, on its arrival at %s", e.Detail, e.At.UTC().Format(time.RFC3339))
			err = s.noteAsSystem(record.SubjectOfItem(item), record.Event{Type: e.Type, File: e.File, Detail: detail}, s.settle)
		}
	}

	return err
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
	if err == nil {
		_, err = scanner.Scan(ctx, strings.NewReader("Sent by platen doctor.\n"))
	}

	return finding(part, fmt.Sprintf("%s at %s scanned a test file", version, c.Clamd), err)
}
