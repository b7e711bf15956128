package hotfolder

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"time"

	"platen/ingest"
	"platen/internal/text"
)

// Senders must be able to read what Platen writes, and to move refused files back. The umask still applies.
const (
	sharedFile   = 0o666
	sharedFolder = 0o777
)

// clear writes each submission's receipt, moves what is refused, and removes what is safe.
func (c *collection) clear(submissions ...*submission) error {
	var failures []error

	for _, p := range submissions {
		if p.result.Batch != "" {
			_ = c.root.Remove(NoteFile)
		}

		if err := c.clearSubmission(p); err != nil {
			failures = append(failures, err)
		}

		// What is left as it was would otherwise be delivered again at every sweep.
		for _, w := range p.entries {
			c.tidy(w)

			w.snapshot = takeSnapshot(c.path, w.name)
			if len(w.files) > 0 {
				w.since = time.Now()
				w.postpone()
			}
		}
	}

	c.tidyTop()

	return errors.Join(failures...)
}

func (c *collection) clearSubmission(p *submission) error {
	label := time.Now().Format("2006-01-02_150405")
	if ingest.CheckName(p.result.Batch) == nil {
		label += "_" + p.result.Batch
	}

	if len(p.result.Receipt) > 0 {
		if err := c.writeReceipt(label, p.result.Receipt); err != nil {
			return fmt.Errorf("writing the receipt: %w", err)
		}
	}

	dispositions := c.dispositions(p)

	refused, err := c.writeReasons(label, p, dispositions)
	if err != nil {
		return fmt.Errorf("writing the reasons for a refusal: %w", err)
	}

	var (
		counts  [stay + 1]int
		failure error
	)

	for _, w := range p.entries {
		for name, seen := range w.files {
			counts[dispositions[name]]++

			if err := c.dispose(name, seen, dispositions[name], refused); err != nil && failure == nil {
				failure = err
			}
		}
	}

	c.log().Info("took a delivery from the hot folder",
		"collection", c.id, "batch", p.result.Batch, "safe", counts[remove], "refused", counts[refuse], "left", counts[stay])

	return failure
}

func (c *collection) dispose(name string, seen stamp, f disposition, refused string) error {
	switch {
	case f == refuse:
		if err := c.root.MkdirAll(path.Join(refused, path.Dir(name)), sharedFolder); err != nil {
			return err
		}

		return c.root.Rename(name, path.Join(refused, name))
	case f == remove && c.isUnchanged(name, seen):
		return c.root.Remove(name)
	default:
		return nil
	}
}

func (c *collection) writeReceipt(label string, receipt []byte) error {
	_, err := c.create(ReceiptsFolder, label, ".csv", func(name string) error {
		file, err := c.root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, sharedFile)
		if err != nil {
			return err
		}

		_, err = file.Write(receipt)

		return errors.Join(err, file.Close())
	})

	return err
}

// create makes something new in a folder, under a name that nothing there has yet.
func (c *collection) create(folder, label, extension string, exclusively func(name string) error) (string, error) {
	if err := c.root.MkdirAll(folder, sharedFolder); err != nil {
		return "", err
	}

	for n, name := 2, path.Join(folder, label+extension); ; n++ {
		if err := exclusively(name); !errors.Is(err, fs.ErrExist) {
			return name, err
		}
		name = path.Join(folder, fmt.Sprintf("%s_%d%s", label, n, extension))
	}
}

// writeReasons makes the folder for a submission's refused files, if there is anything to report, and returns it.
func (c *collection) writeReasons(label string, p *submission, dispositions map[string]disposition) (string, error) {
	reasons := p.reasons()

	if !slices.Contains(slices.Collect(maps.Values(dispositions)), refuse) {
		if p.refusal != nil || len(p.delivery.Missing) == 0 {
			return "", nil
		}
	} else if len(reasons) == 0 {
		reasons = []string{"There is no file to deliver in this, other than system files."}
	}

	folder, err := c.create(RefusedFolder, label, "", func(name string) error { return c.root.Mkdir(name, sharedFolder) })
	if err != nil {
		return "", err
	}

	name := ReasonsFile
	for slices.ContainsFunc(p.entries, func(w *watch) bool { return strings.EqualFold(w.name, name) }) {
		name = "_" + name
	}

	return folder, c.root.WriteFile(path.Join(folder, name), []byte(strings.Join(reasons, "\r\n")+"\r\n"), sharedFile)
}

func (p *submission) reasons() (reasons []string) {
	if p.refusal != nil {
		return []string{p.refusal.Error()}
	}

	for _, omission := range slices.Concat(p.delivery.Rejected, p.delivery.Missing) {
		if _, also := p.result.Refused[omission.Name]; !also {
			reasons = append(reasons, omission.Reason)
		}
	}

	for _, name := range slices.SortedFunc(maps.Keys(p.result.Refused), text.Natural) {
		if reason := p.result.Refused[name]; strings.Contains(reason, name) {
			reasons = append(reasons, reason)
		} else {
			reasons = append(reasons, name+": "+reason)
		}
	}

	if p.isPackage && len(reasons) > 0 && len(p.result.Safe) > 0 {
		reasons = append(reasons, "", "The other files of "+p.entries[0].name+" were accepted. Sending them again doubles nothing.")
	}

	return reasons
}

// tidy removes the folders of an entry that hold nothing but clutter any more.
func (c *collection) tidy(w *watch) {
	for _, folder := range slices.Backward(w.folders) {
		if c.removeClutter(folder, true) {
			_ = c.root.Remove(folder)
		}
	}

	if _, err := c.root.Lstat(w.name); errors.Is(err, fs.ErrNotExist) {
		_ = c.root.Remove("._" + w.name)
	}
}

// tidyTop leaves folders of clutter alone, because at the top of a share they are the server's, such as its recycle bin.
func (c *collection) tidyTop() { c.removeClutter(".", false) }

// removeClutter empties a folder that holds nothing else, and reports whether it did.
func (c *collection) removeClutter(folder string, foldersToo bool) bool {
	dir, err := c.root.Open(folder)
	if err != nil {
		return false
	}

	names, err := dir.Readdirnames(-1)
	_ = dir.Close()

	names = slices.DeleteFunc(names, func(name string) bool { return folder == "." && (name == RefusedFolder || name == ReceiptsFolder) })
	if err != nil || slices.ContainsFunc(names, func(name string) bool { return !ingest.IsClutter(name) }) {
		return false
	}

	for _, name := range names {
		if foldersToo {
			_ = c.root.RemoveAll(path.Join(folder, name))
		} else {
			_ = c.root.Remove(path.Join(folder, name))
		}
	}

	return true
}
