package workflow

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
)

// RestoreBackup loads a backup into an empty database, and then adds what the archive has had since. No server may be running.
func RestoreBackup(ctx context.Context, c config.Config, options Options, backup io.Reader) (database.Restored, Rebuilt, error) {
	store, err := blob.Open(ctx, c.StorageLocation(), c.S3)
	if err != nil {
		return database.Restored{}, Rebuilt{}, err
	}

	identity, err := archive.New(store).Identity(ctx)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no archive in %s, and a backup holds only the database; give --storage the archive or a replica of it", store)
	}

	if err != nil {
		return database.Restored{}, Rebuilt{}, err
	}

	restored, err := database.Restore(ctx, c.DatabaseLocation(), backup, func(db *gorm.DB) error {
		tx := catalog.Within(db)

		if id, err := tx.Fact(installationFact); err != nil {
			return err
		} else if id != identity.ID {
			return fmt.Errorf("the backup belongs to another archive than that in %s; check --storage", store)
		}

		// No server may take it before it has caught up.
		return tx.SetFact(rebuildingFact, identity.ID)
	})
	if err != nil {
		return restored, Rebuilt{}, err
	}

	rebuilt, err := Rebuild(ctx, c, options, true)
	if err != nil {
		err = fmt.Errorf("the backup was loaded, but %w; then run `platen rebuild --catch-up`", err)
	}

	return restored, rebuilt, err
}
