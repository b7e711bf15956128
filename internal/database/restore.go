package database

import (
	"cmp"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"gorm.io/gorm"
)

// valuesAtOnce keeps a statement's parameters few, because SQLite's driver binds them in quadratic time.
const valuesAtOnce = 400

var errNoBackup = errors.New("it is not a file that `platen backup` wrote")

// Restored says what a backup held.
type Restored struct {
	At   time.Time
	Rows int64
}

// Restore loads a backup into an empty database of either kind, whole or not at all.
// accept sees the loaded tables, at the backup's schema, and may refuse them.
func Restore(ctx context.Context, location string, r io.Reader, accept func(tx *gorm.DB) error) (Restored, error) {
	lines, header, err := openBackup(r)
	if err != nil {
		return Restored{}, fmt.Errorf("the backup cannot be read: %w", err)
	}

	db, err := connectTo(ctx, location)
	if err != nil {
		return Restored{}, err
	}
	defer func() { _ = db.Close() }()

	if err := db.checkKnown(header.Schema); err != nil {
		return Restored{}, fmt.Errorf("the backup cannot be read: %w", err)
	}

	// The rows fit the schema of their day. The next start takes them through the later migrations.
	if err := db.migrateTo(ctx, header.Schema); err != nil {
		return Restored{}, fmt.Errorf("the database %s cannot take the backup: %w", db, err)
	}

	restored := Restored{At: header.At}

	return restored, db.Write(ctx, func(tx *gorm.DB) error {
		if err := db.checkEmpty(tx); err != nil {
			return err
		}

		if err := db.alterTables(tx, "ALTER TABLE %s DISABLE TRIGGER USER"); err != nil {
			return err
		}

		if err := readTables(ctx, tx, lines, &restored.Rows); err != nil {
			return fmt.Errorf("the backup is damaged or cut short, and nothing was restored: %w", err)
		}

		if err := cmp.Or(db.alterTables(tx, "ALTER TABLE %s ENABLE TRIGGER USER"), db.alterTables(tx, "ANALYZE %s")); err != nil {
			return err
		}

		return accept(tx)
	})
}

// alterTables runs a statement for each table, on PostgreSQL. Its triggers would
// count rows whose counts the backup holds, and take longer with each.
func (db *DB) alterTables(tx *gorm.DB, statement string) error {
	if !db.IsPostgres() {
		return nil
	}

	for _, table := range BackedUpTables() {
		if !tx.Migrator().HasTable(table) {
			continue
		}

		if err := tx.Exec(fmt.Sprintf(statement, table)).Error; err != nil {
			return fmt.Errorf("altering the table %s: %w", table, err)
		}

	}

	return nil
}

func openBackup(r io.Reader) (lines *json.Decoder, header backupHeader, _ error) {
	unpacked, err := gzip.NewReader(r)
	if err != nil {
		return nil, header, errNoBackup
	}

	lines = json.NewDecoder(unpacked)
	if lines.Decode(&header) != nil || header.Format == 0 {
		return nil, header, errNoBackup
	} else if header.Format > backupFormat {
		return nil, header, fmt.Errorf("its format is %d and this Platen knows up to %d; run a newer release", header.Format, backupFormat)
	}

	return lines, header, nil
}

func (db *DB) checkEmpty(tx *gorm.DB) error {
	for _, table := range BackedUpTables() {
		var found []int

		if !tx.Migrator().HasTable(table) {
			continue
		}

		if err := tx.Raw("SELECT 1 FROM " + table + " LIMIT 1").Scan(&found).Error; err != nil {
			return err
		} else if len(found) > 0 {
			return fmt.Errorf("the database %s is not empty; move it away, or give a new one", db)
		}
	}

	return nil
}

func readTables(ctx context.Context, tx *gorm.DB, lines *json.Decoder, count *int64) error {
	table := &loader{tx: tx}

	for ctx.Err() == nil {
		var (
			line    json.RawMessage
			section backupSection
		)

		if err := lines.Decode(&line); err != nil {
			return err
		}

		if line[0] == '[' {
			if *count++; table.name == "" {
				return errNoBackup
			} else if err := table.add(line); err != nil {
				return err
			}

			continue
		}

		if err := errors.Join(table.flush(), json.Unmarshal(line, &section)); err != nil {
			return err
		} else if section.Table == "" {
			return checkEnded(lines)
		}

		if err := table.begin(section); err != nil {
			return err
		}
	}

	return ctx.Err()
}

// checkEnded reads to the end, which is when gzip compares its checksum.
func checkEnded(lines *json.Decoder) error {
	switch _, err := lines.Token(); {
	case errors.Is(err, io.EOF):
		return nil
	case err == nil:
		return errNoBackup
	default:
		return err
	}
}

// loader inserts the rows of one table, a few at a time.
type loader struct {
	tx      *gorm.DB
	name    string
	columns tableColumns
	values  []any
}

// begin takes no name from the file that the schema lacks.
func (l *loader) begin(section backupSection) (err error) {
	if !slices.Contains(BackedUpTables(), section.Table) {
		return fmt.Errorf("there is no table %q", section.Table)
	}

	l.columns, err = columnsOf(l.tx, section.Table)
	if err != nil {
		return err
	}

	if !slices.Equal(slices.Sorted(slices.Values(section.Columns)), slices.Sorted(slices.Values(l.columns.names))) {
		return fmt.Errorf("the table %s has other columns than it should", section.Table)
	}
	l.name = section.Table
	l.columns.names = section.Columns

	// SQLite's triggers have filled the tables of counts from the tables before them.
	return l.tx.Exec("DELETE FROM " + l.name).Error
}

func (l *loader) add(line []byte) error {
	var row []json.RawMessage
	if err := json.Unmarshal(line, &row); err != nil || len(row) != len(l.columns.names) {
		return fmt.Errorf("a row of %s does not fit its columns", l.name)
	}

	for i, name := range l.columns.names {
		value := l.columns.holder(name)
		if err := json.Unmarshal(row[i], value); err != nil {
			return fmt.Errorf("%s.%s: %w", l.name, name, err)
		}
		l.values = append(l.values, value)
	}

	if len(l.values) < valuesAtOnce {
		return nil
	}

	return l.flush()
}

func (l *loader) flush() error {
	if len(l.values) == 0 {
		return nil
	}

	row := ", (" + strings.Repeat(", ?", len(l.columns.names))[2:] + ")"
	insert := fmt.Sprintf("INSERT INTO %s (%s) VALUES %s",
		l.name, strings.Join(l.columns.names, ", "), strings.Repeat(row, len(l.values)/len(l.columns.names))[2:])

	values := l.values
	l.values = nil

	return l.tx.Exec(insert, values...).Error
}
