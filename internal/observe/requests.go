package observe

import (
	"context"
	"log/slog"
	"regexp"
	"strconv"
	"time"

	"github.com/gin-gonic/gin"

	"platen/internal/ident"
)

// RequestHeader carries the id of a request, from a proxy and back to the client.
const RequestHeader = "X-Request-Id"

var plainID = regexp.MustCompile(`^[\w.-]{1,64}$`)

// Requests gives each request an id and counts it. With a log, it also writes a line for each.
func (m *Metrics) Requests(log *slog.Logger) gin.HandlerFunc {
	return func(c *gin.Context) {
		id, start := c.GetHeader(RequestHeader), time.Now()
		if !plainID.MatchString(id) {
			id = ident.New()
		}

		c.Header(RequestHeader, id)
		c.Request = c.Request.WithContext(context.WithValue(c.Request.Context(), requestKey{}, id))
		c.Next()

		// Only the pattern of a route is kept: an address may hold a secret, and anyone can make up those that match none.
		method, route, took := c.Request.Method, c.FullPath(), time.Since(start)
		if route == "" || !isKnown(method) {
			method, route = "other", "other"
		}

		m.requests.WithLabelValues(method, route, strconv.Itoa(c.Writer.Status())).Inc()
		m.durations.WithLabelValues(route).Observe(took.Seconds())

		if log != nil {
			log.InfoContext(c.Request.Context(), "answered", "method", method, "route", route, "status", c.Writer.Status(),
				"bytes", max(0, c.Writer.Size()), "ms", took.Milliseconds(), "client", c.ClientIP())
		}
	}
}

var isKnown = regexp.MustCompile(`^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$`).MatchString
