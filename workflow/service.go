// Package workflow holds Platen's use cases: who may do what, and what then
// happens, at once and in the background. The API and the pages both call it,
// so each rule and each permission is written here, once. It knows nothing of HTTP.
package workflow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"runtime"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"golang.org/x/sync/semaphore"

	"platen/imaging/iiif"
	"platen/imaging/render"
	"platen/internal/account"
	"platen/internal/blob"
	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/ident"
	"platen/internal/jobs"
	"platen/preservation/archive"
	"platen/preservation/catalog"
)

const (
	// DefaultSettle is how long an object must go unchanged before it is
	// archived, so that a burst of edits makes one version.
	DefaultSettle = 2 * time.Second

	// deliveryHold is the same for an item whose delivery is still open.
	deliveryHold = 15 * time.Minute

	// drainTime bounds the copying to replicas that a clean stop waits for.
	drainTime = 20 * time.Second

	// readyTimeout is how long the database and the store have to answer a probe.
	readyTimeout = 10 * time.Second

	archiveWorkers = 4

	installationFact = "id"
)

// Options are the parts of a Service that tests change. The zero value is production's.
type Options struct {
	Log      *slog.Logger
	Renderer *render.Renderer
	Settle   time.Duration
}

// Service is a running Platen.
type Service struct {
	Accounts *account.Store
	URLs     URLs

	config   config.Config
	identity archive.Identity
	db       *database.DB
	store    blob.Store
	catalog  *catalog.Catalog
	archive  *archive.Archive
	keepers  []*keeper // the main store, and then the replicas
	queue    *jobs.Queue
	renderer render.Renderer
	settle   time.Duration
	log      *slog.Logger

	scaling   *iiif.Budget
	drawing   *semaphore.Weighted
	dating    *semaphore.Weighted
	receiving receiving
	readers   *readers
	routine   routineLog
}

// Open connects to the database and the store, and checks that they belong together.
func Open(ctx context.Context, c config.Config, options Options) (*Service, error) {
	s, err := connect(ctx, c, options)
	if err != nil {
		return nil, err
	}

	if err = s.pair(ctx); err == nil {
		_, err = updateAlone(ctx, s, system(), Edit{}, func(s *session) ([]*keeper, error) { return s.keepers, s.addStores() })
	}

	if err == nil {
		err = s.settleAddresses(ctx)
	}

	if err != nil {
		return nil, errors.Join(err, s.Close())
	}

	return s, nil
}

func connect(ctx context.Context, c config.Config, options Options) (*Service, error) {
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

	drawers, waiting := min(runtime.GOMAXPROCS(0), 8), &readers{}
	store = courteous{store, waiting}

	s := &Service{
		Accounts: account.NewStore(db), URLs: URLs(base),
		config: c, db: db, store: store, catalog: catalog.New(db), archive: archive.New(fenced{store}), readers: waiting,
		renderer: *cmp.Or(options.Renderer, new(render.Find())),
		settle:   cmp.Or(options.Settle, DefaultSettle),
		log:      cmp.Or(options.Log, slog.Default()),
		scaling:  iiif.NewBudget(),
		dating:   semaphore.NewWeighted(1),
		drawing:  semaphore.NewWeighted(int64(drawers)),
	}

	s.keepers = s.newKeepers()

	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(s.workDraw))
	river.AddWorker(workers, river.WorkFunc(s.workArchive))
	river.AddWorker(workers, river.WorkFunc(s.workCheck))
	river.AddWorker(workers, river.WorkFunc(s.workUnpack))
	river.AddWorker(workers, river.WorkFunc(s.workAudit))
	river.AddWorker(workers, river.WorkFunc(s.workErase))
	river.AddWorker(workers, &webhookWorker{service: s})

	// Half of the drawing jobs wait for their turn or enter their result, so that no core waits for the database.
	concurrency := map[string]int{
		drawQueue: 2 * drawers, archiveQueue: archiveWorkers, checkQueue: 1, unpackQueue: 1, auditQueue: 1, webhookQueue: webhookWorkers,
	}

	if s.queue, err = jobs.New(db, workers, concurrency, s.log); err != nil {
		return nil, errors.Join(err, db.Close())
	}

	return s, nil
}

