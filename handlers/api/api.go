// Package api is the REST API, under /api/v1, with its OpenAPI document.
package api

import (
	"context"
	"encoding/json"
	"net/http"
	"reflect"
	"strings"
	"sync"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humachi"
	"github.com/go-chi/chi/v5"

	"graphmetric/handlers/export"
	"graphmetric/handlers/internal/upload"
	"graphmetric/handlers/service"
	"graphmetric/igml"
)

const (
	// Prefix starts the path of every operation.
	Prefix = "/api/v1"
	// DocumentPath is where the OpenAPI document is served.
	DocumentPath = "/openapi.json"
)

const overview = "Learn a distance between graphs, itemsets or sequences, and use it. " +
	"Errors are RFC 9457 problem documents. Lists are paged with offset and limit. " +
	"A server with a token needs the header \"Authorization: Bearer TOKEN\"."

// Huma offers these settings only as globals.
func init() {
	huma.NewError = newHumaProblem
	huma.DefaultArrayNullable = false
}

type api struct {
	huma huma.API
	svc  *service.Service
	// lifetime ends when the server starts to shut down.
	lifetime context.Context
	streams  chan struct{}
	// operations lists them in the order in which they were added.
	operations []*huma.Operation
}

// Mount adds the operations and DocumentPath to a router, and returns the
// operations for the reference page. Event streams end with lifetime.
func Mount(lifetime context.Context, router chi.Router, svc *service.Service) Description {
	// The default Config is not used: its reference page loads scripts from
	// another site, it adds $schema to replies, and it caches the document without a lock.
	config := huma.Config{
		OpenAPI: &huma.OpenAPI{
			Info: &huma.Info{Title: "graphmetric", Version: "1", Description: overview},
			Components: &huma.Components{
				Schemas:         huma.NewMapRegistry("#/components/schemas/", schemaName),
				SecuritySchemes: map[string]*huma.SecurityScheme{"token": {Type: "http", Scheme: "bearer"}},
			},
			Security: []map[string][]string{{}, {"token": {}}},
		},
		Formats: huma.DefaultFormats,
	}
	config.AllowAdditionalPropertiesByDefault = true // replies may grow; requests say otherwise themselves
	config.Components.Schemas.RegisterTypeAlias(reflect.TypeFor[igml.Pattern](), reflect.TypeFor[patternShape]())
	config.Components.Schemas.RegisterTypeAlias(reflect.TypeFor[igml.Config](), reflect.TypeFor[fitOptions]())

	a := &api{huma: humachi.New(router, config), svc: svc, lifetime: lifetime, streams: make(chan struct{}, maxStreams)}
	a.addDatasets()
	a.addModels()
	a.addEvents()
	a.addPatterns()
	a.addRecords()
	a.addPredictions()
	a.addDownloads()
	a.addEvaluations()

	document := sync.OnceValues(func() ([]byte, error) { return json.Marshal(config.OpenAPI) })
	router.Get(DocumentPath, func(w http.ResponseWriter, _ *http.Request) {
		text, err := document()
		if err != nil {
			panic(err)
		}
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(text) // it fails only if the client has gone
	})
	return Description{operations: a.operations, schemas: config.Components.Schemas}
}

// schemaName drops the suffixes that keep this package's types apart from the
// library's, and tells apart the two that are called Outcome.
func schemaName(t reflect.Type, hint string) string {
	if t == reflect.TypeFor[export.Outcome]() {
		return "Prediction"
	}
	return strings.NewReplacer("Document", "", "Shape", "").Replace(huma.DefaultSchemaNamer(t, hint))
}

// route is what an operation says about itself.
type route struct {
	id, method, path, summary string
	// status is that of success, unless it is 200 or 204.
	status int
	// form is set for a multipart request, and media for a reply that is not JSON.
	form  *huma.Schema
	media string
}

// add registers an operation under a tag. Its errors become problem documents here.
func add[In, Out any](a *api, tag string, r route, handle func(context.Context, *In) (*Out, error)) {
	op := huma.Operation{
		OperationID: r.id, Method: r.method, Path: Prefix + r.path, Summary: r.summary, Tags: []string{tag}, DefaultStatus: r.status,
		// Huma's defaults are 1 MB and five seconds, too little for a file of neighbours.
		// The guard has the deadlines.
		MaxBodyBytes: upload.MaxValueBytes, BodyReadTimeout: -1,
		RejectUnknownQueryParameters: true,
	}
	if r.media != "" {
		op.Responses = map[string]*huma.Response{"200": {Content: map[string]*huma.MediaType{r.media: {}}}}
	}
	huma.Register(a.huma, op, func(ctx context.Context, in *In) (*Out, error) {
		out, err := handle(ctx, in)
		if err != nil {
			return nil, problemOf(ctx, err)
		}
		return out, nil
	})
	item := a.huma.OpenAPI().Paths[op.Path]
	registered := map[string]*huma.Operation{
		http.MethodGet: item.Get, http.MethodPost: item.Post, http.MethodPatch: item.Patch, http.MethodDelete: item.Delete,
	}[r.method]
	// A form is described only now, because Huma reads any body that it knows of when registering.
	if r.form != nil {
		registered.RequestBody = &huma.RequestBody{Required: true, Content: map[string]*huma.MediaType{formMedia: {Schema: r.form}}}
	}
	a.operations = append(a.operations, registered)
}
