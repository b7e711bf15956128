package archive_test

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
	"testing"

	"platen/internal/blob"
	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/archive"
	"platen/preservation/record"
)

// pair is an object of two versions in a store, and its replica in a folder.
type pair struct {
	t        *testing.T
	archives [2]*archive.Archive
	stores   [2]blob.Store
	ledger   archive.Ledger
}

func newPair(t *testing.T, c config.Config, subject record.Subject) *pair {
	t.Helper()

	p := &pair{t: t, ledger: archive.Ledger{Subject: subject}}
	p.archives[0], p.stores[0] = newArchive(t, c)
	p.archives[1], p.stores[1] = newArchive(t, backend.Local(t))

	for has, names := range [][]string{{"p1"}, {"p1", "Plànol #2"}} {
		committed, err := p.archives[0].Commit(t.Context(), version(t, p.stores[0], subject, p.ledger.Inventories, names...))
		testbed.OK(t, err)
		p.ledger = committed.Ledger

		doubtful, err := p.archives[1].Fill(t.Context(), p.expected(), has, p.archives[0])
		testbed.OK(t, err)
		testbed.Equal(t, "doubtful", doubtful, false)
		wantValid(t, p.archives[1], subject, has+1)
	}

	return p
}

func (p *pair) expected() *archive.Expectation {
	e, err := archive.Expect(p.t.Context(), p.ledger, p.archives[:]...)
	testbed.OK(p.t, err)

	return e
}

func (p *pair) check(side int) []record.Damage {
	damage, _, err := p.archives[side].Check(p.t.Context(), p.expected(), archive.Checking{Readers: 2})
	testbed.OK(p.t, err)

	return damage
}

func (p *pair) contents(side int, dir string) map[string]string {
	files := map[string]string{}

	testbed.OK(p.t, p.stores[side].Walk(p.t.Context(), dir, func(name string, _ int64) error {
		data, err := blob.ReadAll(p.t.Context(), p.stores[side], path.Join(dir, name))
		files[path.Join(dir, name)] = string(data)

		return err
	}))

	return files
}

func (p *pair) write(side int, key, text string) {
	testbed.OK(p.t, p.stores[side].Put(p.t.Context(), key, strings.NewReader(text), int64(len(text))))
}

func flipped(text string) string {
	data := []byte(text)
	data[len(data)/2] ^= 1

	return string(data)
}

func TestAnyFileThatIsChangedEmptiedOrLostIsFoundAndMendedInEitherDirection(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		p := newPair(t, c, record.SubjectOfItem("book"))
		whole := p.contents(0, p.expected().Dir())
		testbed.Equal(t, "files", len(whole), 11)

		for side := range 2 {
			for key, text := range whole {
				for _, spoilt := range []string{flipped(text), "", "lost"} {
					kind := record.Changed

					if p.write(side, key, spoilt); spoilt == "lost" {
						kind = record.Lost
						testbed.OK(t, p.stores[side].Delete(t.Context(), key))
					}

					damage := p.check(side)
					if len(damage) != 1 || damage[0].Key != key || damage[0].Kind != kind {
						t.Fatalf("%s is %s, and the check finds %+v", key, kind, damage)
					}

					repair, err := p.archives[side].Mend(t.Context(), p.expected(), damage[0], p.archives[1-side])
					testbed.OK(t, err)

					if kept, err := blob.ReadAll(t.Context(), p.stores[side], repair.Kept); kind == record.Changed && (err != nil || string(kept) != spoilt) {
						t.Errorf("%s is kept as %q, %v", key, kept, err)
					}
				}
			}

			testbed.Equal(t, "the object", p.contents(side, p.expected().Dir()), whole)
		}
	})
}

func TestWithNoGoodCopyNothingIsChanged(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		p := newPair(t, c, record.SubjectOfItem("book"))
		key := path.Join(p.expected().Dir(), "v1/content/masters/p1")
		p.write(0, key, "p2")
		p.write(1, key, "p3")

		before := p.contents(0, archive.Root)

		if _, err := p.archives[0].Mend(t.Context(), p.expected(), p.check(0)[0], p.archives[1]); !errors.Is(err, archive.ErrNoGoodCopy) {
			t.Errorf("got %v", err)
		}

		testbed.Equal(t, "the store", p.contents(0, archive.Root), before)
		testbed.Equal(t, "kept aside", p.contents(0, "damaged"), nil)
	})
}

