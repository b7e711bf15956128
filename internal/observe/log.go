// Package observe lets an operator see a running Platen: logs that name their
// request, and metrics for Prometheus. It knows nothing of what is served.
package observe

import (
	"context"
	"io"
	"log/slog"
)

type requestKey struct{}

// NewLog returns a log of text or of JSON, which adds the request's id to what is logged with its context.
func NewLog(w io.Writer, asJSON bool) *slog.Logger {
	if asJSON {
		return slog.New(withRequest{slog.NewJSONHandler(w, nil)})
	}

	return slog.New(withRequest{slog.NewTextHandler(w, nil)})
}

type withRequest struct{ slog.Handler }

func (h withRequest) Handle(ctx context.Context, entry slog.Record) error {
	if id, ok := ctx.Value(requestKey{}).(string); ok {
		entry.AddAttrs(slog.String("request", id))
	}

	return h.Handler.Handle(ctx, entry)
}

func (h withRequest) WithAttrs(attrs []slog.Attr) slog.Handler {
	return withRequest{h.Handler.WithAttrs(attrs)}
}

func (h withRequest) WithGroup(name string) slog.Handler {
	return withRequest{h.Handler.WithGroup(name)}
}
