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
)

func TestMain(m *testing.M) { testbed.Main(m) }

func TestNodesThatStartTogetherMigrateOnce(t *testing.T) {
	testbed.Each(t, func(t *testing.T, c config.Config) {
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

		testbed.OK(t, testbed.Database(t, c).Read(t.Context(), func(tx *gorm.DB) error {
			return tx.Table("schema_versions").Where("version_id = 1").Count(&applied).Error
		}))
		testbed.Equal(t, "times that migration 1 ran", applied, 1)
	})
}

func TestANewerSchemaIsRefused(t *testing.T) {
	testbed.Each(t, func(t *testing.T, c config.Config) {
		testbed.OK(t, testbed.Database(t, c).Write(t.Context(), func(tx *gorm.DB) error {
			return tx.Exec("INSERT INTO schema_versions (version_id, is_applied) VALUES (9999, true)").Error
		}))

		if _, err := database.Open(t.Context(), c.DatabaseLocation()); err == nil || !strings.Contains(err.Error(), "newer release") {
			t.Errorf("got %v", err)
		}
	})
}

func TestALockHoldsAcrossConnections(t *testing.T) {
	testbed.Each(t, func(t *testing.T, c config.Config) {
		one, other := testbed.Database(t, c), testbed.Database(t, c)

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

func TestAPasswordStaysOutOfErrors(t *testing.T) {
	_, err := database.Open(t.Context(), "postgres://platen:hunter2%zz@127.0.0.1/platen")
	if err == nil || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("got %v", err)
	}
}

func TestABackupHoldsEveryTableThatIsWorthKeeping(t *testing.T) {
	var tables []string

	testbed.OK(t, testbed.Database(t, testbed.Local(t)).Read(t.Context(), func(tx *gorm.DB) (err error) {
		tables, err = tx.Migrator().GetTables()

		return err
	}))

	passing := regexp.MustCompile(`^(river_|sqlite_|item_words|schema_versions$|uploads$|attempts$)`)
	tables = slices.DeleteFunc(tables, passing.MatchString)

	testbed.Equal(t, "tables", slices.Sorted(slices.Values(database.BackedUpTables())), slices.Sorted(slices.Values(tables)))
}
