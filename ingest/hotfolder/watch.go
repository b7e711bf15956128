package hotfolder

import (
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"time"

	"platen/ingest"
)

// temporary matches the name under which a program writes a file: its group is the name that the file will have.
var temporary = regexp.MustCompile(`(?i)^(.+)\.(?:part|partial|filepart|tmp|crdownload|download)$|` +
	`^\.(.+)\.[a-z0-9]{6}$|^\.in\.(.+)\.$|^\.pureftpd-upload\.|^\.~tmp~$`)

// stamp changes when a file does.
type stamp struct {
	size, modified, changed int64
	mode                    fs.FileMode
}

func stampOf(info fs.FileInfo) stamp {
	return stamp{size: info.Size(), modified: info.ModTime().UnixNano(), changed: changeTime(info), mode: info.Mode().Type()}
}

// snapshot is one entry at the top of a collection's folder, with all that it
// holds. Its paths start at that folder. Clutter is left out, because merely looking at a folder writes it.
type snapshot struct {
	files    map[string]stamp // and links, and folders that cannot be listed
	folders  []string         // each before those in it
	arriving string           // a temporary name, if there is one
}

func takeSnapshot(folder, name string) snapshot {
	s := snapshot{files: map[string]stamp{}}

	_ = filepath.WalkDir(filepath.Join(folder, name), func(source string, entry fs.DirEntry, err error) error {
		if entry == nil {
			return nil
		}

		relative, _ := filepath.Rel(folder, source)
		relative = filepath.ToSlash(relative)

		switch {
		case ingest.IsClutter(entry.Name()):
			if entry.IsDir() {
				return fs.SkipDir
			}

			return nil
		case temporary.MatchString(entry.Name()):
			s.arriving = relative
		}

		if entry.IsDir() && err == nil {
			s.folders = append(s.folders, relative)
		} else if info, err := entry.Info(); err == nil {
			s.files[relative] = stampOf(info)
		}

		return nil
	})

	return s
}

func (s snapshot) equal(other snapshot) bool {
	return len(s.folders) == len(other.folders) && maps.Equal(s.files, other.files)
}

// watch is what has been seen of an entry over time.
type watch struct {
	snapshot

	name     string
	since    time.Time // when it was first seen as it is
	retry    time.Time // not to be delivered before
	failures int
	reported bool // as stuck behind a temporary name
}

func (w *watch) isFolder() bool { return len(w.folders) > 0 }

// finalName is the entry's name, or the one that it will have when it has arrived.
func (w *watch) finalName() string {
	if m := temporary.FindStringSubmatch(path.Base(w.name)); m != nil && m[1]+m[2]+m[3] != "" {
		return m[1] + m[2] + m[3]
	}

	return w.name
}

// postpone doubles the wait after each failure.
func (w *watch) postpone() {
	w.retry = time.Now().Add(min(minBackoff<<min(w.failures, 10), maxBackoff))
	w.failures++
}
