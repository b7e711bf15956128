package database

import (
	"compress/gzip"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"gorm.io/gorm"
)

// backupFormat is the version of the layout of a backup, as opposed to that of the schema in it.
const backupFormat = 1

// BackedUpTables returns the tables that a backup holds, each after those that it refers to.
// Jobs are made again from the data, and unfinished uploads and sign-in attempts are not worth keeping.
func BackedUpTables() []string {
	return []string{
		"installation", "users", "grants", "tokens", "records", "relations", "items", "item_index", "files", "revisions", "events", "objects",
		"edits", "edit_items", "vocabularies", "terms", "term_labels", "batches", "arrivals", "findings", "attachments", "listings",
		"stores", "copies", "audits", "item_classes", "class_shards", "copy_counts", "file_counts",
	}
}

// A backup is gzipped lines of JSON: a header; for each table a section and then its rows as arrays; and a last section with no table.
type (
	backupHeader struct {
		Format int       `json:"platenBackup"`
		Schema int64     `json:"schema"`
		At     time.Time `json:"at"`
	}

	backupSection struct {
		Table   string   `json:"table,omitempty"`
		Columns []string `json:"columns,omitempty"`
	}
)

// Backup writes the database at a location as it is at one moment, and returns the number of rows.
// It migrates nothing, and a server may be running.
func Backup(ctx context.Context, location string, w io.Writer) (rows int64, _ error) {
	db, err := connectTo(ctx, location)
	if err != nil {
		return 0, err
	}
	defer func() { _ = db.Close() }()

	packed := gzip.NewWriter(w)
	lines := json.NewEncoder(packed)
	lines.SetEscapeHTML(false)

	err = db.Read(ctx, func(tx *gorm.DB) error {
		schema, err := db.schemaToCopy(tx)
		if err != nil {
			return err
		}

		if err := lines.Encode(backupHeader{Format: backupFormat, Schema: schema, At: Now()}); err != nil {
			return fmt.Errorf("writing the backup's header: %w", err)
		}

		for _, table := range BackedUpTables() {
			if !tx.Migrator().HasTable(table) {
				continue
			}

			if err := writeTable(tx, table, lines, &rows); err != nil {
				return fmt.Errorf("backing up the table %s: %w", table, err)
			}

		}

		return nil
	})
	if err != nil {
		return 0, err
	}

	if err := lines.Encode(backupSection{}); err != nil {
		return rows, fmt.Errorf("writing the backup's end: %w", err)
	}

	return rows, packed.Close()
}

func (db *DB) schemaToCopy(tx *gorm.DB) (schema int64, _ error) {
	if !tx.Migrator().HasTable(versionTable) {
		return 0, fmt.Errorf("%s is not a database of Platen's; give the server's --data or --database", db)
	}

	if err := tx.Raw("SELECT MAX(version_id) FROM " + versionTable).Scan(&schema).Error; err != nil {
		return 0, err
	}

	return schema, db.checkKnown(schema)
}

func writeTable(tx *gorm.DB, table string, lines *json.Encoder, count *int64) error {
	columns, err := columnsOf(tx, table)
	if err != nil {
		return err
	}

	rows, err := tx.Raw("SELECT " + strings.Join(columns.names, ", ") + " FROM " + table).Rows()
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()

	values := make([]any, len(columns.names))
	for i, name := range columns.names {
		values[i] = columns.holder(name)
	}

	if err := lines.Encode(backupSection{Table: table, Columns: columns.names}); err != nil {
		return err
	}

	for rows.Next() {
		if err := rows.Scan(values...); err != nil {
			return err
		}

		if err := lines.Encode(values); err != nil {
			return err
		}

		*count++
	}

	return rows.Err()
}

// tableColumns are those that both databases have.
type tableColumns struct {
	names []string
	types map[string]string
}

func columnsOf(tx *gorm.DB, table string) (columns tableColumns, _ error) {
	rows, err := tx.Raw("SELECT * FROM " + table + " WHERE false").Rows()
	if err != nil {
		return columns, err
	}
	defer func() { _ = rows.Close() }()

	found, err := rows.ColumnTypes()
	found = slices.DeleteFunc(found, func(c *sql.ColumnType) bool { return table == "item_index" && c.Name() == "number" })

	columns.types = map[string]string{}
	for _, column := range found {
		columns.names = append(columns.names, column.Name())
		columns.types[column.Name()] = strings.ToUpper(column.DatabaseTypeName())
	}

	return columns, errors.Join(err, rows.Err())
}

// holder returns something that a column can be scanned or decoded into, and that passes for its value.
func (c tableColumns) holder(name string) any {
	switch kind := c.types[name]; {
	case strings.HasPrefix(kind, "BOOL"):
		return new(bool)
	case strings.Contains(kind, "INT"):
		return new(int64)
	default:
		return new(*string)
	}
}
