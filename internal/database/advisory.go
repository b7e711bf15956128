package database

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"sync"
	"time"
)

// advisoryTimeout ends a lock's query on a connection that has silently died.
const advisoryTimeout = 30 * time.Second

// advisoryLocks holds all of a process's PostgreSQL locks on one connection, so
// that any number of long uploads and jobs leave the pool to the queries.
type advisoryLocks struct {
	mu   sync.Mutex
	conn *sql.Conn

	// PostgreSQL grants a connection the same lock twice, so this process's own turns are kept here.
	held map[int64]bool
}

func (a *advisoryLocks) try(ctx context.Context, pool *sql.DB, number int64) (release func(), err error) {
	a.mu.Lock()
	defer a.mu.Unlock()

	if a.held[number] {
		return nil, ErrLocked
	}

	if a.conn == nil {
		if err := a.connect(ctx, pool); err != nil {
			return nil, err
		}
	}

	if got, err := a.ask(ctx, "SELECT pg_try_advisory_lock($1)", number); err != nil {
		return nil, err
	} else if !got {
		return nil, ErrLocked
	}
	a.held[number] = true

	return sync.OnceFunc(func() {
		a.mu.Lock()
		defer a.mu.Unlock()

		if delete(a.held, number); a.conn != nil {
			_, _ = a.ask(ctx, "SELECT pg_advisory_unlock($1)", number)
		}
	}), nil
}

// connect opens the connection, and takes again what was held on one that broke.
func (a *advisoryLocks) connect(ctx context.Context, pool *sql.DB) (err error) {
	if a.conn, err = pool.Conn(ctx); err != nil {
		return err
	}

	if a.held == nil {
		a.held = map[int64]bool{}
	}

	for number := range a.held {
		if _, err := a.ask(ctx, "SELECT pg_try_advisory_lock($1)", number); err != nil {
			return err
		}
	}

	return nil
}

// ask ignores the caller's cancellation, which would close the connection and free everyone's locks.
func (a *advisoryLocks) ask(ctx context.Context, query string, number int64) (answer bool, err error) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), advisoryTimeout)
	defer cancel()

	if err = a.conn.QueryRowContext(ctx, query, number).Scan(&answer); err != nil {
		a.drop()
	}

	return answer, err
}

// drop ends the connection, which frees whatever it holds.
func (a *advisoryLocks) drop() {
	if a.conn != nil {
		_ = a.conn.Raw(func(any) error { return driver.ErrBadConn })
		a.conn = nil
	}
}

func (a *advisoryLocks) close() {
	a.mu.Lock()
	defer a.mu.Unlock()

	a.drop()
}
