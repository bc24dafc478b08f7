package handlers

import (
	"context"
	"io"
	"log/slog"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"graphmetric/handlers/api"
	"graphmetric/handlers/service"
)

// probeTimeout is how long health and metrics wait for the database.
const probeTimeout = 5 * time.Second

func health(svc *service.Service) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), probeTimeout)
		defer cancel()
		if err := svc.Health(ctx); err != nil {
			slog.ErrorContext(ctx, "health check failed", "error", err)
			api.Refuse(w, http.StatusServiceUnavailable, "The database does not answer.")
			return
		}
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("Cache-Control", "no-store")
		_, _ = io.WriteString(w, `{"status":"ok"}`+"\n") // it fails only if the client has gone
	}
}

func newRegistry(svc *service.Service) *prometheus.Registry {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), runCollector{svc})
	return registry
}

// metrics serves the process's own figures even while the database is away.
func metrics(registry *prometheus.Registry) http.Handler {
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{ErrorHandling: promhttp.ContinueOnError})
}

var runsMetric = prometheus.NewDesc("graphmetric_runs", "Fits, full metrics and evaluation splits in the database, by status.", []string{"status"}, nil)

// runCollector reads the runs from the database, so that those of other processes count too.
type runCollector struct{ svc *service.Service }

func (runCollector) Describe(out chan<- *prometheus.Desc) { out <- runsMetric }

func (c runCollector) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), probeTimeout)
	defer cancel()
	counts, err := c.svc.RunCounts(ctx)
	if err != nil {
		out <- prometheus.NewInvalidMetric(runsMetric, err)
		return
	}
	for _, status := range []service.Status{service.Queued, service.Running, service.Done, service.Stopped, service.Failed} {
		out <- prometheus.MustNewConstMetric(runsMetric, prometheus.GaugeValue, float64(counts[status]), string(status))
	}
}
