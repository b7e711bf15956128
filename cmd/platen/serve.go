package main

import (
	"context"
	"io"
	"log/slog"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"platen/internal/config"
	"platen/internal/observe"
	"platen/web/assets"
	"platen/workflow"
)

const adminTokenVariable = "PLATEN_ADMIN_TOKEN"

func serveCommand() *cobra.Command {
	var (
		c        config.Config
		withDemo bool
	)

	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the server and its background jobs",
		Long: "Run the server and its background jobs.\n\n" +
			"When " + adminTokenVariable + " is set, it is accepted as an administrator's token.",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			c.AdminToken = os.Getenv(adminTokenVariable)

			return serve(cmd.Context(), c, withDemo, cmd.OutOrStdout(), workflow.Options{Log: logTo(cmd, c)})
		},
	}

	addServerFlags(cmd.Flags(), &c)
	cmd.Flags().BoolVar(&withDemo, "demo", false, "add a sample collection to a new catalogue, and print where to see it")

	return cmd
}

func workerCommand() *cobra.Command {
	var c config.Config

	cmd := &cobra.Command{
		Use: "worker", Short: "Run only the background jobs", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return work(cmd.Context(), c, logTo(cmd, c)) },
	}
	addServerFlags(cmd.Flags(), &c)

	return cmd
}

func work(ctx context.Context, c config.Config, log *slog.Logger) error {
	if err := checkServerFlags(c); err != nil {
		return err
	}

	service, err := workflow.Open(ctx, c, workflow.Options{Log: log})
	if err != nil {
		return err
	}
	defer func() { _ = service.Close() }()

	if err := service.AdoptBaseURL(ctx); err != nil {
		return err
	}

	stopMetrics, err := serveMetrics(ctx, c.MetricsListen, service, observe.NewMetrics(service.Gauges), log)
	if err != nil {
		return err
	}
	defer stopMetrics()

	log.Info("working", "url", string(service.URLs))

	defer context.AfterFunc(ctx, func() { log.Info("stopping") })()

	return service.Work(ctx)
}

func logTo(cmd *cobra.Command, c config.Config) *slog.Logger {
	return observe.NewLog(cmd.ErrOrStderr(), c.LogFormat == "json")
}

func serve(ctx context.Context, c config.Config, withDemo bool, stdout io.Writer, options workflow.Options) error {
	log := options.Log

	if err := checkServerFlags(c); err != nil {
		return err
	}

	listener, err := listen(ctx, &c)
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }()

	service, err := workflow.Open(ctx, c, options)
	if err != nil {
		return err
	}
	defer func() { _ = service.Close() }()

	metrics := observe.NewMetrics(service.Gauges)

	site, err := newSite(service, c, metrics, log)
	if err != nil {
		return err
	}

	stopMetrics, err := serveMetrics(ctx, c.MetricsListen, service, metrics, log)
	if err != nil {
		return err
	}
	defer stopMetrics()

	// Jobs outlast the server, so that they can archive what its last requests brought.
	jobs, stopJobs := context.WithCancel(context.WithoutCancel(ctx))
	running, ctx := errgroup.WithContext(ctx)

	running.Go(func() error { return service.Work(jobs) })
	running.Go(func() error {
		defer stopJobs()

		if withDemo {
			if err := startDemo(ctx, service, stdout); err != nil {
				return err
			}
		}

		if err := greet(ctx, service, stdout, log); err != nil {
			return err
		}
		log.Info("listening", "address", listener.Addr().String(), "url", string(service.URLs))

		defer context.AfterFunc(ctx, func() { log.Info("stopping") })()

		return serveHTTP(ctx, listener, site, c.StopGrace, log)
	})

	return running.Wait()
}

// greet says what a person has to do, or to know, before the pages are of use.
func greet(ctx context.Context, service *workflow.Service, stdout io.Writer, log *slog.Logger) error {
	if !assets.HasScripts() {
		log.Warn("this binary was built without the npm step, so its pages have no deep zoom, resumable upload, type-ahead or review keys; " +
			"install npm and run make build")
	}

	token, err := service.OfferSetup(ctx)
	if token != "" {
		printf(stdout, "There is no administrator yet. This link makes one, once, within a day:\n\n  %s\n\n", service.URLs.Setup(token))
	}

	return err
}
