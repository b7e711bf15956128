package bulk

import (
	"iter"
	"maps"
	"path"
	"slices"
	"strings"

	"platen/ingest"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// DeliveredSheet is a metadata sheet that came with scans.
type DeliveredSheet struct {
	Batch   *record.Batch
	Path    string // within the delivery
	Entries *ingest.Entries

	// FillOnly, if set, confines the import to the empty fields of these items.
	FillOnly map[string]bool
}

// ImportDelivered applies such a sheet as one edit. The caller has checked the user's permission.
func ImportDelivered(tx *core.Tx, sheet DeliveredSheet) (BulkResult, error) {
	return applyInTx(tx, sheet.Batch.Collection, false, func(b *changeSet) error {
		b.summary = "import of " + sheet.Path + " in batch " + sheet.Batch.ID
		b.fillOnly = sheet.FillOnly
		b.result.Problems = append(b.result.Problems, sheet.Entries.Problems...)

		return b.importEntries(inFolder(sheet.Entries.All, path.Dir(sheet.Path)))
	})
}

// inFolder makes the file names in a subfolder's sheet relative to that folder. A row with no key describes the folder.
func inFolder(entries iter.Seq[ingest.Entry], folder string) iter.Seq[ingest.Entry] {
	// Archivematica keeps the sheet of the whole delivery in a folder of this name.
	if folder == "." || strings.EqualFold(folder, "metadata") {
		return entries
	}

	return func(yield func(ingest.Entry) bool) {
		for entry := range entries {
			if named := deliveredPath(entry.File); entry.File != "" && !strings.HasPrefix(named, folder+"/") {
				entry.File = folder + "/" + named
			} else if entry.File+entry.ID+entry.LocalID == "" {
				entry.LocalID = folder
			}

			if !yield(entry) {
				return
			}
		}
	}
}

// fillEntry applies the values of a row that fill empty fields of a draft in this delivery.
func (b *changeSet) fillEntry(at source, entry ingest.Entry, found match) error {
	if !b.fillOnly[found.id] {
		b.report(at, nil, profile.Doubt("file", "row-not-delivered", nil))

		return nil
	}

	item, err := b.tx.Catalog.Item(found.id)
	if err != nil {
		return err
	}

	entry.Revision = 0
	entry.PhysicalCollection = nil
	after := merged(item, entry)

	mayFill := func(code string) bool { return item.Status == record.Draft && len(item.Fields[code]) == 0 }

	for _, code := range slices.DeleteFunc(item.Fields.Changed(after.Fields), mayFill) {
		after.Fields[code] = item.Fields[code]
		b.report(at, item, profile.Doubt(code, "value-kept", nil))
	}

	maps.DeleteFunc(after.Fields, func(_ string, values []record.Value) bool { return len(values) == 0 })

	return b.change(at, item, after)
}
