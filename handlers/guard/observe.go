package guard

import (
	"cmp"
	"errors"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

// Observe logs, counts and times each request. It belongs on a chi router.
func Observe(log *slog.Logger, registry prometheus.Registerer) Middleware {
	metrics := promauto.With(registry)
	requests := metrics.NewCounterVec(prometheus.CounterOpts{
		Name: "graphmetric_http_requests_total", Help: "Requests answered, by route and status.",
	}, []string{"route", "status"})
	seconds := metrics.NewHistogramVec(prometheus.HistogramOpts{
		Name: "graphmetric_http_request_duration_seconds", Help: "Time taken to answer a request, by route.",
	}, []string{"route"})

	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			start := time.Now()
			out := middleware.NewWrapResponseWriter(w, r.ProtoMajor)
			defer func() {
				route, status, took := routeOf(r), cmp.Or(out.Status(), http.StatusOK), time.Since(start)
				requests.WithLabelValues(route, strconv.Itoa(status)).Inc()
				seconds.WithLabelValues(route).Observe(took.Seconds())
				log.Log(r.Context(), levelOf(r, status), "request", "method", r.Method, "path", r.URL.Path, "status", status,
					"bytes", out.BytesWritten(), "duration", took.Round(time.Microsecond), "client", withoutPort(r.RemoteAddr))
			}()
			next.ServeHTTP(out, r)
		})
	}
}

// routeOf names a request by the route that served it, so that clients cannot make up new series.
func routeOf(r *http.Request) string {
	if pattern := chi.RouteContext(r.Context()).RoutePattern(); pattern != "" {
		return r.Method + " " + pattern
	}
	return "none"
}

// levelOf keeps successful reads, which are most requests, out of the ordinary log.
func levelOf(r *http.Request, status int) slog.Level {
	switch {
	case status >= http.StatusInternalServerError:
		return slog.LevelError
	case status >= http.StatusBadRequest, r.Method != http.MethodGet && r.Method != http.MethodHead:
		return slog.LevelInfo
	}
	return slog.LevelDebug
}

// Recover turns a handler's panic into a logged error and a 500. Where the reply
// has begun it cuts the connection instead, so that half a file does not pass for a whole one.
func Recover(log *slog.Logger, refuse Refuse) Middleware {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			out := middleware.NewWrapResponseWriter(w, r.ProtoMajor)
			defer func() {
				value := recover()
				if value == nil {
					return
				}
				if err, ok := value.(error); ok && errors.Is(err, http.ErrAbortHandler) {
					panic(err)
				}
				log.ErrorContext(r.Context(), "panic", "method", r.Method, "path", r.URL.Path, "error", value, "stack", string(debug.Stack()))
				if out.Status() != 0 {
					panic(http.ErrAbortHandler)
				}
				w.Header().Del("Content-Disposition")
				refuse(w, r, http.StatusInternalServerError, "The server failed on this request. Its log has the details.")
			}()
			next.ServeHTTP(out, r)
		})
	}
}
