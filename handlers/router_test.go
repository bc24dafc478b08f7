package handlers

import (
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"

	"graphmetric/handlers/internal/apptest"
	"graphmetric/handlers/internal/upload"
	"graphmetric/handlers/service"
)

const (
	routerToken = "a-token-for-these-tests"
	problemType = "Content-Type: application/problem+json"
	pageType    = "Content-Type: text/html"
)

func idleRouter(t *testing.T, opts Options) (http.Handler, *service.Service) {
	t.Helper()
	svc, err := service.Open(t.Context(), service.Options{DataDir: t.TempDir(), TUBaseURL: apptest.TUServer(t), NoWorkers: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = svc.Close() }) // a test may have closed it already
	return NewRouter(svc, opts), svc
}

func TestRouterWithoutAToken(t *testing.T) {
	router, _ := idleRouter(t, Options{})
	otherHost, otherSite := map[string]string{"Host": "other.test"}, map[string]string{"Sec-Fetch-Site": "cross-site"}
	for _, s := range []apptest.Scenario{
		{Request: "GET /", Status: 200, Want: []string{"Content-Security-Policy: default-src 'self';", "nosniff"}, Never: []string{"unsafe-inline"}},
		{Request: "GET /healthz", Status: 200, Want: []string{`{"status":"ok"}`}},
		{Request: "HEAD /healthz", Status: 200},
		{Request: "GET /docs", Status: 200, Want: []string{"GET /api/v1/models/{id}/events", "config.max_size", "class_column"}, Never: []string{"http://", "https://"}},
		{Request: "GET /nothing", Status: 404, Want: []string{pageType}},
		{Request: "GET /api/v1/nothing", Status: 404, Want: []string{problemType}},
		{Request: "PUT /api/v1/models", Status: 405, Want: []string{problemType, "Allow: GET, POST"}},
		{Request: "GET /", Header: otherHost, Status: 403, Want: []string{pageType, "token"}},
		{Request: "GET /api/v1/datasets", Header: otherHost, Status: 403, Want: []string{problemType}},
		{Request: "POST /datasets/example?kind=graph", Header: otherSite, Status: 403, Want: []string{pageType}},
		{Request: "POST /api/v1/datasets/example", JSON: `{"kind": "graph"}`, Header: otherSite, Status: 403, Want: []string{problemType}},
		{Request: "GET /api/v1/datasets", Status: 200, Want: []string{`"total":0`}},
		{Request: "GET /metrics", Status: 200, Want: []string{
			`graphmetric_runs{status="queued"} 0`, `graphmetric_http_requests_total{route="GET /api/v1/datasets",status="200"} 1`, "go_goroutines"}},
	} {
		s.Run(t, router)
	}
}

func TestEveryRouteButTwoNeedsTheToken(t *testing.T) {
	router, _ := idleRouter(t, Options{Token: routerToken})
	parameter := regexp.MustCompile(`\{\w+\}|\*`)
	err := chi.Walk(router.(chi.Routes), func(method, route string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		s := apptest.Scenario{Request: method + " " + parameter.ReplaceAllString(route, "1"), Status: 303, Want: []string{"Location: /sign-in"}}
		switch {
		case route == "/healthz" || strings.HasPrefix(route, "/static/"):
			return nil
		case strings.HasPrefix(route, "/api/") || route == "/metrics" || route == "/openapi.json":
			s.Status, s.Want = 401, []string{problemType, "Www-Authenticate: Bearer"}
		}
		s.Run(t, router)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestRouterWithAToken(t *testing.T) {
	router, _ := idleRouter(t, Options{Token: routerToken})
	credentials := []apptest.Field{{Name: "token", Content: routerToken}}
	cookie, _, _ := strings.Cut(apptest.Scenario{Request: "POST /sign-in", Form: credentials, Status: 303}.Run(t, router).Header().Get("Set-Cookie"), ";")
	for _, s := range []apptest.Scenario{
		{Request: "GET /healthz", Status: 200},
		{Request: "GET /static/style.css", Status: 200},
		{Request: "GET /static/../api/v1/datasets", Status: 404},
		{Request: "GET /sign-in", Status: 200, Want: []string{`name="token"`}, Never: []string{routerToken}},
		{Request: "GET /api/v1/datasets", Header: map[string]string{"Authorization": "Bearer " + routerToken, "Host": "lab.test"}, Status: 200},
		{Request: "GET /", Header: map[string]string{"Cookie": cookie}, Status: 200, Want: []string{"Sign out"}},
		{Request: "DELETE /api/v1/datasets/1", Header: map[string]string{"Cookie": cookie, "Origin": "http://other.test"}, Status: 403},
		{Request: "POST /sign-in", Form: credentials, Header: map[string]string{"Sec-Fetch-Site": "cross-site"}, Status: 403},
	} {
		s.Run(t, router)
	}
}

func TestOversizedUploadIsRefusedUnread(t *testing.T) {
	router, _ := idleRouter(t, Options{})
	r := apptest.Scenario{Request: "POST /api/v1/datasets", Form: []apptest.Field{apptest.File("a.txt", apptest.Chains())}}.NewRequest(t, "http://localhost")
	r.ContentLength = upload.MaxBytes + 1
	w := httptest.NewRecorder()
	router.ServeHTTP(w, r)
	if w.Code != http.StatusRequestEntityTooLarge || !strings.Contains(w.Body.String(), "MiB") {
		t.Errorf("status %d: %s", w.Code, w.Body)
	}
}

func TestWithoutItsDatabaseTheServerSaysSoAndNoMore(t *testing.T) {
	router, svc := idleRouter(t, Options{})
	if err := svc.Close(); err != nil {
		t.Fatal(err)
	}
	for _, s := range []apptest.Scenario{
		{Request: "GET /healthz", Status: 503},
		{Request: "GET /api/v1/datasets", Status: 500, Want: []string{`"code":"internal"`}, Never: []string{"sql"}},
		{Request: "GET /metrics", Status: 200, Want: []string{"go_goroutines"}, Never: []string{"graphmetric_runs{"}},
	} {
		s.Run(t, router)
	}
}
