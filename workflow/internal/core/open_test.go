package core_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"platen/internal/config"
	"platen/internal/testbed/app"
	"platen/internal/testbed/backend"
	"platen/preservation/archive"
	"platen/workflow"
)

func TestADatabaseOpensOnlyWithItsOwnArchive(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		p := app.Start(t, c, nil)
		p.Call("PUT /records/maps", app.CompleteCollection).Want(201)

		unmounted, newDatabase := c, c
		unmounted.Storage, newDatabase.Database = t.TempDir(), filepath.Join(t.TempDir(), "new.db")

		for says, wrong := range map[string]config.Config{"there is no archive": unmounted, "belongs to another database": newDatabase} {
			if _, err := workflow.Open(t.Context(), wrong, workflow.Options{}); err == nil || !strings.Contains(err.Error(), says) {
				t.Errorf("got %v, want %q", err, says)
			}
		}

		if _, err := os.Stat(filepath.Join(unmounted.Storage, archive.Root)); err == nil {
			t.Error("an archive was started in the wrong place")
		}
	})
}
