package deliver

import (
	"context"
	"errors"
	"fmt"
	"time"

	"platen/ingest"
	"platen/internal/clamd"
	"platen/preservation/archive"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// ErrScanner means that a file could not be checked for viruses at this time. It is not a fault of the file.
var ErrScanner = errors.New("the virus scanner is out of reach")

// checkForViruses refuses infected bytes, and keeps the event of a clean check for recordVirusCheck. It skips a
// package, because each of its files is checked, and clutter, because it is not kept.
func checkForViruses(ctx context.Context, env *core.Env, a admission, b *staged) error {
	if env.Config.Clamd == "" || a.Package || (a.batch != nil && ingest.IsClutter(a.Path)) {
		return nil
	}

	verdict, version, err := askClamd(ctx, env, b.id)

	switch {
	case errors.Is(err, clamd.ErrUnavailable) && ctx.Err() == nil:
		env.Log.Error("a file could not be checked for viruses", "error", err)

		return core.Fail(ErrScanner, "%s was not taken, because the server's virus scanner does not answer; send it again later", a.Path)
	case err != nil:
		return err
	case verdict.Signature != "":
		return core.RefuseFile("infected", "%s is infected with %s, says the virus scanner; send a clean copy", a.Path, core.OneLine(verdict.Signature))
	case verdict.Limit != "":
		detail := fmt.Sprintf("%s: not scanned, because it exceeds %s of %s", a.Path, verdict.Limit, version)
		b.virusCheck = &record.Event{Type: record.EventVirusSkipped, File: b.id, Detail: detail}
	default:
		b.virusCheck = &record.Event{Type: record.EventVirusChecked, File: b.id, Detail: a.Path + ": no virus found by " + version}
	}

	return nil
}

func askClamd(ctx context.Context, env *core.Env, id string) (verdict clamd.Verdict, version string, _ error) {
	scanner, err := clamd.New(env.Config.Clamd)
	if err != nil {
		return verdict, "", err
	}

	version, err = scanner.Version(ctx)
	if err != nil {
		return verdict, "", err
	}

	content, err := env.Store.Open(ctx, archive.IncomingKey(id))
	if err != nil {
		return verdict, "", fmt.Errorf("opening the file to scan it for viruses: %w", err)
	}
	defer func() { _ = content.Close() }()

	verdict, err = scanner.Scan(ctx, content)

	return verdict, version, err
}

// recordVirusCheck records the check of a file that was kept. For an attachment that has no item yet, the event is its batch's.
func recordVirusCheck(tx *core.Tx, a admission, b *staged, kept Acknowledgement) error {
	switch {
	case b.virusCheck == nil || !kept.Stored():
		return nil
	case kept.File != nil:
		return tx.AddSystemEvent(kept.Item.Subject(), *b.virusCheck, a.archiveWait(tx))
	default:
		return tx.AddSystemEvent(ownerOf(kept.Attachment), *b.virusCheck, a.archiveWait(tx))
	}
}

// copyVirusChecks repeats the checks of a batch's attachments in the histories of the items that they went to.
func copyVirusChecks(tx *core.Tx, batch *record.Batch, placed []*record.Attachment) error {
	items := map[string]string{}
	for _, attachment := range placed {
		items[attachment.ID] = attachment.Item
	}

	events, err := tx.Catalog.Events(batch.Subject())
	if err != nil {
		return err
	}

	for _, e := range events {
		item := items[e.File]
		if item == "" || (e.Type != record.EventVirusChecked && e.Type != record.EventVirusSkipped) {
			continue
		}

		detail := fmt.Sprintf("%s, on its arrival at %s", e.Detail, e.At.UTC().Format(time.RFC3339))

		if err := tx.AddSystemEvent(record.SubjectOfItem(item), record.Event{Type: e.Type, File: e.File, Detail: detail}, tx.Settle); err != nil {
			return err
		}
	}

	return nil
}
