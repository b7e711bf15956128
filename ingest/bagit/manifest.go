package bagit

import (
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/checksums"
	"platen/internal/text"
	"platen/preservation/record"
)

var (
	manifestName = regexp.MustCompile(`^(tag)?manifest-([\w-]+)\.txt$`)
	manifestLine = regexp.MustCompile(`^[ \t]*(\S+)[ \t]+(.+)$`)
	outside      = regexp.MustCompile(`^(?:/|~|[A-Za-z]:|%\w+%)|(?:^|/)\.\.(?:/|$)`)

	percentEscapes = strings.NewReplacer("%0A", "\n", "%0a", "\n", "%0D", "\r", "%0d", "\r", "%25", "%")
)

// IsManifest reports whether a file has the name of a manifest or of a tag manifest.
func IsManifest(name string) bool { return manifestName.MatchString(name) }

// manifest lists the payload or the tag files, in one algorithm.
type manifest struct {
	name, algorithm string
	ofPayload       bool

	listed []string          // in order
	values map[string]string // by listed path
	files  map[string]string // the value of each file that was found

	doubts map[string]bool // the kinds already warned of
}

func (b *Bag) readManifests() error {
	var ofPayload []*manifest

	for _, name := range b.paths {
		parts := manifestName.FindStringSubmatch(name)
		if parts == nil {
			continue
		}

		m := &manifest{
			name: name, algorithm: checksums.Algorithm(parts[2]), ofPayload: parts[1] == "",
			values: map[string]string{}, files: map[string]string{}, doubts: map[string]bool{},
		}
		if m.algorithm == "" {
			b.warn("%s is in an algorithm that Platen cannot compute, and was not checked", name)

			continue
		}

		if err := b.eachLine(name, func(line string) error { return b.readLine(m, line) }); err != nil {
			return err
		}

		if err := b.matchFiles(m); err != nil {
			return err
		}

		if m.ofPayload {
			ofPayload = append(ofPayload, m)
		}
	}

	if len(ofPayload) == 0 {
		return errors.New("there is no manifest in MD5, SHA-1 or SHA-2, such as manifest-sha256.txt; make the bag again")
	}

	b.findUnlisted(ofPayload)

	return nil
}

func (b *Bag) readLine(m *manifest, line string) error {
	parts := manifestLine.FindStringSubmatch(line)
	if parts == nil || checksums.AlgorithmOf(parts[1]) != m.algorithm {
		return fmt.Errorf("is not a checksum in %s and a path", m.algorithm)
	}

	value := strings.ToLower(parts[1])

	written, starred := strings.CutPrefix(parts[2], "*")
	if starred {
		b.warnOnce(m, "%s marks paths with *, as md5sum does; the mark was ignored", m.name)
	}

	if strings.HasPrefix(written, "./") {
		b.warnOnce(m, "%s starts paths with ./, which was ignored", m.name)
	}

	listed, err := cleanPath(written, m.ofPayload)
	if err != nil {
		return err
	}

	switch earlier, twice := m.values[listed]; {
	case !twice:
		m.listed = append(m.listed, listed)
		m.values[listed] = value
	case earlier != value:
		return fmt.Errorf("lists %s again, with another checksum", listed)
	case b.Version == rfcVersion:
		return fmt.Errorf("lists %s again, which BagIt 1.0 forbids", listed)
	default:
		b.warnOnce(m, "%s lists %s twice, with the same checksum", m.name, listed)
	}

	return nil
}

// cleanPath checks that a listed path is in the part of the bag that its list is about.
func cleanPath(written string, ofPayload bool) (string, error) {
	slashed := strings.ReplaceAll(written, `\`, "/")

	switch inPayload := strings.HasPrefix(path.Clean(slashed), Payload); {
	case outside.MatchString(slashed):
		return "", fmt.Errorf("names %.200q, which is outside the bag", written)
	case ofPayload && !inPayload:
		return "", fmt.Errorf("names %.200q, which is not under data/", written)
	case !ofPayload && inPayload:
		return "", fmt.Errorf("names %.200q, which is not a tag file", written)
	default:
		return path.Clean(written), nil
	}
}

// matchFiles gives each file its checksum. Paths that are spelled exactly go first, so that no near miss takes their file.
func (b *Bag) matchFiles(m *manifest) error {
	var inexact []string

	for _, listed := range m.listed {
		spellings := b.spellings(listed)

		if i := slices.IndexFunc(spellings, b.has); ingest.IsClutter(spellings[0]) || ingest.IsClutter(spellings[1]) {
			b.warnOnce(m, "%s lists system files such as %s, which were not checked", m.name, listed)
		} else if i >= 0 && m.files[spellings[i]] == "" {
			b.state(m, spellings[i], listed)
		} else {
			inexact = append(inexact, listed)
		}
	}

	for _, listed := range inexact {
		switch found := b.findNear(listed); {
		case found != "" && m.files[found] == "":
			b.state(m, found, listed)

			if text.Key(found) != text.Key(listed) {
				b.warnOnce(m, "%s lists %s, which was taken for %s", m.name, listed, found)
			}
		case found != "" && m.files[found] == m.values[listed]:
			b.warnOnce(m, "%s lists %s twice, in two spellings, with the same checksum", m.name, found)
		case m.ofPayload:
			b.Absent = append(b.Absent, Fault{Path: listed, Reason: "is listed in " + m.name + " but is not in the bag; send it"})
		default:
			return fmt.Errorf("%s is listed in %s but is not in the bag; send the whole bag", listed, m.name)
		}
	}

	return nil
}

// spellings returns what a listed path may stand for, the likeliest first. BagIt 1.0
// escapes % and line ends, but tools do so in older bags too, and fail to in newer ones.
func (b *Bag) spellings(listed string) []string {
	if b.Version == rfcVersion {
		return []string{percentEscapes.Replace(listed), listed}
	}

	return []string{listed, percentEscapes.Replace(listed)}
}

func (b *Bag) findNear(listed string) string {
	for _, spelling := range append(b.spellings(listed), path.Clean(strings.ReplaceAll(listed, `\`, "/")), strings.TrimSpace(listed)) {
		if found, ok := b.index.Find(spelling); ok {
			return found
		}
	}

	return ""
}

func (b *Bag) state(m *manifest, file, listed string) {
	m.files[file] = m.values[listed]
	b.Stated[file] = append(b.Stated[file], record.Checksum{Algorithm: m.algorithm, Value: m.values[listed], Source: m.name})
}

// findUnlisted holds a file against every manifest in version 1.0; before it, one was enough.
func (b *Bag) findUnlisted(manifests []*manifest) {
	for _, p := range b.payload() {
		lacking := slices.IndexFunc(manifests, func(m *manifest) bool { return m.files[p] == "" })

		if lacking >= 0 && (b.Version == rfcVersion || len(b.Stated[p]) == 0) {
			reason := "is in the bag but not in " + manifests[lacking].name + "; make the bag again, or take the file out"
			b.Unlisted = append(b.Unlisted, Fault{Path: p, Reason: reason})
		}
	}
}

// warnOnce gives one warning of each kind about a manifest.
func (b *Bag) warnOnce(m *manifest, format string, args ...any) {
	if !m.doubts[format] {
		m.doubts[format] = true
		b.warn(format, args...)
	}
}
