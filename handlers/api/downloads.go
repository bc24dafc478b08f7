package api

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"graphmetric/handlers/export"
	"graphmetric/handlers/service"
	"graphmetric/igml"
)

const (
	csvMedia    = "text/csv; charset=utf-8"
	jsonMedia   = "application/json"
	schemaMedia = "application/schema+json"
)

func (a *api) addDownloads() {
	const tag = "Downloads"
	add(a, tag, route{id: "download-metric", method: http.MethodGet, path: "/models/{id}/metric.json", media: jsonMedia,
		summary: "The model file"}, a.downloadMetric)
	add(a, tag, route{id: "download-patterns", method: http.MethodGet, path: "/models/{id}/patterns.csv", media: csvMedia,
		summary: "The weighted patterns"}, a.downloadPatterns)
	add(a, tag, route{id: "download-vectors", method: http.MethodGet, path: "/models/{id}/vectors.csv", media: csvMedia,
		summary: "The learned vector of each record of the dataset"}, a.downloadOfSpace("vectors.csv", func(w io.Writer, s space) error {
		return export.Vectors(w, s.data, nil, s.features)
	}))
	add(a, tag, route{id: "download-distances", method: http.MethodGet, path: "/models/{id}/distances.csv", media: csvMedia,
		summary: "The matrix of distances between the records of the dataset"}, a.downloadOfSpace("distances.csv", func(w io.Writer, s space) error {
		return export.Distances(w, s.data, s.features)
	}))
	add(a, tag, route{id: "get-model-schema", method: http.MethodGet, path: "/model.schema.json", media: schemaMedia,
		summary: "The JSON Schema of the model file"}, getModelSchema)
}

// download streams a file of a model. Its name holds nothing that a user chose.
func download(f service.Fitted, name, media string, write func(io.Writer) error) *huma.StreamResponse {
	return &huma.StreamResponse{Body: func(ctx huma.Context) {
		ctx.SetHeader("Content-Type", media)
		ctx.SetHeader("Content-Disposition", fmt.Sprintf(`attachment; filename="model-%d-step-%d-%s"`, f.Info.ID, f.Step, name))
		out := bufio.NewWriterSize(ctx.BodyWriter(), 64<<10)
		err := write(out)
		if err == nil {
			err = out.Flush()
		}
		if err != nil {
			// Cutting the connection is the only way left to say that the file is not whole.
			slog.WarnContext(ctx.Context(), "download cut short", "path", ctx.URL().Path, "error", err)
			panic(http.ErrAbortHandler)
		}
	}}
}

func (a *api) downloadMetric(ctx context.Context, in *struct {
	AtStep
	WholePath bool `query:"whole_path" doc:"Keep every step of the path in the file."`
}) (*huma.StreamResponse, error) {
	f, err := a.svc.Fitted(ctx, in.ID, in.Step)
	if err != nil {
		return nil, err
	}
	write := f.WriteJSON
	if in.WholePath {
		write = f.WriteArchive
	}
	return download(f, "metric.json", jsonMedia, write), nil
}

func (a *api) downloadPatterns(ctx context.Context, in *AtStep) (*huma.StreamResponse, error) {
	f, err := a.svc.Fitted(ctx, in.ID, in.Step)
	if err != nil {
		return nil, err
	}
	return download(f, "patterns.csv", csvMedia, func(w io.Writer) error { return export.Patterns(w, f.Model) }), nil
}

func (a *api) downloadOfSpace(name string, write func(io.Writer, space) error) func(context.Context, *AtStep) (*huma.StreamResponse, error) {
	return func(ctx context.Context, in *AtStep) (*huma.StreamResponse, error) {
		s, err := a.space(ctx, *in)
		if err != nil {
			return nil, err
		}
		return download(s.Fitted, name, csvMedia, func(w io.Writer) error { return write(w, s) }), nil
	}
}

func getModelSchema(context.Context, *struct{}) (*huma.StreamResponse, error) {
	return &huma.StreamResponse{Body: func(ctx huma.Context) {
		ctx.SetHeader("Content-Type", schemaMedia)
		_, _ = io.WriteString(ctx.BodyWriter(), igml.ModelSchema) // it fails only if the client has gone
	}}, nil
}
