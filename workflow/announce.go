package workflow

import (
	"context"
	"encoding/hex"
	"errors"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/checksums"
	"platen/internal/account"
	"platen/internal/ident"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Limits on what a sender says about a delivery.
const (
	MaxAnnounced = 2000 // lines at a time
	maxWarnings  = 100
	maxStated    = 12
	maxReason    = 2000
)

// Announcement tells a batch what is about to be sent, and what will not be and why.
type Announcement struct {
	Arrivals []record.Arrival // expected, skipped, rejected or missing
	Warnings []string
}

// Announce enters lines in a batch's receipt ahead of the files. A file that
// then differs from its stated checksums is refused, and one that never comes
// is reported. It returns the paths that Platen may hold already, for which an offer can spare the sending.
func (s *Service) Announce(ctx context.Context, by account.User, batchID string, a Announcement) (familiar []string, err error) {
	if len(a.Arrivals) > MaxAnnounced {
		return nil, fail(ErrTooLarge, "at most %d files are announced at a time; split the list", MaxAnnounced)
	}

	batch, err := update(ctx, s, by, Edit{}, func(s *session) (*record.Batch, error) {
		batch, err := s.batchToFill(batchID, "more files")
		if err != nil {
			return nil, err
		}

		if err := s.expect(batch, a.Arrivals); err != nil {
			return nil, err
		}

		return batch, s.warn(batchID, a.Warnings)
	})
	if err != nil {
		return nil, err
	}

	return view(ctx, s, by, func(s *session) ([]string, error) { return s.familiar(batch, a.Arrivals) })
}

func (s *session) expect(batch *record.Batch, announced []record.Arrival) error {
	paths := make([]string, len(announced))
	for i, a := range announced {
		paths[i] = legiblePath(a.Path)
	}

	settled, err := s.tx.KeptAmong(batch.ID, paths)
	if err != nil {
		return err
	}

	var lines []record.Arrival

	for i, a := range announced {
		stated, err := checkStated(a)
		if err != nil {
			return err
		}

		if !settled[paths[i]] {
			line := record.Arrival{
				Path: paths[i], Outcome: a.Outcome, Reason: oneLine(a.Reason), Code: oneLine(a.Code), Size: a.Size, Stated: stated, At: s.now,
			}

			// Items are listed by id. Giving each its id now keeps them in the order of the list, in whatever order the files come.
			if line.Outcome == record.Expected {
				line.Item = ident.New()
			}
			lines, settled[line.Path] = append(lines, line), true
		}
	}

	return s.tx.SaveArrivals(batch.ID, lines...)
}

func checkStated(a record.Arrival) ([]record.Checksum, error) {
	if a.Outcome.Kept() || a.Outcome == "" || len(a.Stated) > maxStated {
		return nil, refuseFile("bad-announcement", "%q must be announced as expected, skipped, rejected or missing, with at most %d checksums",
			a.Path, maxStated)
	}

	stated := slices.Clone(a.Stated)

	for i, sum := range stated {
		value, err := hex.DecodeString(sum.Value)
		if h := checksums.New(sum.Algorithm); err != nil || h == nil || h.Size() != len(value) {
			return nil, refuseFile("bad-checksum", "%q is no %s checksum in hexadecimal, for %q", sum.Value, sum.Algorithm, a.Path)
		}
		stated[i].Value, stated[i].Source = hex.EncodeToString(value), oneLine(sum.Source)
	}

	return stated, nil
}

// legiblePath lets the receipt name even a file that is refused for its name.
func legiblePath(path string) string {
	return strings.ToValidUTF8(strings.ReplaceAll(path[:min(len(path), ingest.MaxPathBytes+1)], "\x00", "\ufffd"), "\ufffd")
}

func oneLine(text string) string {
	return strings.Join(strings.Fields(strings.ToValidUTF8(strings.ReplaceAll(text[:min(len(text), maxReason)], "\x00", " "), "")), " ")
}

func (s *session) warn(batchID string, warnings []string) error {
	if len(warnings) == 0 {
		return nil
	}

	batch, err := s.tx.BatchToChange(batchID)
	if err != nil {
		return err
	}

	for _, warning := range warnings {
		if warning = oneLine(warning); len(batch.Warnings) < maxWarnings && !slices.Contains(batch.Warnings, warning) {
			batch.Warnings = append(batch.Warnings, warning)
		}
	}

	return s.tx.SaveBatch(batch)
}

// familiar returns the expected paths whose item exists, or under which something has been attached.
func (s *session) familiar(batch *record.Batch, announced []record.Arrival) (paths []string, _ error) {
	grouping, exists := groupingOf(batch), map[string]bool{}

	for _, a := range announced {
		localID, _, err := grouping.Place(a.Path)
		if err != nil || a.Outcome != record.Expected {
			continue
		}

		if _, looked := exists[localID]; !looked {
			_, err = s.tx.ItemByLocalID(batch.Collection, localID)
			if exists[localID] = err == nil; err != nil && !errors.Is(err, ErrNotFound) {
				return nil, err
			}
		}

		var attached []*record.Attachment

		if !exists[localID] && !namedAsScan(a.Path) {
			if attached, err = s.tx.AttachmentsAt(batch.Collection, a.Path); err != nil {
				return nil, err
			}
		}

		if exists[localID] || len(attached) > 0 {
			paths = append(paths, a.Path)
		}
	}

	return paths, nil
}

// Answer says what is still needed of a file that has been offered. With neither part set, all of it is.
type Answer struct {
	Held   *Acknowledgement // Platen has these bytes in this place
	Upload *catalog.Upload  // a part of them has come
}

// Offer asks whether a file of a batch needs to be sent. If it does not, the receipt says that it was repeated.
func (s *Service) Offer(ctx context.Context, by account.User, batchID, path, sha256 string) (Answer, error) {
	sha256 = strings.ToLower(sha256)

	return update(ctx, s, by, Edit{}, func(s *session) (answer Answer, _ error) {
		admitted, err := s.admit(Destination{Batch: batchID, Path: path})
		if err != nil {
			return answer, err
		}

		// The other checksums cannot be tested without the bytes.
		admitted.stated = slices.DeleteFunc(admitted.stated, func(c record.Checksum) bool { return c.Algorithm != sha256Name })
		if slices.ContainsFunc(admitted.stated, func(c record.Checksum) bool { return c.Value != sha256 }) {
			return answer, nil
		}

		if held, err := s.heldAlready(admitted, sha256); err != nil || held.Outcome != "" {
			return Answer{Held: &held}, err
		}

		uploads, err := s.tx.UploadsTo(batchID, path)
		for _, u := range uploads {
			if u.User == by.ID && u.SHA256 == sha256 && !u.Ended() {
				answer.Upload = u
			}
		}

		return answer, err
	})
}

// heldAlready acknowledges a repeat, or returns no outcome. A file that is known to be damaged is not held.
func (s *session) heldAlready(a admission, sha256 string) (held Acknowledgement, err error) {
	if held.Attachment, err = s.repeatedAttachment(a, sha256); err != nil {
		return held, err
	}

	if held.Attachment == nil {
		item, err := s.tx.ItemByLocalID(a.batch.Collection, a.localID)
		if errors.Is(err, ErrNotFound) {
			return held, nil
		} else if err != nil {
			return held, err
		}

		versions, err := s.tx.Versions(item.ID, a.name)
		if err != nil {
			return held, err
		}

		if held.File, err = s.repeatedMaster(item, versions, sha256, a); held.File == nil || err != nil {
			return held, err
		}
		held.Item = item
	}
	held.Outcome = record.Repeated

	if damage, err := s.damageBehind(held); damage != nil || err != nil {
		return Acknowledgement{}, err
	}

	return held, s.receipted(a, held)
}

// faultFrom makes a problem of a reader's complaint.
func faultFrom(field, code string, err error) record.Problem {
	return record.Problem{Field: field, Level: record.Error, Code: code, Message: profile.Capitalised(err.Error()) + "."}
}
