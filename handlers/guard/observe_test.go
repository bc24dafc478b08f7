package guard

import (
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

func TestPanicIsAnsweredLoggedAndCounted(t *testing.T) {
	var logged strings.Builder
	log, registry := slog.New(slog.NewJSONHandler(&logged, nil)), prometheus.NewRegistry()
	router := chi.NewRouter()
	router.Use(Observe(log, registry), Recover(log, plainRefusal))
	router.Get("/models/{id}", func(http.ResponseWriter, *http.Request) { panic("inner detail") })

	w := record(router, httptest.NewRequest(http.MethodGet, "/models/7?token=private", nil))
	if w.Code != http.StatusInternalServerError || strings.Contains(w.Body.String(), "inner detail") {
		t.Errorf("status %d, body %q", w.Code, w.Body)
	}
	if text := logged.String(); !strings.Contains(text, `"error":"inner detail"`) || !strings.Contains(text, `"status":500`) || strings.Contains(text, "private") {
		t.Errorf("log: %s", text)
	}
	metrics := record(promhttp.HandlerFor(registry, promhttp.HandlerOpts{}), httptest.NewRequest(http.MethodGet, "/", nil)).Body.String()
	if want := `graphmetric_http_requests_total{route="GET /models/{id}",status="500"} 1`; !strings.Contains(metrics, want) {
		t.Errorf("no %s in\n%s", want, metrics)
	}
}

func TestPanicMidReplyCutsTheConnection(t *testing.T) {
	server := httptest.NewServer(Recover(slog.New(slog.DiscardHandler), plainRefusal)(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = w.Write(make([]byte, 1<<16))
		panic("half way")
	})))
	defer server.Close()
	reply, err := server.Client().Get(server.URL)
	if err != nil {
		t.Fatal(err)
	}
	defer reply.Body.Close()
	if _, err := io.ReadAll(reply.Body); err == nil {
		t.Error("half a reply was read as a whole one")
	}
}
