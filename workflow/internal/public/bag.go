package public

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path"

	"platen/ingest/bagit"
	"platen/internal/account"
	"platen/internal/xmltree"
	"platen/preservation/archive"
	"platen/preservation/dublincore"
	"platen/preservation/mets"
	"platen/preservation/michael"
	"platen/preservation/premis"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// badFileError is a file that cannot go into a bag. Whoever asked for the bag is shown its message.
type badFileError string

func (e badFileError) Error() string { return string(e) }

func badFile(format string, args ...any) error { return badFileError(fmt.Sprintf(format, args...)) }

// exportBag returns a collection for another repository: every item whatever its status, with all its files.
func (s *Service) exportBag(ctx context.Context, tx *core.Tx, collection *record.Record) (Export, error) {
	d, err := describe.For(tx, collection.ID)
	if err != nil {
		return Export{}, err
	}

	info := []bagit.Element{
		{Label: "External-Identifier", Value: collection.ID}, {Label: "External-Description", Value: collection.Title().Text()},
		{Label: "Bag-Software-Agent", Value: "Platen"},
	}
	if d.DataProvider != nil {
		info = append(info, bagit.Element{Label: "Source-Organization", Value: d.DataProvider.Fields.First("name").Text()})
	}

	entries, err := entriesAround(tx, collection)
	if err != nil {
		return Export{}, err
	}

	b := bagWriter{Service: s, by: tx.User, collection: collection.ID}

	return Export{MediaType: "application/x-tar", FileName: collection.ID + "-bag.tar", Write: func(w io.Writer) error {
		return b.write(ctx, w, michael.EncodeAll(entries), info)
	}}, nil
}

type bagWriter struct {
	*Service

	by         account.User
	collection string
	bag        *bagit.Writer
}

func (b *bagWriter) write(ctx context.Context, w io.Writer, records *xmltree.Element, info []bagit.Element) error {
	spool, removeSpool, err := b.env.NewWorkFile("manifest-")
	if err != nil {
		return err
	}
	defer removeSpool()

	b.bag = bagit.NewWriter(w, b.collection+"-bag", spool)

	if err := b.addPayload(ctx, records); err != nil {
		b.bag.Fail(reasonFor(err))

		return err
	}

	return b.bag.Finish(info...)
}

// reasonFor returns as much of the reason for an incomplete bag as its requester may see.
func reasonFor(err error) string {
	if bad, ok := errors.AsType[badFileError](err); ok {
		return bad.Error()
	}

	return "the server could not finish the bag; its log has the cause"
}

func (b *bagWriter) addPayload(ctx context.Context, records *xmltree.Element) error {
	if err := b.addDocument("michael.xml", records); err != nil {
		return err
	}

	return b.addItems(ctx)
}

// addItems reads each item in a transaction of its own, so that a slow reader holds none open.
func (b *bagWriter) addItems(ctx context.Context) error {
	ids, err := core.View(ctx, b.env, b.by, func(tx *core.Tx) (ids []string, _ error) {
		for item, err := range tx.Catalog.EachItem(b.collection, "", record.Draft, record.Published, record.Withdrawn) {
			if err != nil {
				return nil, err
			}

			ids = append(ids, item.ID)
		}

		return ids, nil
	})
	if err != nil {
		return fmt.Errorf("listing the items of %s: %w", b.collection, err)
	}

	for _, id := range ids {
		if err := b.addItem(ctx, id); err != nil {
			return err
		}
	}

	return nil
}

// addItem puts an item in a folder named for its status, so that the recipient cannot mistake a draft for something public.
func (b *bagWriter) addItem(ctx context.Context, id string) error {
	h, err := core.View(ctx, b.env, b.by, func(tx *core.Tx) (*record.Holding, error) { return describe.PreservedItemToRead(tx, id) })
	if err != nil {
		return err
	}

	in := func(name string) string { return path.Join(string(h.Item.Status), id, name) }

	if err := b.addDocument(in(record.METSPath), mets.Preservation(h)); err != nil {
		return err
	}

	if err := b.addDocument(in(record.PREMISPath), premis.Encode(h)); err != nil {
		return err
	}

	if err := b.addDocument(in(archive.DublinCorePath), dublincore.Qualified(h.Description)); err != nil {
		return err
	}

	for _, f := range h.Files {
		if err := b.addStored(ctx, in(f.LogicalPath()), f.ID, f.Location, f.Size, f.SHA256); err != nil {
			return err
		}
	}

	for _, a := range h.Attachments {
		if err := b.addStored(ctx, in(a.LogicalPath()), a.ID, a.Location, a.Size, a.SHA256); err != nil {
			return err
		}
	}

	return nil
}

func (b *bagWriter) addDocument(name string, document *xmltree.Element) error {
	var encoded bytes.Buffer
	if err := document.Write(&encoded); err != nil {
		return err
	}

	_, err := b.bag.Add(name, int64(encoded.Len()), &encoded)

	return err
}

// addStored copies a master or an attachment, and fails unless it is as it was acknowledged.
func (b *bagWriter) addStored(ctx context.Context, name, id, location string, size int64, sha256 string) error {
	const advice = "run platen audit --repair, and export again"

	content, err := b.env.OpenStored(ctx, id, location)
	if err != nil {
		return errors.Join(badFile("%s cannot be read from the store; if that is reachable, %s", name, advice), err)
	}
	defer func() { _ = content.Close() }()

	stored, err := content.Seek(0, io.SeekEnd)
	if err != nil {
		return fmt.Errorf("finding the size of %s: %w", name, err)
	}

	if stored != size {
		return badFile("%s is damaged: it has %d bytes, and was delivered with %d; %s", name, stored, size, advice)
	}

	if _, err := content.Seek(0, io.SeekStart); err != nil {
		return fmt.Errorf("going back to the start of %s: %w", name, err)
	}

	sum, err := b.bag.Add(name, size, content)
	if err != nil {
		return fmt.Errorf("adding %s to the bag: %w", name, err)
	}

	if sum != sha256 {
		return badFile("%s is damaged: its SHA-256 is %s, and was %s when it was delivered; %s", name, sum, sha256, advice)
	}

	return nil
}
