package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/gin-gonic/gin"
	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"platen/api"
	"platen/internal/config"
	"platen/web"
	"platen/web/assets"
	"platen/workflow"
)

const (
	adminTokenVariable = "PLATEN_ADMIN_TOKEN"

	// shutdownTime is how long requests may go on after a signal.
	shutdownTime = 15 * time.Second
)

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
		Example: "  platen serve --demo\n  platen serve --data /var/lib/platen --base-url https://digital.example.org",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			c.AdminToken = os.Getenv(adminTokenVariable)

			return serve(cmd.Context(), c, withDemo, cmd.OutOrStdout(), logTo(cmd))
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
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := checkServerFlags(c); err != nil {
				return err
			}

			log := logTo(cmd)

			service, err := workflow.Open(cmd.Context(), c, workflow.Options{Log: log})
			if err != nil {
				return err
			}
			log.Info("working")

			return errors.Join(service.Work(cmd.Context()), service.Close())
		},
	}
	addServerFlags(cmd.Flags(), &c)

	return cmd
}

func logTo(cmd *cobra.Command) *slog.Logger {
	return slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil))
}

func serve(ctx context.Context, c config.Config, withDemo bool, stdout io.Writer, log *slog.Logger) error {
	if err := checkServerFlags(c); err != nil {
		return err
	}

	listener, err := listen(ctx, &c)
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }()

	service, err := workflow.Open(ctx, c, workflow.Options{Log: log})
	if err != nil {
		return err
	}
	defer func() { _ = service.Close() }()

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

		return serveHTTP(ctx, listener, service, log)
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

// listen opens the address, and notes in c which port was given for port 0.
func listen(ctx context.Context, c *config.Config) (net.Listener, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", c.Listen)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --listen", err)
	}

	if address, ok := listener.Addr().(*net.TCPAddr); ok {
		host, _, _ := net.SplitHostPort(c.Listen)
		c.Listen = net.JoinHostPort(host, strconv.Itoa(address.Port))
	}

	return listener, nil
}

func newRouter(service *workflow.Service, log *slog.Logger) *gin.Engine {
	router := api.New(service, release(), log)
	notFoundPage := web.Add(router, service, log)

	router.NoRoute(func(c *gin.Context) {
		if strings.Contains(c.GetHeader("Accept"), "text/html") && !strings.HasPrefix(c.Request.URL.Path, api.Prefix) {
			notFoundPage(c)
		} else {
			api.NotFound(c)
		}
	})

	return router
}

func serveHTTP(ctx context.Context, listener net.Listener, service *workflow.Service, log *slog.Logger) error {
	// There is no limit on a whole request, because an upload may take hours.
	server := &http.Server{
		Handler: newRouter(service, log), ReadHeaderTimeout: 30 * time.Second, IdleTimeout: 2 * time.Minute,
		ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}

	failed := make(chan error, 1)

	go func() { failed <- server.Serve(listener) }()

	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}

	log.Info("stopping")

	stopping, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTime)
	defer cancel()

	if server.Shutdown(stopping) != nil {
		return server.Close()
	}

	return nil
}