func TestDamageIsNeverCopiedToAReplica(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		p := newPair(t, c, record.SubjectOfItem("book"))
		key := path.Join(p.expected().Dir(), "v1/content/masters/p1")

		// The store under test is the replica here.
		testbed.OK(t, p.archives[0].Erase(t.Context(), p.ledger.Subject))
		p.write(1, key, "p2")

		doubtful, err := p.archives[0].Fill(t.Context(), p.expected(), 0, p.archives[1])
		testbed.OK(t, err)
		testbed.Equal(t, "doubtful", doubtful, true)

		if _, err := p.stores[0].Open(t.Context(), key); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("the damaged master: %v", err)
		}

		testbed.Equal(t, "what else is amiss", len(p.check(0)), 1)
	})
}

func TestAnInventoryIsMendedFromItsTwinAndIsNeverBuiltOn(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		p := newPair(t, c, record.SubjectOfItem("book"))
		key := path.Join(p.expected().Dir(), "inventory.json")
		p.write(0, key, strings.Replace(p.contents(0, archive.Root)[key], "masters/p1", "masters/p7", 1))

		next := version(t, p.stores[0], p.ledger.Subject, p.ledger.Inventories, "p1", "p3")
		if _, err := p.archives[0].Commit(t.Context(), next); !errors.Is(err, archive.ErrDamaged) {
			t.Errorf("got %v", err)
		}

		_, err := p.archives[0].Mend(t.Context(), p.expected(), p.check(0)[0])
		testbed.OK(t, err)

		_, err = p.archives[0].Commit(t.Context(), next)
		testbed.OK(t, err)
		wantValid(t, p.archives[0], p.ledger.Subject, 3)

		// The ledger now lacks a version. That is for a person to judge.
		damage := p.check(0)
		if len(damage) != 1 || damage[0].Kind != record.Unknown || damage[0].Name != "v3" {
			t.Fatalf("got %+v", damage)
		}

		if _, err := p.archives[0].Mend(t.Context(), p.expected(), damage[0]); err == nil {
			t.Error("it was mended")
		}
	})
}

func TestNewBytesAreNotDroppedForADamagedCopyOfThemselves(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		p := newPair(t, c, record.SubjectOfItem("book"))
		p.write(0, path.Join(p.expected().Dir(), "v1/content/masters/p1"), "p2")

		_, err := p.archives[0].Commit(t.Context(), version(t, p.stores[0], p.ledger.Subject, p.ledger.Inventories, "p1", "p3"))
		testbed.OK(t, err)
		wantValid(t, p.archives[0], p.ledger.Subject, 3)
	})
}

func TestASweepTellsObjectsFromStrays(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		long := record.SubjectOfRecord(strings.Repeat("A_long.id-", 12))
		p := newPair(t, c, long)
		strays := []string{"ocfl/000/111/222/other/v1/a", "ocfl/000/notes.txt", "ocfl/Thumbs.db"}

		for _, key := range strays {
			p.write(0, key, "x")
		}

		var (
			objects []archive.Found
			found   []string
		)

		testbed.OK(t, p.archives[0].Sweep(t.Context(), func(object archive.Found) error {
			objects = append(objects, object)

			return nil
		}, func(d record.Damage) { found = append(found, d.Key) }))

		testbed.Equal(t, "objects", objects, []archive.Found{{Subject: long, Dir: p.expected().Dir(), Last: 2}})
		testbed.Equal(t, "strays", slices.Sorted(slices.Values(found)), strays)
	})
}

func TestACheckGoesOnAfterTheLastFileThatPassed(t *testing.T) {
	p := newPair(t, backend.Local(t), record.SubjectOfItem("book"))

	run := func(skip func(string) bool) (passed []string) {
		_, _, err := p.archives[0].Check(t.Context(), p.expected(), archive.Checking{Skip: skip, Passed: func(key string) { passed = append(passed, key) }})
		testbed.OK(t, err)

		return passed
	}

	all := run(p.expected().After(""))
	testbed.Equal(t, "contents", len(all), 4)
	testbed.Equal(t, "the rest", run(p.expected().After(all[1])), all[2:])
}

func TestARecordOfALaterFormatIsRefused(t *testing.T) {
	a, store := newArchive(t, backend.Local(t))

	v := version(t, store, record.SubjectOfItem("book"), nil)
	v.Contents[0] = document(t, "record.json", `{"format": 2, "item": []}`)

	_, err := a.Commit(t.Context(), v)
	testbed.OK(t, err)

	dir, _ := archive.ObjectKey(v.Subject)
	if _, err := archive.Load(t.Context(), archive.Found{Subject: v.Subject, Dir: dir, Last: 1}, a); !errors.Is(err, archive.ErrNewer) {
		t.Errorf("got %v", err)
	}
}
