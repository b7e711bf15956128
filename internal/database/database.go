// Package database opens SQLite or PostgreSQL behind one set of methods, and
// keeps the schema current. It knows nothing of what the tables mean.
package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/glebarez/sqlite"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"gorm.io/driver/postgres"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
)

const (
	sqliteReaders       = 8
	postgresConnections = 20
)

// DB is an open database.
//
// SQLite has one writer at a time, so writes queue here for a single
// connection while reads go on beside them. PostgreSQL has one pool for both.
type DB struct {
	reader, writer *gorm.DB
	pools          []*sql.DB // the writer's first
	name           string
	lockDir        string // SQLite only
	advisory       advisoryLocks
}

// Open connects to a postgres:// URL, or else opens or creates an SQLite file,
// and applies the migrations that it lacks.
func Open(ctx context.Context, location string) (*DB, error) {
	db, err := connectTo(ctx, location)
	if err != nil {
		return nil, err
	}

	if err := db.migrate(ctx); err != nil {
		return nil, db.unusable(err)
	}

	return db, nil
}

func (db *DB) unusable(cause error) error {
	return errors.Join(fmt.Errorf("the database %s cannot be used: %w", db.name, cause), db.Close())
}

func connectTo(ctx context.Context, location string) (*DB, error) {
	db := &DB{}

	var err error

	switch scheme, _, isURL := strings.Cut(location, "://"); {
	case !isURL:
		err = db.openSQLite(ctx, location)
	case scheme == "postgres" || scheme == "postgresql":
		err = db.openPostgres(location)
	default:
		return nil, fmt.Errorf("a database of kind %s:// is not supported; give a file or a postgres:// URL", scheme)
	}

	if err != nil {
		return nil, db.unusable(err)
	}

	return db, nil
}

func (db *DB) openSQLite(ctx context.Context, path string) error {
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}

	db.name = path
	db.lockDir = path + "-locks"
	if err := os.MkdirAll(db.lockDir, 0o750); err != nil {
		return err
	}

	// Two connections that turn a new file to WAL at once would deadlock, so
	// SQLite fails one of them without waiting for busy_timeout.
	release, err := db.Lock(ctx, "opening")
	if err != nil {
		return err
	}
	defer release()

	// It holds accounts, and SQLite would create it readable by all.
	if file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL, 0o600); err == nil {
		_ = file.Close()
	}

	dsn := "file:" + (&url.URL{Path: filepath.ToSlash(path)}).EscapedPath() + "?_pragma=busy_timeout(60000)&_pragma=foreign_keys(1)"

	// FULL syncs each commit: NORMAL can lose the last ones in a power cut. The cache, 16 MiB, keeps the indexes of a
	// long import in memory.
	const writing = "&_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)&_pragma=cache_size(-16384)&_txlock=immediate"

	db.writer, err = db.connect(sqlite.Open(dsn+writing), 1)
	if err != nil {
		return err
	}

	db.reader, err = db.connect(sqlite.Open(dsn+"&_pragma=query_only(1)"), sqliteReaders)

	return err
}

func (db *DB) openPostgres(location string) error {
	parsed, err := url.Parse(location)
	if err != nil {
		return errors.New("its URL cannot be read; percent-encode any special characters in the password")
	}
	db.name = "postgres://" + parsed.Host + parsed.Path

	dialector := postgres.New(postgres.Config{DSN: location, OptionOpenDB: []stdlib.OptionOpenDB{stdlib.OptionAfterConnect(keepAlive)}})
	db.writer, err = db.connect(dialector, postgresConnections)
	if err != nil {
		return err
	}

	db.reader = db.writer
	db.advisory.pool = db.Pool()

	return nil
}

// keepAlive has PostgreSQL notice within a minute, and not two hours, that a machine has vanished in the middle of a transaction.
func keepAlive(ctx context.Context, conn *pgx.Conn) error {
	_, err := conn.Exec(ctx, "SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3")

	return err
}

func (db *DB) connect(dialector gorm.Dialector, connections int) (*gorm.DB, error) {
	orm, err := gorm.Open(dialector, &gorm.Config{Logger: logger.Discard, TranslateError: true, SkipDefaultTransaction: true})
	if err != nil {
		return nil, err
	}

	if err := nameStatementsInErrors(orm); err != nil {
		return nil, err
	}

	pool, err := orm.DB()
	if err != nil {
		return nil, err
	}

	pool.SetMaxOpenConns(connections)
	pool.SetMaxIdleConns(connections)
	db.pools = append(db.pools, pool)

	return orm, nil
}

// String names the database for people, without credentials.
func (db *DB) String() string { return db.name }

// IsPostgres tells the two kinds apart.
func (db *DB) IsPostgres() bool { return db.lockDir == "" }

// Pool returns the connections that can write.
func (db *DB) Pool() *sql.DB { return db.pools[0] }

// Read runs fn in a transaction that sees one moment and changes nothing.
func (db *DB) Read(ctx context.Context, fn func(tx *gorm.DB) error) error {
	if db.IsPostgres() {
		return db.reader.WithContext(ctx).Transaction(fn, &sql.TxOptions{Isolation: sql.LevelRepeatableRead, ReadOnly: true})
	}

	return db.reader.WithContext(ctx).Transaction(fn)
}

// Write runs fn in a transaction, which is durable when Write returns nil.
func (db *DB) Write(ctx context.Context, fn func(tx *gorm.DB) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}

	// A cancelled commit would leave the caller unsure whether it happened.
	after := sequels{}
	if err := db.writer.WithContext(context.WithValue(context.WithoutCancel(ctx), sequelsKey{}, after)).Transaction(fn); err != nil {
		return err
	}

	for _, sequel := range after {
		sequel()
	}

	return nil
}

type (
	sequels    map[string]func()
	sequelsKey struct{}
)

// AfterCommit has fn called if the write transaction commits. Of several with one name, only the last is.
func AfterCommit(tx *gorm.DB, name string, fn func()) {
	if after, ok := tx.Statement.Context.Value(sequelsKey{}).(sequels); ok {
		after[name] = fn
	}
}

// Close closes all connections.
func (db *DB) Close() error {
	db.advisory.close()

	var errs []error
	for _, pool := range db.pools {
		errs = append(errs, pool.Close())
	}

	return errors.Join(errs...)
}

// Stamp is a time as it is stored: microseconds since 1970, or 0 for none.
// A number sorts and compares alike in both databases.
type Stamp int64

// StampOf converts a time.
func StampOf(t time.Time) Stamp {
	if t.IsZero() {
		return 0
	}

	return Stamp(t.UnixMicro())
}

// Time converts back, to UTC.
func (s Stamp) Time() time.Time {
	if s == 0 {
		return time.Time{}
	}

	return time.UnixMicro(int64(s)).UTC()
}

// Now returns the present time at the precision that is stored.
func Now() time.Time { return StampOf(time.Now()).Time() }
