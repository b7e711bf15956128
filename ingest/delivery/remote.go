package delivery

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/bagit"
)

// Remote is a file of a folder that is still on its sender's machine.
type Remote struct {
	Path    string `json:"path"`
	Size    int64  `json:"size"`
	Content []byte `json:"content,omitempty"` // only of those that Consulted names
}

// Consulted returns the paths whose content says something about the other files: checksum lists, and the tag files of bags.
func Consulted(paths []string) []string {
	bags := map[string]bool{}
	for _, folder := range bagit.Find(paths) {
		bags[folder] = true
	}

	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		isTag := slices.ContainsFunc(bagit.Folders(path), func(folder string) bool { return bags[folder] && !strings.HasPrefix(path, folder+"data/") })

		return ingest.IsClutter(path) || (!isTag && !ingest.IsChecksumList(path))
	})
}

// OpenRemote accounts for a folder as Open does, from its listing. The Source of each file is its path in that listing.
func OpenRemote(name string, files []Remote) (*Delivery, error) {
	d := &Delivery{Kind: KindFolder, Sidecars: map[string]string{}}

	for _, file := range files {
		d.add(File{Path: file.Path, Size: file.Size, Source: file.Path, open: func(_ string, offset int64) (io.ReadCloser, error) {
			return io.NopCloser(bytes.NewReader(file.Content[min(offset, int64(len(file.Content))):])), nil
		}})
	}

	if err := d.readBags(name); err != nil {
		return nil, err
	}

	d.dropMisnamed()
	d.readLists(nil)
	d.sort()

	return d, nil
}
