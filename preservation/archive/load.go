package archive

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"platen/preservation/record"
)

// Loaded is an object as it is read back with no catalogue. Its files and attachments have their locations.
type Loaded struct {
	Dossier
	Ledger

	// Doubt says what is wrong with it, if it could only be read in part or its history is not as sealed.
	Doubt string
}

// Load reads the last version of an object that any of the archives can give whole.
func Load(ctx context.Context, found Found, archives ...*Archive) (*Loaded, error) {
	ledger := Ledger{Subject: found.Subject}

	for number := 1; number <= found.Last; number++ {
		digest, err := inventoryDigest(ctx, found.Dir, number, archives)
		if err != nil {
			return nil, err
		}
		ledger.Inventories = append(ledger.Inventories, digest)
	}

	for ; len(ledger.Inventories) > 0; ledger.Inventories = ledger.Inventories[:len(ledger.Inventories)-1] {
		e, err := Expect(ctx, ledger, archives...)
		if err != nil {
			return nil, err
		}

		dossier, err := e.Dossier(ctx, archives...)
		if errors.Is(err, ErrNoGoodCopy) {
			continue
		} else if err != nil {
			return nil, err
		}

		loaded := &Loaded{Dossier: dossier, Ledger: ledger}

		if version := len(ledger.Inventories); version < found.Last {
			loaded.Doubt = fmt.Sprintf("version %d is damaged and %v, so version %d was read", found.Last, ErrNoGoodCopy, version)
		} else if !e.Vouches(dossier.Events) {
			loaded.Doubt = "its history has been altered"
		}

		return loaded, nil
	}

	return nil, fmt.Errorf("its inventory or its %s is damaged, and %w", RecordPath, ErrNoGoodCopy)
}

// inventoryDigest returns the SHA-256 of a version's inventory. Where no store has one that its sidecar agrees with,
// the object's own is used; failing that, the sidecar's digest.
func inventoryDigest(ctx context.Context, dir string, number int, archives []*Archive) (string, error) {
	version := path.Join(dir, versionName(number))

	for _, folder := range []string{version, dir} {
		for _, a := range archives {
			data, err := a.agreed(ctx, folder)
			if err != nil && !isBadMedium(err) {
				return "", err
			}

			if data == nil {
				continue
			}

			if parsed, err := parseInventory(data); folder == version || (err == nil && parsed.Head == versionName(number)) {
				return digestOf(data), nil
			}
		}
	}

	sidecar, err := archives[0].readIfThere(ctx, path.Join(version, sidecarName))
	digest, _, _ := strings.Cut(strings.ToValidUTF8(string(sidecar), ""), " ")

	return digest, err
}

// Dossier reads the documents of the object's last version, each from a copy that it has verified.
func (e *Expectation) Dossier(ctx context.Context, archives ...*Archive) (d Dossier, _ error) {
	if e.inventory == nil {
		return d, ErrNoGoodCopy
	}

	data, err := e.read(ctx, RecordPath, archives)
	if err != nil {
		return d, err
	}

	// A later format may not fit these types at all.
	var head struct{ Format int }
	if err := json.Unmarshal(data, &head); err == nil && head.Format > FormatVersion {
		return d, fmt.Errorf("%s of %s has format %d and this Platen knows up to %d; %w",
			RecordPath, e.ledger.Subject, head.Format, FormatVersion, ErrNewer)
	}

	if err := json.Unmarshal(data, &d); err != nil {
		return d, fmt.Errorf("%s of %s cannot be read: %w", RecordPath, e.ledger.Subject, err)
	}

	for name, into := range d.apart() {
		data, err = e.read(ctx, name, archives)
		if err != nil {
			return d, err
		}

		if err := json.Unmarshal(data, into); err != nil {
			return d, fmt.Errorf("%s of %s cannot be read: %w", name, e.ledger.Subject, err)
		}

	}

	for _, file := range d.Files {
		file.Location = e.keyOf(file.SHA256)
		file.Archived = true
	}

	for _, attachment := range d.Attachments {
		attachment.Location = e.keyOf(attachment.SHA256)
		attachment.Archived = true
	}

	for _, attachment := range d.Unplaced {
		attachment.Location = IncomingKey(attachment.ID)
	}

	return d, nil
}

func (e *Expectation) keyOf(digest string) string {
	if stored := e.inventory.Manifest[digest]; len(stored) > 0 {
		return path.Join(e.dir, stored[0])
	}

	return ""
}

func (e *Expectation) read(ctx context.Context, name string, archives []*Archive) (_ []byte, failure error) {
	for digest, names := range e.inventory.Versions[e.inventory.Head].State {
		if !slices.Contains(names, name) {
			continue
		}

		for _, a := range archives {
			data, err := a.readIfThere(ctx, e.keyOf(digest))
			switch {
			case isBadMedium(err):
			case err != nil:
				failure = cmp.Or(failure, err)
			case digestOf(data) == digest:
				return data, nil
			}
		}
	}

	return nil, cmp.Or(failure, ErrNoGoodCopy)
}

// LastEvent returns the last event that a loaded object has.
func (l *Loaded) LastEvent() (last record.Event) {
	if len(l.Events) > 0 {
		last = l.Events[len(l.Events)-1]
	}

	return last
}

// Collection returns the id of the digital collection that a loaded object belongs to, or "".
func (l *Loaded) Collection() string {
	switch {
	case l.Item != nil:
		return l.Item.Collection
	case l.Batch != nil:
		return l.Batch.Collection
	case l.Edit != nil:
		return l.Edit.Collection
	default:
		return ""
	}
}

// EndsWith reports whether an object's last version is the last of some, going by its sidecar.
func (a *Archive) EndsWith(ctx context.Context, found Found, inventories []string) (bool, error) {
	if found.Last == 0 || found.Last != len(inventories) {
		return false, nil
	}

	sidecar, err := a.readIfThere(ctx, path.Join(found.Dir, versionName(found.Last), sidecarName))

	return string(sidecar) == string(sidecarOf(inventories[found.Last-1])), err
}
