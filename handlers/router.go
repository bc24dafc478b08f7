// Package handlers is the web application: the router, and the handlers of the pages.
package handlers

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"strings"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"graphmetric/handlers/api"
	"graphmetric/handlers/guard"
	"graphmetric/handlers/internal/upload"
	"graphmetric/handlers/service"
	"graphmetric/web"
)

const (
	healthPath  = "/healthz"
	metricsPath = "/metrics"
)

var limits = guard.Limits{UploadBytes: upload.MaxBytes, BodyBytes: upload.MaxValueBytes, Stall: 30 * time.Second, Body: 30 * time.Minute}

// Options configures the application. The zero value suits a server on loopback.
type Options struct {
	// Token, if set, is required of every client. Without one only loopback host names are answered.
	Token string
	// Logger records the requests.
	Logger *slog.Logger
	// Lifetime ends when the server starts to shut down, and event streams end with it.
	Lifetime context.Context
}

// NewRouter returns the whole application: pages, REST API, health and metrics, behind the guards.
func NewRouter(svc *service.Service, opts Options) http.Handler {
	log := cmp.Or(opts.Logger, slog.New(slog.DiscardHandler))
	registry := newRegistry(svc)
	admit := guard.LoopbackOnly(refuse)
	if opts.Token != "" {
		admit = guard.RequireToken(guard.TokenOptions{Token: opts.Token, Public: isPublic, IsPage: isPage, SignInPage: renderSignIn, Refuse: refuse})
	}

	r := chi.NewRouter()
	r.Use(guard.Observe(log, registry), guard.Headers, guard.Limit(limits, refuse), guard.Recover(log, refuse),
		guard.SameOrigin(refuse), admit, middleware.GetHead)
	r.NotFound(func(w http.ResponseWriter, req *http.Request) {
		refuse(w, req, http.StatusNotFound, "There is nothing at this address.")
	})
	r.MethodNotAllowed(methodNotAllowed(r))

	r.Get(healthPath, health(svc))
	r.Method(http.MethodGet, metricsPath, metrics(registry))
	reference := api.Mount(cmp.Or(opts.Lifetime, context.Background()), r, svc).Reference()
	r.Get("/docs", func(w http.ResponseWriter, req *http.Request) {
		render(w, req, http.StatusOK, web.APIReference(reference))
	})
	mountPages(r, svc)
	return r
}

// isPublic admits what the sign-in page and a supervisor need.
func isPublic(r *http.Request) bool {
	return r.URL.Path == healthPath || strings.HasPrefix(r.URL.Path, "/static/")
}

func isPage(r *http.Request) bool {
	path := r.URL.Path
	return !strings.HasPrefix(path, "/api/") && path != api.DocumentPath && path != healthPath && path != metricsPath
}

// refuse answers people with a page and programs with a problem document.
func refuse(w http.ResponseWriter, r *http.Request, status int, message string) {
	if isPage(r) {
		renderRefusal(w, r, status, message)
		return
	}
	api.Refuse(w, status, message)
}

// methodNotAllowed lists the methods itself, which chi does only in its own plain reply.
func methodNotAllowed(routes chi.Routes) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var allowed []string
		for _, method := range []string{http.MethodGet, http.MethodPost, http.MethodPatch, http.MethodDelete} {
			if routes.Match(chi.NewRouteContext(), method, r.URL.Path) {
				allowed = append(allowed, method)
			}
		}
		w.Header().Set("Allow", strings.Join(allowed, ", "))
		refuse(w, r, http.StatusMethodNotAllowed, "This address does not take that method. It takes: "+strings.Join(allowed, ", ")+".")
	}
}
