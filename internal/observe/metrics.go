package observe

import (
	"context"
	"maps"
	"net/http"
	"slices"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

const (
	namespace = "platen"

	readingTime = 10 * time.Second
)

// Gauge is one figure as it is now.
type Gauge struct {
	Name, Help string
	Labels     map[string]string
	Value      float64
}

// Metrics is all that one process reports.
type Metrics struct {
	registry  *prometheus.Registry
	requests  *prometheus.CounterVec
	durations *prometheus.HistogramVec
}

// NewMetrics returns those of the process and its requests, and the gauges that read returns at each scrape.
func NewMetrics(read func(context.Context) ([]Gauge, error)) *Metrics {
	m := &Metrics{
		registry: prometheus.NewRegistry(),
		requests: prometheus.NewCounterVec(prometheus.CounterOpts{
			Namespace: namespace, Name: "http_requests_total", Help: "Requests that have been answered",
		}, []string{"method", "route", "code"}),
		durations: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Namespace: namespace, Name: "http_request_duration_seconds", Help: "How long they took",
			Buckets: []float64{0.005, 0.02, 0.1, 0.5, 2, 10, 60},
		}, []string{"route"}),
	}

	m.registry.MustRegister(m.requests, m.durations, reader(read),
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))

	return m
}

// Handler serves them.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{})
}

type reader func(context.Context) ([]Gauge, error)

// Describe says nothing, which makes this an unchecked collector.
func (reader) Describe(chan<- *prometheus.Desc) {}

func (read reader) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), readingTime)
	defer cancel()

	// When the database is down the other metrics matter most, so the scrape does not fail.
	gauges, err := read(ctx)

	up := Gauge{Name: "database_up", Help: "Whether the figures from the database could be read", Value: 1}
	if err != nil {
		gauges = nil
		up.Value = 0
	}

	for _, g := range append(gauges, up) {
		names := slices.Sorted(maps.Keys(g.Labels))

		values := make([]string, len(names))
		for i, name := range names {
			values[i] = g.Labels[name]
		}

		description := prometheus.NewDesc(prometheus.BuildFQName(namespace, "", g.Name), g.Help, names, nil)
		if metric, err := prometheus.NewConstMetric(description, prometheus.GaugeValue, g.Value, values...); err == nil {
			out <- metric
		}
	}
}
