package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gin-gonic/gin"

	"platen/api"
	"platen/internal/accept"
	"platen/internal/config"
	"platen/internal/observe"
	"platen/web"
	"platen/workflow"
)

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

// newSite returns all routes, with the logging, metrics, proxies and path prefix that the flags ask for.
func newSite(service *workflow.Service, c config.Config, metrics *observe.Metrics, log *slog.Logger) (http.Handler, error) {
	var requestLog *slog.Logger
	if c.LogRequests {
		requestLog = log
	}

	router := newRouter(service, log, metrics.Requests(requestLog))

	if err := router.SetTrustedProxies(c.TrustedProxies); err != nil {
		return nil, fmt.Errorf("reading --trusted-proxy: %w", err)
	}

	return underPrefix(router, string(service.URLs)), nil
}

func newRouter(service *workflow.Service, log *slog.Logger, observers ...gin.HandlerFunc) *gin.Engine {
	router := api.New(service, release(), log, observers...)
	notFoundPage := web.Add(router, service, log)

	router.NoRoute(func(c *gin.Context) {
		if accept.Parse(c.Request.Header).Names("text/html") && !strings.HasPrefix(c.Request.URL.Path, api.Prefix) {
			notFoundPage(c)
		} else {
			api.NotFound(c)
		}
	})

	return router
}

// underPrefix serves the same with and without the path of the base URL, so that a proxy may strip it or not.
// One that starts as a route of Platen's own does could be either, and is left for the proxy to strip.
func underPrefix(router *gin.Engine, base string) http.Handler {
	first := func(path string) string { return strings.Split(path+"/", "/")[1] }

	parsed, err := url.Parse(base)
	if err != nil || parsed.Path == "" {
		return router
	}

	if slices.ContainsFunc(router.Routes(), func(r gin.RouteInfo) bool { return first(r.Path) == first(parsed.Path) }) {
		return router
	}

	stripped := http.StripPrefix(parsed.Path, router)

	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Path == parsed.Path:
			http.Redirect(w, r, parsed.EscapedPath()+"/", http.StatusFound)
		case strings.HasPrefix(r.URL.Path, parsed.Path+"/"):
			stripped.ServeHTTP(w, r)
		default:
			router.ServeHTTP(w, r)
		}
	})
}

// serveMetrics answers on an address of its own, so that no proxy of the site can lead to it. It is a worker's only port.
// From when ctx ends it says that the process is not ready, and it goes on until stop is called.
func serveMetrics(ctx context.Context, address string, service *workflow.Service, metrics *observe.Metrics, log *slog.Logger) (stop func(), _ error) {
	if address == "" {
		return func() {}, nil
	}

	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --metrics-listen", err)
	}

	routes := http.NewServeMux()
	routes.Handle("GET /metrics", metrics.Handler())
	routes.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { printf(w, "ok\n") })
	routes.HandleFunc("GET /readyz", func(w http.ResponseWriter, r *http.Request) {
		if ctx.Err() != nil {
			http.Error(w, "stopping", http.StatusServiceUnavailable)
		} else if err := service.Ready(r.Context()); err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
		} else {
			printf(w, "ready\n")
		}
	})

	log.Info("reporting", "metrics", "http://"+listener.Addr().String()+"/metrics")

	server := newHTTPServer(routes, log)

	go func() {
		if err := server.Serve(watchedListener{listener}); !errors.Is(err, http.ErrServerClosed) {
			log.Error("the metrics are no longer served", "error", err)
		}
	}()

	return func() { _ = server.Close() }, nil
}

func newHTTPServer(handler http.Handler, log *slog.Logger) *http.Server {
	return &http.Server{
		Handler: watchBodies(handler), ReadHeaderTimeout: headerLimit, IdleTimeout: stallLimit,
		ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}
}

// serveHTTP answers until ctx ends. Then it takes no new connection, and gives running requests the grace to finish.
func serveHTTP(ctx context.Context, listener net.Listener, handler http.Handler, grace time.Duration, log *slog.Logger) error {
	server := newHTTPServer(handler, log)
	failed := make(chan error, 1)

	go func() { failed <- server.Serve(watchedListener{listener}) }()

	select {
	case err := <-failed:
		return fmt.Errorf("serving HTTP: %w", err)
	case <-ctx.Done():
	}

	stopping, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
	defer cancel()

	if server.Shutdown(stopping) != nil {
		return server.Close()
	}

	return nil
}
