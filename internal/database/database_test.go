package database_test

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"
	"gorm.io/gorm"

	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestMain(m *testing.M) { testbed.Main(m) }

func TestNodesThatStartTogetherMigrateOnce(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		c = backend.WithoutDatabase(t, c)

		var nodes errgroup.Group

		for range 4 {
			nodes.Go(func() error {
				db, err := database.Open(t.Context(), c.DatabaseLocation())
				if err != nil {
					return err
				}

				return db.Close()
			})
		}
		testbed.OK(t, nodes.Wait())

		var applied int64

		testbed.OK(t, backend.Database(t, c).Read(t.Context(), func(tx *gorm.DB) error {
			return tx.Table("schema_versions").Where("version_id = 1").Count(&applied).Error
		}))
		testbed.Equal(t, "times that migration 1 ran", applied, 1)
	})
}

func TestANewerSchemaIsRefused(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		testbed.OK(t, backend.Database(t, c).Write(t.Context(), func(tx *gorm.DB) error {
			return tx.Exec("INSERT INTO schema_versions (version_id, is_applied) VALUES (9999, true)").Error
		}))

		if _, err := database.Open(t.Context(), c.DatabaseLocation()); err == nil || !strings.Contains(err.Error(), "newer release") {
			t.Errorf("got %v", err)
		}
	})
}

func TestALockHoldsAcrossConnections(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		one, other := backend.Database(t, c), backend.Database(t, c)

		release, err := one.Lock(t.Context(), "object")
		testbed.OK(t, err)

		for _, db := range []*database.DB{one, other} {
			if _, err := db.TryLock(t.Context(), "object"); !errors.Is(err, database.ErrLocked) {
				t.Errorf("a held lock gives %v", err)
			}
		}
		release()

		release, err = other.TryLock(t.Context(), "object")
		testbed.OK(t, err)
		release()
	})
}

func TestABrokenConnectionEndsAHoldAndALockIsTakenAgain(t *testing.T) {
	c := backend.Servers(t)
	one, other := backend.Database(t, c), backend.Database(t, c)

	held, releaseHold, err := one.Hold(t.Context(), "object")
	testbed.OK(t, err)
	testbed.OK(t, database.StillHeld(held))

	releaseLock, err := one.Lock(t.Context(), "process")
	testbed.OK(t, err)

	const locks = "FROM pg_locks WHERE locktype = 'advisory' AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"

	testbed.OK(t, other.Write(t.Context(), func(tx *gorm.DB) error {
		return tx.Exec("SELECT pg_terminate_backend(pid, 60000) FROM (SELECT DISTINCT pid " + locks + ") AS holders").Error
	}))

	if err := database.StillHeld(held); !errors.Is(err, database.ErrLockLost) {
		t.Errorf("a lost hold gives %v", err)
	}

	_, releaseOther, err := other.Hold(t.Context(), "object")
	testbed.OK(t, err)

	testbed.Eventually(t, "each has one lock", func() (both bool) {
		testbed.OK(t, other.Read(t.Context(), func(tx *gorm.DB) error { return tx.Raw("SELECT COUNT(DISTINCT pid) = 2 " + locks).Scan(&both).Error }))

		return both
	})

	if _, err := other.TryLock(t.Context(), "process"); !errors.Is(err, database.ErrLocked) {
		t.Errorf("a lock that was taken again gives %v", err)
	}

	releaseHold()
	releaseLock()
	releaseOther()
}

func TestAPasswordStaysOutOfErrors(t *testing.T) {
	_, err := database.Open(t.Context(), "postgres://platen:hunter2%zz@127.0.0.1/platen")
	if err == nil || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("got %v", err)
	}
}

func TestABackupHoldsEveryTableThatIsWorthKeeping(t *testing.T) {
	var tables []string

	testbed.OK(t, backend.Database(t, backend.Local(t)).Read(t.Context(), func(tx *gorm.DB) (err error) {
		tables, err = tx.Migrator().GetTables()

		return err
	}))

	passing := regexp.MustCompile(`^(river_|sqlite_|item_words|schema_versions$|uploads$|attempts$)`)
	tables = slices.DeleteFunc(tables, passing.MatchString)

	testbed.Equal(t, "tables", slices.Sorted(slices.Values(database.BackedUpTables())), slices.Sorted(slices.Values(tables)))
}
