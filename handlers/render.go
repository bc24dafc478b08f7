package handlers

import (
	"bytes"
	"log/slog"
	"net/http"

	"github.com/a-h/templ"

	"graphmetric/handlers/guard"
	"graphmetric/web"
)

// render answers with a page. It is rendered in full first, so that a failure
// never leaves half a page under a good status.
func render(w http.ResponseWriter, r *http.Request, status int, page templ.Component) {
	ctx := r.Context()
	if guard.SignedIn(ctx) {
		ctx = web.WithSession(ctx)
	}
	var body bytes.Buffer
	if err := page.Render(ctx, &body); err != nil {
		if ctx.Err() == nil {
			slog.ErrorContext(ctx, "rendering a page", "path", r.URL.Path, "error", err)
		}
		http.Error(w, "The page could not be drawn. The server's log says why.", http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Cache-Control", "no-cache")
	w.WriteHeader(status)
	_, _ = body.WriteTo(w) // a failed write means that the browser has gone
}

func renderSignIn(w http.ResponseWriter, r *http.Request, status int, next, message string) {
	render(w, r, status, web.SignIn(next, message))
}

func renderRefusal(w http.ResponseWriter, r *http.Request, status int, message string) {
	render(w, r, status, web.Refusal(refusalTitle(status), message))
}

func refusalTitle(status int) string {
	switch {
	case status == http.StatusNotFound:
		return "Nothing here"
	case status >= http.StatusInternalServerError:
		return "Something went wrong"
	default:
		return "That did not work"
	}
}
