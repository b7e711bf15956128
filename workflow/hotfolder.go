package workflow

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
)

// hotFolderRetry is how soon a node tries again to be the one that watches, or to find the folder mounted.
const hotFolderRetry = 10 * time.Second

// watchHotFolder delivers what is put in the hot folder until ctx ends. One node watches at a time.
func (s *Service) watchHotFolder(ctx context.Context) {
	folder := &hotfolder.Folder{Root: s.config.HotFolder, Quiet: s.config.HotFolderQuiet, Deliver: s.takeDropped, Log: s.log}

	s.every(ctx, hotFolderRetry, "watching "+s.config.HotFolder, folder.Run)
}

func (s *Service) takeDropped(ctx context.Context, collection string, d *delivery.Delivery, source string) (result hotfolder.Result, _ error) {
	by := account.HotFolder()

	if _, err := s.Settings(ctx, system(), collection); errors.Is(err, ErrNotFound) {
		return result, fmt.Errorf("%w: %w", hotfolder.ErrUnknownCollection, err)
	}

	opened, err := s.OpenBatch(ctx, by, record.Batch{
		Collection: collection, Declared: d.Declared, Name: oneLine(filepath.Base(source)), Source: SourceOf(source),
		Grouping: s.config.HotFolderGrouping,
	})
	if isRefusal(err) {
		return result, fmt.Errorf("%w: %w", hotfolder.ErrRefused, err)
	} else if err != nil {
		return result, err
	}

	result.Batch, result.Safe = opened.Batch.ID, map[string]bool{}
	if result.Refused, err = s.takeIn(ctx, by, opened.Batch, d); err != nil {
		return result, err
	}

	for _, file := range d.Files {
		result.Safe[file.Path] = result.Refused[file.Path] == ""
	}

	receipt, err := s.Receipt(ctx, by, result.Batch)
	if err != nil {
		return result, err
	}

	var written bytes.Buffer

	err = receipt.WriteCSV(&written)
	result.Receipt = written.Bytes()

	return result, err
}

// SourceOf returns the key by which a delivery from a place finds its open batch again, without disclosing the place.
func SourceOf(place string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(place)))[:32] }