// Close releases the database.
func (s *Service) Close() error { return s.db.Close() }

// pair gives a new database and a new store one identity, and refuses any
// other match: an unmounted disk or a mistyped bucket must not pass for an
// empty archive.
func (s *Service) pair(ctx context.Context) error {
	release, err := s.db.Lock(ctx, "installation")
	if err != nil {
		return err
	}
	defer release()

	stored, err := s.archive.Identity(ctx)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}

	var (
		id, rebuilding string
		used           bool
	)

	err = s.catalog.Update(ctx, func(tx *catalog.Tx) (err error) {
		if used, err = tx.HasObjects(); err != nil {
			return err
		}

		if rebuilding, err = tx.Fact(rebuildingFact); err != nil || rebuilding != "" {
			return cmp.Or(err, fmt.Errorf("the database %s is only partly filled; run `platen rebuild --catch-up` to its end", s.db))
		}

		if id, err = tx.Fact(installationFact); err != nil || id != "" || stored.ID != "" {
			return err
		}
		id = ident.New()

		return tx.SetFact(installationFact, id)
	})

	switch s.identity = stored; {
	case err != nil || id == stored.ID:
		return err
	case stored.ID == "" && !used:
		s.identity = archive.Identity{ID: id, Repository: s.firstRepositoryID(id)}

		return s.archive.Create(ctx, s.identity)
	case stored.ID == "":
		return fmt.Errorf("the database %s is in use but there is no archive in %s; check --storage, and that its disk is mounted", s.db, s.store)
	case id == "":
		return fmt.Errorf("the archive in %s belongs to another database than %s, which is new; check --database and --storage, "+
			"or if its database is lost run `platen restore` or `platen rebuild`", s.store, s.db)
	default:
		return fmt.Errorf("the archive in %s belongs to another database than %s; check --database and --storage", s.store, s.db)
	}
}

// Work runs the background jobs until ctx ends, and then archives what is still waiting.
func (s *Service) Work(ctx context.Context) error {
	// An outage in the first moments is waited out like any later one.
	for ctx.Err() == nil {
		err := s.resumeDrawing(ctx)
		if err == nil {
			err = s.runJobs(ctx)
		}

		if err != nil && ctx.Err() == nil {
			s.log.Warn("the jobs cannot start yet", "error", err)
			sleep(ctx, outagePause)
		}
	}

	ctx = context.WithoutCancel(ctx)

	if err := s.drain(ctx); err != nil {
		s.log.Warn("some changes will be archived after the next start", "error", err)
	}
	s.drainReplicas(ctx)
	s.writeLog(ctx)

	return nil
}

// runJobs works the queue, and beside it does what is not queued.
func (s *Service) runJobs(ctx context.Context) error {
	var chores sync.WaitGroup
	defer chores.Wait()

	ctx, stop := context.WithCancel(ctx)
	defer stop()

	chores.Go(func() {
		s.every(ctx, tidyInterval, "tidying", func(ctx context.Context) error {
			return errors.Join(s.Tidy(ctx, time.Now()), s.relistIllustrated(ctx, time.Now()))
		})
	})

	chores.Go(func() { s.keepLogging(ctx) })
	chores.Go(func() { s.keepPatrolling(ctx) })

	for _, replica := range s.replicas() {
		chores.Go(func() { s.keepReplicating(ctx, replica) })
	}

	if s.db.IsPostgres() {
		chores.Go(func() { s.keepReceivedItemsOpen(ctx) })
	}

	if s.config.HotFolder != "" {
		chores.Go(func() { s.watchHotFolder(ctx) })
	}

	return s.queue.Run(ctx, s.config.StopGrace)
}

// Ready returns an error unless the database and the store both answer.
func (s *Service) Ready(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, readyTimeout)
	defer cancel()

	if _, err := view(ctx, s, system(), func(s *session) (string, error) { return s.tx.Fact(installationFact) }); err != nil {
		return fmt.Errorf("the database does not answer: %w", err)
	}

	if _, err := s.archive.Identity(ctx); err != nil {
		return fmt.Errorf("the store does not answer: %w", err)
	}

	return nil
}
