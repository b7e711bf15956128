// Package core holds what every use case needs: the connections, transactions,
// permission checks, kinds of error, public addresses and setting keys.
//
// It knows no other package under workflow. Where it has to call one, it calls a hook.
package core

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/riverqueue/river"

	"platen/internal/account"
	"platen/internal/blob"
	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/jobs"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

const (
	// DefaultSettle is how long an object must go unchanged before it is
	// archived, so that a burst of edits makes one version.
	DefaultSettle = 2 * time.Second

	// readyTimeout is how long the database and the store have to answer a probe.
	readyTimeout = 10 * time.Second
)

// Env is the connections and the configuration of one running Platen.
type Env struct {
	Config   config.Config
	URLs     URLs
	Identity archive.Identity // set by Pair
	Settle   time.Duration
	Log      *slog.Logger

	DB       *database.DB
	Catalog  *catalog.Catalog
	Accounts *account.Store
	Store    blob.Store
	Archive  *archive.Archive
	Queue    *jobs.Queue // set by OpenQueue
	Readers  *Readers

	Hooks Hooks

	workers     *river.Workers
	concurrency map[string]int // by queue
}

// Hooks are called in every transaction. Both must be set before the first one.
type Hooks struct {
	// OnEvents gets events just before they are stored.
	OnEvents func(*Tx, map[record.Subject]record.Event) error

	// BeforeCommit is called when a use case has made all its changes.
	BeforeCommit func(context.Context, *Tx) error
}

// Connect opens the store and the database. It does not check that they belong together; Pair does.
func Connect(ctx context.Context, c config.Config, log *slog.Logger, settle time.Duration) (*Env, error) {
	base, err := c.PublicURL()
	if err != nil {
		return nil, err
	}

	store, err := blob.Open(ctx, c.StorageLocation(), c.S3)
	if err != nil {
		return nil, err
	}

	db, err := database.Open(ctx, c.DatabaseLocation())
	if err != nil {
		return nil, err
	}

	readers := &Readers{}
	store = readers.Throttle(store)

	return &Env{
		Config: c, URLs: URLs(base), Settle: settle, Log: log,
		DB: db, Catalog: catalog.New(db), Accounts: account.NewStore(db),
		Store: store, Archive: NewArchive(store), Readers: readers,
		workers: river.NewWorkers(), concurrency: map[string]int{},
	}, nil
}

// AddWorker registers the worker for one kind of job, and says how many jobs of its queue run at once.
func AddWorker[T river.JobArgs](env *Env, queue string, concurrency int, worker river.Worker[T]) {
	river.AddWorker(env.workers, worker)
	env.concurrency[queue] = concurrency
}

// OpenQueue prepares the job queue. Call it once, after the last AddWorker.
func (env *Env) OpenQueue() error {
	queue, err := jobs.New(env.DB, env.workers, env.concurrency, env.Log)
	if err != nil {
		return fmt.Errorf("opening the job queue: %w", err)
	}

	env.Queue = queue

	return nil
}

// Close releases the database.
func (env *Env) Close() error { return env.DB.Close() }

// Ready returns an error unless the database and the store both answer.
func (env *Env) Ready(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, readyTimeout)
	defer cancel()

	if _, err := env.TextSetting(ctx, InstallationKey); err != nil {
		return fmt.Errorf("the database does not answer: %w", err)
	}

	if _, err := env.Archive.Identity(ctx); err != nil {
		return fmt.Errorf("the store does not answer: %w", err)
	}

	return nil
}
