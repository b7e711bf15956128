package catalog

import (
	"slices"

	"gorm.io/gorm"

	"platen/internal/text"
	"platen/preservation/record"
)

// Abridged is enough of an item's files to tell its first page, its length and what holds it back. Of the files that
// differ only in their place, it has the first.
type Abridged struct {
	Files []*record.File // as Files orders them

	// MorePages gives, by the id of such a first file, the pages of the others.
	MorePages map[string]int
}

// outline is what a file is sorted and grouped by.
type outline struct {
	record.File

	kind string
}

// kindOfFile is what files must share to stand for each other. It is empty for a current
// file that something is wrong with, or in whose place an earlier version may be shown.
const kindOfFile = `CASE
	WHEN standing = 'current' AND (pages = 0 OR preview_state = 'failed' OR verdict_state = 'sent-back'
		OR (version > 1 AND (held OR preview_state <> 'ready'))) THEN ''
	ELSE standing || ':' || delivered_by || CASE WHEN held THEN ':' || follows ELSE '' END END`

// AbridgedFilesOf is FilesOf for a list. It reads the JSON of only a few files.
func (tx *Tx) AbridgedFilesOf(items []*record.Item) (map[string]Abridged, error) {
	var ids []string

	outlines, byItem := map[string][]*outline{}, make(map[string]Abridged, len(items))

	for some := range slices.Chunk(items, idsAtOnce) {
		if err := readOutlines(tx.db.Where("item_id IN ?", idsOf(some)), outlines); err != nil {
			return nil, err
		}
	}

	for _, item := range items {
		byItem[item.ID] = abridge(outlines[item.ID], item.Structure.Order)
		for _, file := range byItem[item.ID].Files {
			ids = append(ids, file.ID)
		}
	}

	whole := make(map[string]*record.File, len(ids))

	for some := range slices.Chunk(ids, idsAtOnce) {
		files, err := findFiles(tx.db.Where("id IN ?", some))
		if err != nil {
			return nil, err
		}

		for _, file := range files {
			whole[file.ID] = file
		}
	}

	for _, abridged := range byItem {
		for i, file := range abridged.Files {
			abridged.Files[i] = whole[file.ID]
		}
	}

	return byItem, nil
}

// readOutlines scans the rows itself, because the ORM would take longer over them than the database.
func readOutlines(query *gorm.DB, byItem map[string][]*outline) error {
	rows, err := query.Table("files").Select("item_id, id, name, version, pages, " + kindOfFile).Rows()
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()

	for rows.Next() {
		o := &outline{}
		if err := rows.Scan(&o.Item, &o.ID, &o.Name, &o.Version, &o.Technical.Pages, &o.kind); err != nil {
			return err
		}
		byItem[o.Item] = append(byItem[o.Item], o)
	}

	return rows.Err()
}

func abridge(outlines []*outline, order []string) Abridged {
	files, kinds, unusual := make([]*record.File, len(outlines)), make(map[string]string, len(outlines)), map[string]bool{}

	for i, o := range outlines {
		files[i] = &o.File
		kinds[o.ID] = o.kind
		if o.kind == "" {
			unusual[text.Key(o.Name)] = true
		}
	}

	a, firstOfKind := Abridged{MorePages: map[string]int{}}, map[string]string{}

	for _, file := range InPageOrder(files, order) {
		switch kind := kinds[file.ID]; {
		case len(unusual) > 0 && unusual[text.Key(file.Name)]:
			a.Files = append(a.Files, file)
		case firstOfKind[kind] == "":
			a.Files = append(a.Files, file)
			firstOfKind[kind] = file.ID
		default:
			a.MorePages[firstOfKind[kind]] += file.Technical.Pages
		}
	}

	return a
}
