package database

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"sync"
	"time"
)

// A process that is cut off from PostgreSQL gives up its locks well before PostgreSQL hands them to another.
const (
	heartbeat = time.Second

	// advisoryTimeout ends a lock's query on a connection that has broken without an error.
	advisoryTimeout = 30 * time.Second

	// abandonAfter has PostgreSQL end the connection of a process that has fallen silent. Versions before 14 lack the setting.
	abandonAfter = "SELECT COUNT(set_config(name, '60s', false)) > 0 FROM pg_settings WHERE name = 'idle_session_timeout'"

	tryAdvisory = "SELECT pg_try_advisory_lock($1)"
)

// advisoryLocks holds all of a process's PostgreSQL locks on one connection, so
// that any number of long uploads and jobs leave the pool to the queries.
type advisoryLocks struct {
	pool *sql.DB

	mu             sync.Mutex
	conn           *sql.Conn
	heartbeatTimer *time.Timer
	closed         bool

	// PostgreSQL grants a connection the same lock twice, so this process's own turns are kept here.
	held map[int64]*turn
}

// turn is this process's use of one lock.
type turn struct {
	granted bool // on the present connection

	// lost tells its holder that the connection has broken. A turn without it is taken again on the next.
	lost func()
}

func (a *advisoryLocks) try(ctx context.Context, number int64, lost func()) (release func(), err error) {
	a.mu.Lock()
	defer a.mu.Unlock()

	if a.held[number] != nil {
		return nil, ErrLocked
	}

	if err := a.connect(ctx); err != nil {
		return nil, err
	}

	if got, err := a.ask(ctx, tryAdvisory, number); err != nil {
		return nil, err
	} else if !got {
		return nil, ErrLocked
	}

	mine := &turn{granted: true, lost: lost}
	a.held[number] = mine

	return sync.OnceFunc(func() {
		a.mu.Lock()
		defer a.mu.Unlock()

		if delete(a.held, number); mine.granted {
			_, _ = a.ask(ctx, "SELECT pg_advisory_unlock($1)", number)
		}
	}), nil
}

// connect opens the connection unless it is open.
func (a *advisoryLocks) connect(ctx context.Context) (err error) {
	if a.conn != nil {
		return nil
	}

	limited, cancel := context.WithTimeout(ctx, advisoryTimeout)
	defer cancel()

	a.conn, err = a.pool.Conn(limited)
	if err != nil {
		return err
	}

	if a.held == nil {
		a.held = map[int64]*turn{}
		a.heartbeatTimer = time.AfterFunc(heartbeat, a.sendHeartbeat)
	}

	if _, err := a.ask(ctx, abandonAfter); err != nil {
		return err
	}

	return a.retake(ctx)
}

// retake asks again for what was held on a connection that broke.
func (a *advisoryLocks) retake(ctx context.Context) (err error) {
	for number, t := range a.held {
		if t.granted || t.lost != nil {
			continue
		}

		t.granted, err = a.ask(ctx, tryAdvisory, number)
		if err != nil {
			return err
		}

	}

	return nil
}

// sendHeartbeat shows PostgreSQL that this process is running, and finds out whether the connection still works.
func (a *advisoryLocks) sendHeartbeat() {
	a.mu.Lock()
	defer a.mu.Unlock()

	if a.closed {
		return
	}
	defer a.heartbeatTimer.Reset(heartbeat)

	ctx := context.Background()

	if a.ping(ctx); len(a.held) > 0 && a.connect(ctx) == nil {
		_ = a.retake(ctx) // the next heartbeat tries again
	}
}

// confirm returns once the holders of any locks that are lost have been told.
func (a *advisoryLocks) confirm(ctx context.Context) {
	a.mu.Lock()
	defer a.mu.Unlock()

	a.ping(ctx)
}

func (a *advisoryLocks) ping(ctx context.Context) {
	if a.conn != nil {
		_, _ = a.ask(ctx, "SELECT true")
	}
}

// ask ignores the caller's cancellation, which would close the connection and free everyone's locks.
func (a *advisoryLocks) ask(ctx context.Context, query string, args ...any) (answer bool, err error) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), advisoryTimeout)
	defer cancel()

	if err = a.conn.QueryRowContext(ctx, query, args...).Scan(&answer); err != nil {
		a.drop()
	}

	return answer, err
}

// drop ends the connection, which frees whatever it holds.
func (a *advisoryLocks) drop() {
	for _, t := range a.held {
		t.granted = false
		if t.lost != nil {
			t.lost()
		}
	}

	if a.conn != nil {
		_ = a.conn.Raw(func(any) error { return driver.ErrBadConn })
		a.conn = nil
	}
}

func (a *advisoryLocks) close() {
	a.mu.Lock()
	defer a.mu.Unlock()

	a.closed = true
	a.drop()
}
