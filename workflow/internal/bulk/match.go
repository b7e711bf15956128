package bulk

import (
	"cmp"
	"path"
	"strconv"
	"strings"

	"platen/ingest"
	"platen/internal/text"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// matcher finds the item that each entry of a file describes.
type matcher struct {
	catalog.ItemKeys

	claimed map[string]int // the row that took each item, by its id or, if it is new, its local id
}

// match is an item's id, or else the local id of the item to create.
type match struct {
	id, localID string
	problems    record.Problems
}

func (m match) key() string { return cmp.Or(m.id, "new "+text.Key(m.localID)) }

func (m *matcher) byLocalID(localID string) match {
	return match{id: m.ByLocal[text.Key(localID)], localID: localID}
}

// find tries the entry's id, its local id and its file name, in that order. An
// id that is another system's serves as a local id.
func (m *matcher) find(entry ingest.Entry) match {
	if m.IDs[entry.ID] {
		return m.claim(match{id: entry.ID}, entry)
	}

	// Scans that are delivered later are matched by file name, so the name comes before another system's id.
	named := m.byLocalID(cmp.Or(entry.LocalID, entry.ID))
	if named.id != "" || entry.File == "" {
		return m.claim(named, entry)
	}

	found := m.byFile(entry.File)
	if entry.LocalID != "" && found.id == "" {
		return m.claim(named, entry)
	}

	// Rows for the pages of one item cannot all describe it.
	if first := m.claimed[found.key()]; first != 0 {
		found = m.byLocalID(deliveredPath(entry.File))
		found.problems = record.Problems{profile.Doubt("file", "row-apart", profile.Args{"First": strconv.Itoa(first), "Value": entry.File})}
	}

	return m.claim(found, entry)
}

func (m *matcher) claim(found match, entry ingest.Entry) match {
	if found.id == "" && found.localID == "" {
		return found
	}

	if first := m.claimed[found.key()]; first != 0 {
		found.problems = record.Problems{profile.Fault("localId", "row-repeated", profile.Args{"First": strconv.Itoa(first)})}
	} else {
		m.claimed[found.key()] = entry.Row
	}

	return found
}

// deliveredPath returns a sheet's file name as a delivery would have it.
func deliveredPath(name string) string {
	name, _, _ = strings.Cut(name, "||") // DSpace lists an item's files
	name = path.Clean("/" + strings.ReplaceAll(strings.TrimSpace(name), `\`, "/"))[1:]

	return strings.TrimPrefix(name, "objects/") // Archivematica's folder
}

func (m *matcher) byFile(name string) match {
	delivered := deliveredPath(name)
	if whole := m.byLocalID(delivered); whole.id != "" {
		return whole
	}

	localID, base, err := ingest.Place(delivered)
	if err != nil {
		return m.byLocalID(delivered)
	}

	// A name without an extension, in a folder, is a folder too.
	if path.Ext(base) == "" {
		localID = delivered
	}

	placed := m.byLocalID(localID)
	holders := m.ByFile[text.Key(base)]

	switch {
	case placed.id != "" || len(holders) == 0:
	case len(holders) == 1 && (base == delivered || m.ByLocal[text.Key(strings.TrimSuffix(base, path.Ext(base)))] == holders[0]):
		placed.id = holders[0]
	case base == delivered:
		placed.problems = record.Problems{profile.Fault("file", "file-ambiguous", profile.Args{"Value": name})}
	}

	return placed
}
