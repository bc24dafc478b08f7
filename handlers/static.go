package handlers

import (
	"crypto/sha256"
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5"

	"graphmetric/static"
)

// mountStatic serves the embedded files. They have no dates, so a browser
// checks its copy by a hash of the content.
func mountStatic(r chi.Router) {
	r.Get("/static/{name}", func(w http.ResponseWriter, r *http.Request) {
		name := chi.URLParam(r, "name")
		content, err := static.Files.ReadFile(name)
		if err != nil {
			renderRefusal(w, r, http.StatusNotFound, "there is no such file")
			return
		}
		w.Header().Set("ETag", fmt.Sprintf(`"%x"`, sha256.Sum256(content)))
		w.Header().Set("Cache-Control", "no-cache")
		http.ServeFileFS(w, r, static.Files, name)
	})
}
