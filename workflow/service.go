// Package workflow holds Platen's use cases: who may do what, and what then
// happens, at once and in the background. The API and the pages both call it,
// so each rule and each permission is written once. It knows nothing of HTTP.
//
// This package only connects the parts and names them. The rules are in one package
// for each capability, under internal; each file here forwards to the package of its name.
package workflow

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"time"

	"platen/imaging/render"
	"platen/internal/account"
	"platen/internal/config"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/bulk"
	"platen/workflow/internal/combined"
	"platen/workflow/internal/core"
	"platen/workflow/internal/definition"
	"platen/workflow/internal/deliver"
	"platen/workflow/internal/derivative"
	"platen/workflow/internal/edit"
	"platen/workflow/internal/keep"
	"platen/workflow/internal/listing"
	"platen/workflow/internal/people"
	"platen/workflow/internal/public"
	"platen/workflow/internal/publish"
	"platen/workflow/internal/recovery"
	"platen/workflow/internal/steprun"
	"platen/workflow/internal/webhook"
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

	// None of these is embedded: that would publish methods that check no permission.
	env         *core.Env
	definitions *definition.Service
	webhooks    *webhook.Service
	listings    *listing.Service
	edits       *edit.Service
	bulk        *bulk.Service
	batches     *batch.Service
	publishing  *publish.Service
	combined    *combined.Service
	derivatives *derivative.Service
	keeping     *keep.Service
	deliveries  *deliver.Service
	steps       *steprun.Service
	public      *public.Service
	recovery    *recovery.Service
	people      *people.Service
}

// Open connects to the database and the store, and checks that they belong together.
func Open(ctx context.Context, c config.Config, options Options) (*Service, error) {
	s, err := connect(ctx, c, options)
	if err != nil {
		return nil, err
	}

	if err := s.prepare(ctx); err != nil {
		return nil, errors.Join(err, s.Close())
	}

	return s, nil
}

// connect opens the database and the store, and gives each capability what it needs.
func connect(ctx context.Context, c config.Config, options Options) (*Service, error) {
	env, err := core.Connect(ctx, c, cmp.Or(options.Log, slog.Default()), cmp.Or(options.Settle, DefaultSettle))
	if err != nil {
		return nil, err
	}

	if options.Renderer == nil {
		options.Renderer = new(render.Find())
	}

	s := &Service{Accounts: env.Accounts, URLs: env.URLs, env: env}
	s.definitions = definition.New(env)
	s.webhooks = webhook.New(env)
	s.listings = listing.New(env)
	s.edits = edit.New(env)
	s.bulk = bulk.New(env)
	s.batches = batch.New(env)
	s.publishing = publish.New(env)
	s.combined = combined.New(env)
	s.derivatives = derivative.New(env, *options.Renderer)
	s.keeping = keep.New(env)
	s.deliveries = deliver.New(env, s.batches, s.keeping)
	s.steps = steprun.New(env, s.batches, s.deliveries)
	s.public = public.New(env, s.listings, s.derivatives)
	s.recovery = recovery.New(env, s.derivatives, s.keeping)
	s.people = people.New(env)

	env.Hooks = core.Hooks{OnEvents: webhook.QueueMessages, BeforeCommit: s.listings.Relist}

	if err := env.OpenQueue(); err != nil {
		return nil, errors.Join(err, env.Close())
	}

	return s, nil
}

// prepare checks that the database and the store belong together, and stores what the configuration says of them.
func (s *Service) prepare(ctx context.Context) error {
	if err := s.env.Pair(ctx); err != nil {
		return err
	}

	if err := core.UpdateAloneAsSystem(ctx, s.env, s.keeping.AddStores); err != nil {
		return err
	}

	return s.env.ApplyAddresses(ctx)
}

// Close releases the database.
func (s *Service) Close() error { return s.env.Close() }
