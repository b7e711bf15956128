package bagit

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"platen/ingest/checksums"
	"platen/ingest/textfile"
)

const rfcVersion = "1.0"

var (
	versions = []string{"0.93", "0.94", "0.95", "0.96", "0.97", rfcVersion}

	declaration = regexp.MustCompile(`(?i)^BagIt-Version([ \t]*):[ \t]*(\S*)[ \t]*\n+Tag-File-Character-Encoding([ \t]*):[ \t]*(\S+)\s*$`)
	fetchLine   = regexp.MustCompile(`^\S+[ \t]+(?:-|[0-9]+)[ \t]+(.+)$`)
	lineEnds    = strings.NewReplacer("\r\n", "\n", "\r", "\n")
)

// Element is a label and its value in bag-info.txt.
type Element struct{ Label, Value string }

// Value returns the distinct values of a label in any case, with semicolons between them.
func (b *Bag) Value(label string) string {
	var values []string

	seen := map[string]bool{"": true}

	for _, e := range b.Info {
		if strings.EqualFold(e.Label, label) && !seen[e.Value] {
			values = append(values, e.Value)
			seen[e.Value] = true
		}
	}

	return strings.Join(values, "; ")
}

func (b *Bag) has(name string) bool {
	_, ok := b.source.Sizes[name]

	return ok
}

func (b *Bag) bytesOf(name string) ([]byte, error) {
	if b.source.Sizes[name] > checksums.MaxListBytes {
		return nil, fmt.Errorf("%s is larger than %d MiB; split the bag", name, checksums.MaxListBytes>>20)
	}

	r, err := b.source.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()

	return io.ReadAll(io.LimitReader(r, checksums.MaxListBytes))
}

// eachLine calls read with each line of a tag file that is not blank, and adds the line's number to its error.
func (b *Bag) eachLine(name string, read func(line string) error) error {
	data, err := b.bytesOf(name)
	if err != nil {
		return err
	}

	content, _, err := textfile.Decode(data, b.encoding)
	if err != nil {
		return fmt.Errorf("%s is not in %s, as bagit.txt says; make the bag again, with tag files in UTF-8", name, b.encoding)
	}

	number := 0

	for line := range strings.SplitSeq(lineEnds.Replace(content), "\n") {
		if number++; strings.Trim(line, " \t\u00a0\x1a") == "" {
			continue
		}

		if err := read(line); err != nil {
			return fmt.Errorf("line %d of %s %w; make the bag again", number, name, err)
		}
	}

	return nil
}

func (b *Bag) readDeclaration() error {
	if !b.has(declarationFile) {
		return errors.New("bagit.txt is absent; send the whole bag, or make it again")
	}

	data, err := b.bytesOf(declarationFile)
	if err != nil {
		return err
	}

	m := declaration.FindStringSubmatch(lineEnds.Replace(string(data)))

	switch {
	case bytes.HasPrefix(data, []byte("\ufeff")):
		return errors.New("bagit.txt starts with a byte-order mark, which BagIt forbids; save it as UTF-8 without one")
	case m == nil:
		return errors.New("bagit.txt must be two lines of UTF-8, BagIt-Version and then Tag-File-Character-Encoding; make the bag again")
	case !slices.Contains(versions, m[2]):
		return fmt.Errorf("bagit.txt gives the version %.20q; make a bag of version 0.93 to 1.0", m[2])
	case m[2] == rfcVersion && m[1]+m[3] != "":
		return errors.New("bagit.txt has a space before a colon, which BagIt 1.0 forbids; make the bag again")
	}

	b.Version = m[2]
	b.encoding = m[4]

	if _, _, err := textfile.Decode(nil, b.encoding); err != nil {
		return fmt.Errorf("bagit.txt gives the encoding %.40q, which Platen does not know; make the bag again, in UTF-8", b.encoding)
	}

	return nil
}

func (b *Bag) readInfo() error {
	name := "bag-info.txt"
	if !b.has(name) {
		name = "package-info.txt" // its name up to version 0.95
	}

	if !b.has(name) {
		return nil
	}

	var lines [][]string // of each element's value

	err := b.eachLine(name, func(line string) error {
		label, value, ok := strings.Cut(line, ":")

		switch {
		case strings.ContainsAny(line[:1], " \t") && len(lines) > 0:
			lines[len(lines)-1] = append(lines[len(lines)-1], strings.TrimSpace(line))
		case !ok || strings.TrimSpace(label) == "":
			return errors.New("is not a label, a colon and a value, nor indented to continue one")
		default:
			b.Info = append(b.Info, Element{Label: strings.TrimSpace(label)})
			lines = append(lines, []string{strings.TrimSpace(value)})
		}

		return nil
	})

	for i := range b.Info {
		b.Info[i].Value = strings.Join(strings.FieldsFunc(strings.Join(lines[i], " "), isGap), " ")
	}

	return err
}

func isGap(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }

// readFetch only explains why files are absent.
func (b *Bag) readFetch() error {
	if !b.has("fetch.txt") {
		return nil
	}

	elsewhere := map[string]bool{}

	err := b.eachLine("fetch.txt", func(line string) error {
		m := fetchLine.FindStringSubmatch(line)
		if m == nil {
			return errors.New("is not an address, a length and a path")
		}

		listed, err := cleanPath(m[1], true)
		elsewhere[listed] = true

		return err
	})

	for i, fault := range b.Absent {
		if elsewhere[fault.Path] {
			b.Absent[i].Reason = "is left to fetch.txt, which Platen never follows; complete the bag and send it again"
		}
	}

	return err
}
