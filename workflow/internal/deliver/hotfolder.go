package deliver

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"platen/ingest/delivery"
	"platen/ingest/hotfolder"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// hotFolderRetry is how soon a node tries again to be the one that watches, or to find the folder mounted.
const hotFolderRetry = 10 * time.Second

// WatchHotFolder delivers what is put in the hot folder until ctx ends. One node watches at a time.
func (s *Service) WatchHotFolder(ctx context.Context) {
	folder := &hotfolder.Folder{Root: s.env.Config.HotFolder, Quiet: s.env.Config.HotFolderQuiet, Deliver: s.deliverDropped, Log: s.env.Log}

	s.env.Every(ctx, hotFolderRetry, "watching "+s.env.Config.HotFolder, folder.Run)
}

func (s *Service) deliverDropped(ctx context.Context, collection string, d *delivery.Delivery, source string) (result hotfolder.Result, _ error) {
	by := account.HotFolder()

	if _, err := settingsOf(ctx, s.env, collection); errors.Is(err, core.ErrNotFound) {
		return result, fmt.Errorf("%w: %w", hotfolder.ErrUnknownCollection, err)
	}

	opened, err := s.batches.OpenBatch(ctx, by, record.Batch{
		Collection: collection, Declared: d.Declared, Name: core.OneLine(filepath.Base(source)), Source: SourceOf(source),
		Grouping: s.env.Config.HotFolderGrouping,
	})
	if core.IsRefusal(err) {
		return result, fmt.Errorf("%w: %w", hotfolder.ErrRefused, err)
	}

	if err != nil {
		return result, err
	}

	result.Batch = opened.Batch.ID
	result.Safe = map[string]bool{}
	result.Refused, err = s.deliverAll(ctx, by, opened.Batch, d)
	if err != nil {
		return result, err
	}

	for _, file := range d.Files {
		result.Safe[file.Path] = result.Refused[file.Path] == ""
	}

	receipt, err := s.batches.Receipt(ctx, by, result.Batch)
	if err != nil {
		return result, err
	}

	var written bytes.Buffer

	if err := receipt.WriteCSV(&written); err != nil {
		return result, fmt.Errorf("writing the receipt of batch %s: %w", result.Batch, err)
	}

	result.Receipt = written.Bytes()

	return result, nil
}

// SourceOf returns the key by which a delivery from a place finds its open batch again, without disclosing the place.
func SourceOf(place string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(place)))[:32] }
