package delivery

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"platen/imaging"
	"platen/ingest"
	"platen/ingest/bagit"
	"platen/internal/text"
)

const (
	entrySignature = "PK\x03\x04"
	splitSignature = "PK\x07\x08"

	encryptedFlag = 0x1
)

var (
	// documents are ZIP files inside, and one file to their senders.
	documents = []string{".xlsx", ".xlsm", ".docx", ".pptx", ".odt", ".ods", ".odp", ".epub", ".kmz", ".eip", ".pages", ".numbers"}

	pointsOutside = regexp.MustCompile(`^(?:/|[A-Za-z]:(?:[^ ]|$))|(?:^|/)\.\.(?:/|$)`)
	copyNumber    = regexp.MustCompile(` ?\([0-9]+\)$`) // as a browser adds to a second download
)

// isZIP is true of a ZIP by any name, and of anything that is named as one, so that a broken one is refused.
func isZIP(file File) (bool, error) {
	const firstName = 30 // where the first entry's name starts

	head, err := file.head(imaging.HeadSize)
	extension := strings.ToLower(path.Ext(file.Path))

	switch {
	case err != nil || slices.Contains(documents, extension) || ingest.IsClutter(file.Path):
		return false, err
	case bytes.HasPrefix(head, []byte(entrySignature)) && extension != ".zip":
		first := string(head[min(firstName, len(head)):])
		starts := func(name string) bool { return strings.HasPrefix(first, name) }

		return !slices.ContainsFunc([]string{"mimetype", "[Content_Types].xml", "_rels/", "docProps/", "xl/", "word/"}, starts), nil
	case bytes.HasPrefix(head, []byte(entrySignature)), bytes.HasPrefix(head, []byte(splitSignature)):
		return true, nil
	default:
		return extension == ".zip" && !imaging.Recognises(head), nil
	}
}

func (d *Delivery) readZIP(whole File, lists []File, options Options) error {
	file, err := os.Open(whole.Source)
	if err != nil {
		return unreadable(whole.Path, err)
	}
	d.Kind = KindZIP
	d.closer = file

	files, err := d.readEntries(file, whole, options.NameEncoding)
	if _, isDisk := errors.AsType[*fs.PathError](err); isDisk {
		return unreadable(whole.Path, err)
	} else if err != nil {
		return fmt.Errorf("%s %w", whole.Path, err)
	}

	if len(whole.Stated) > 0 {
		if _, err := whole.Verify(); err != nil {
			return err
		}
	}

	for _, file := range files {
		d.add(file)
	}

	d.unwrap(whole.Path)

	if err := d.readBags(whole.Path); err != nil {
		return err
	}

	d.Files = append(d.Files, lists...)
	d.dropMisnamed()
	d.readLists(nil)

	return nil
}

// readEntries returns the files of a ZIP that is fit to read. Its error is what follows the ZIP's name in a sentence.
func (d *Delivery) readEntries(file *os.File, whole File, encoding string) ([]File, error) {
	entries, err := readDirectory(file, whole.Size)
	if err != nil {
		return nil, err
	}

	names, assumed, err := entryNames(entries, encoding)
	if err != nil {
		return nil, err
	}

	if assumed != "" {
		d.warn("%s does not say how its names are encoded; %s; if that is wrong, name the encoding", whole.Path, assumed)
	}

	var (
		files []File
		spans []span
		seen  = make(map[string]bool, len(entries))
	)

	for i, entry := range entries {
		slashed := strings.ReplaceAll(names[i], `\`, "/")
		name := path.Clean(slashed)
		isFolder := entry.UncompressedSize64 == 0 && (strings.HasSuffix(slashed, "/") || entry.Mode().IsDir())

		switch {
		case pointsOutside.MatchString(slashed):
			return nil, fmt.Errorf("has the entry %.200q, which points outside its folder; pack it again with relative paths", names[i])
		case isFolder:
			continue
		case ingest.IsClutter(name):
			d.skip(name, "a system file")

			continue
		case seen[text.Key(name)]:
			return nil, fmt.Errorf("has two entries named %s; pack it again with one", name)
		}
		seen[text.Key(name)] = true

		s, err := locate(entry, name, whole.Size)
		if err != nil {
			return nil, err
		}

		spans = append(spans, s)
		files = append(files, File{Path: name, Size: int64(entry.UncompressedSize64), open: inZIP(file, whole.Path, entry, s.start)})
	}

	return files, checkOverlap(spans)
}

// span is where an entry's packed bytes are.
type span struct {
	name       string
	start, end int64
}

// locate finds an entry's bytes, if Platen can unpack them.
func locate(entry *zip.File, name string, size int64) (span, error) {
	switch {
	case entry.Mode()&fs.ModeSymlink != 0:
		return span{}, fmt.Errorf("has the entry %s, which is a link; pack the file itself", name)
	case entry.Flags&encryptedFlag != 0:
		return span{}, fmt.Errorf("has the entry %s, which is encrypted; pack it again without a password", name)
	case entry.Method == deflate64:
		return span{}, fmt.Errorf("has the entry %s in Deflate64, which Windows Explorer uses for large files and Platen cannot unpack; "+
			"unpack it and deliver the folder, or pack it with another tool", name)
	case unpackers[entry.Method] == nil:
		return span{}, fmt.Errorf("has the entry %s in compression method %d, which Platen cannot unpack; pack it with Deflate", name, entry.Method)
	}

	start, err := entry.DataOffset()
	if _, isDisk := errors.AsType[*fs.PathError](err); isDisk {
		return span{}, err
	}

	if err != nil || start > size || entry.CompressedSize64 > uint64(size-start) {
		return span{}, fmt.Errorf("is damaged: %s is not where its directory says; send it again", name)
	}

	return span{name: name, start: start, end: start + int64(entry.CompressedSize64)}, nil
}

// checkOverlap refuses entries that share bytes, which is how a small ZIP is made to fill a disk.
func checkOverlap(spans []span) error {
	slices.SortStableFunc(spans, func(a, b span) int { return cmp.Compare(a.start, b.start) })

	for i := 1; i < len(spans); i++ {
		if spans[i].start < spans[i-1].end {
			return fmt.Errorf("has the entries %s and %s, which overlap; pack it again", spans[i-1].name, spans[i].name)
		}
	}

	return nil
}

// unwrap drops the one folder at the top of a ZIP, if the sender packed a whole
// delivery and not one item: it is a bag, or has the ZIP's name and subfolders with scans.
func (d *Delivery) unwrap(zipName string) {
	if len(d.Files) == 0 {
		return
	}

	top, _, _ := strings.Cut(d.Files[0].Path, "/")
	if slices.ContainsFunc(d.Files, func(f File) bool { return !strings.HasPrefix(f.Path, top+"/") }) {
		return
	}

	sameName := func(name string) bool { return strings.EqualFold(text.Key(top), text.Key(name)) }
	inSubfolder := func(f File) bool { return f.Scan && strings.Count(f.Path, "/") > 1 && !ingest.IsTarget(f.Path) }
	namedAsZIP := sameName(stem(zipName)) || sameName(copyNumber.ReplaceAllString(stem(zipName), ""))

	if slices.Contains(bagit.Find(d.paths()), top+"/") || (namedAsZIP && slices.ContainsFunc(d.Files, inSubfolder)) {
		for i := range d.Files {
			d.Files[i].Path = strings.TrimPrefix(d.Files[i].Path, top+"/")
		}

		for i := range d.Skipped {
			d.Skipped[i].Name = strings.TrimPrefix(d.Skipped[i].Name, top+"/")
		}
	}
}
