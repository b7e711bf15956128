package database_test

import (
	"errors"
	"strings"
	"testing"

	"gorm.io/gorm"

	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestAnErrorSaysWhatWasBeingDoneAndKeepsItsKind(t *testing.T) {
	type setting struct{ Name, Value string }

	backend.Each(t, func(t *testing.T, c config.Config) {
		err := backend.Database(t, c).Write(t.Context(), func(tx *gorm.DB) error {
			testbed.OK(t, tx.Table("installation").Create(&setting{Name: "key", Value: "secret"}).Error)

			return tx.Table("installation").Create(&setting{Name: "key", Value: "secret"}).Error
		})
		if !errors.Is(err, gorm.ErrDuplicatedKey) {
			t.Fatalf("got %v", err)
		}

		if !strings.HasPrefix(err.Error(), "inserting into the table installation: ") || strings.Contains(err.Error(), "secret") {
			t.Errorf("got %q", err)
		}
	})
}
