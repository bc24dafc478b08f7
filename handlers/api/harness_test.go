package api

import (
	"bytes"
	"context"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"graphmetric/handlers/internal/apptest"
	"graphmetric/handlers/service"
)

type scenario = apptest.Scenario

// harness is the API over a real database. It checks each reply against the OpenAPI document.
type harness struct {
	*testing.T
	router   *chi.Mux
	schemas  *jsonschema.Compiler
	shutDown context.CancelFunc
	// succeeded holds each route that has given a good reply.
	succeeded map[string]bool
}

func newHarness(t *testing.T, opts service.Options) *harness {
	t.Helper()
	opts.DataDir, opts.TUBaseURL = t.TempDir(), apptest.TUServer(t)
	svc, err := service.Open(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := svc.Close(); err != nil {
			t.Error(err)
		}
	})
	lifetime, shutDown := context.WithCancel(t.Context())
	h := &harness{T: t, router: chi.NewRouter(), schemas: jsonschema.NewCompiler(), shutDown: shutDown, succeeded: map[string]bool{}}
	Mount(lifetime, h.router, svc)

	// Clients must allow for new fields, but these tests must find any that the document lacks.
	strict := bytes.ReplaceAll(h.document(), []byte(`"additionalProperties":true`), []byte(`"additionalProperties":false`))
	parsed, err := jsonschema.UnmarshalJSON(bytes.NewReader(strict))
	if err == nil {
		err = h.schemas.AddResource("mem:///openapi.json", parsed)
	}
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func (h *harness) document() []byte {
	return scenario{Request: "GET " + DocumentPath, Status: http.StatusOK}.Run(h, h.router).Body.Bytes()
}

// run plays the scenarios in order, under Prefix, and returns the last reply's body.
func (h *harness) run(scenarios ...scenario) (body string) {
	h.Helper()
	for _, s := range scenarios {
		method, target, _ := strings.Cut(s.Request, " ")
		s.Request = method + " " + Prefix + target
		w := s.Run(h, h.router)
		path, _, _ := strings.Cut(Prefix+target, "?")
		route := h.router.Find(chi.NewRouteContext(), method, path)
		if w.Code < http.StatusBadRequest {
			h.succeeded[method+" "+route] = true
		}
		h.checkDocumented(method, route, w)
		body = w.Body.String()
	}
	return body
}

func (h *harness) checkDocumented(method, route string, w *httptest.ResponseRecorder) {
	h.Helper()
	status, media := strconv.Itoa(w.Code), w.Header().Get("Content-Type")
	if w.Code >= http.StatusBadRequest {
		status = "default"
	}
	place := []string{"paths", route, strings.ToLower(method), "responses", status}
	if w.Code != http.StatusNoContent {
		place = append(place, "content", media)
	}
	isDocument := slices.Contains([]string{jsonMedia, problemMedia}, media) && w.Header().Get("Content-Disposition") == ""
	if isDocument {
		place = append(place, "schema")
	}
	for i, token := range place {
		place[i] = strings.NewReplacer("/", "~1", " ", "%20").Replace(token)
	}
	schema, err := h.schemas.Compile("mem:///openapi.json#/" + strings.Join(place, "/"))
	if err == nil && isDocument {
		instance, _ := jsonschema.UnmarshalJSON(bytes.NewReader(w.Body.Bytes()))
		err = schema.Validate(instance)
	}
	if err != nil {
		h.Errorf("%s %s: the reply is not as documented: %v", method, route, err)
	}
}

// await polls a resource until its run has finished, which must be as done.
func (h *harness) await(path string) {
	h.Helper()
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(25 * time.Millisecond) {
		var state RunState
		if err := json.Unmarshal([]byte(h.run(scenario{Request: "GET " + path, Status: http.StatusOK})), &state); err != nil {
			h.Fatal(err)
		}
		if state.Status == service.Done {
			return
		}
		if h.Failed() || state.Status.Finished() || time.Now().After(deadline) {
			h.Fatalf("%s: %+v", path, state)
		}
	}
}

func has(pieces ...string) []string { return pieces }

func form(fields ...apptest.Field) []apptest.Field { return fields }

func value(name, content string) apptest.Field { return apptest.Field{Name: name, Content: content} }

var (
	chains    = apptest.File("chains.txt", apptest.Chains())
	newChains = apptest.File("new.txt", apptest.NewChains)

	uploadChains = scenario{Request: "POST /datasets", Form: form(chains), Status: 201}
	startModel   = scenario{Request: "POST /models", JSON: `{"dataset_id": 1, "config": {"max_size": 3, "steps": 10}}`, Status: 202}
)
