package recovery

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"gorm.io/gorm"

	"platen/internal/blob"
	"platen/internal/config"
	"platen/internal/database"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/workflow/internal/core"
)

// LoadBackup loads a backup into an empty database. No server starts on that database until Rebuild has caught it up.
func LoadBackup(ctx context.Context, c config.Config, backup io.Reader) (database.Restored, error) {
	store, err := blob.Open(ctx, c.StorageLocation(), c.S3)
	if err != nil {
		return database.Restored{}, err
	}

	identity, err := archive.New(store).Identity(ctx)
	if errors.Is(err, fs.ErrNotExist) {
		return database.Restored{},
			fmt.Errorf("there is no archive in %s, and a backup holds only the database; give --storage the archive or a replica of it", store)
	}

	if err != nil {
		return database.Restored{}, err
	}

	return database.Restore(ctx, c.DatabaseLocation(), backup, func(db *gorm.DB) error {
		tx := catalog.Within(db)

		id, err := tx.Fact(core.InstallationKey)
		if err != nil {
			return err
		}

		if id != identity.ID {
			return fmt.Errorf("the backup belongs to another archive than that in %s; check --storage", store)
		}

		return tx.SetFact(core.RebuildingKey, identity.ID)
	})
}
