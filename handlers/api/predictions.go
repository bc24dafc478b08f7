package api

import (
	"context"
	"io"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"graphmetric/handlers/export"
	"graphmetric/handlers/service"
	"graphmetric/igml/format"
)

func (a *api) addPredictions() {
	const tag = "Predictions"
	add(a, tag, route{id: "predict", method: http.MethodPost, path: "/models/{id}/predictions", form: dataForm(),
		summary: "Classify records: each gets a row, with its class or why it has none"}, a.predictJSON)
	add(a, tag, route{id: "predict-csv", method: http.MethodPost, path: "/models/{id}/predictions.csv", form: dataForm(), media: csvMedia,
		summary: "Classify records, as CSV"}, a.predictCSV)
	add(a, tag, route{id: "transform-csv", method: http.MethodPost, path: "/models/{id}/vectors.csv", form: dataForm(), media: csvMedia,
		summary: "Get the learned vectors of new records, as CSV"}, a.transformCSV)
}

type predictionRequest struct {
	AtStep
	Multipart
}

// withFiles gives use the model, the files and the read options of a request.
// The model is looked up before the body is read.
func withFiles[T any](ctx context.Context, a *api, in *predictionRequest,
	use func(context.Context, service.Fitted, []format.File, format.Options) (T, error),
) (f service.Fitted, result T, err error) {
	if f, err = a.svc.Fitted(ctx, in.ID, in.Step); err != nil {
		return f, result, err
	}
	form, err := in.form()
	if err != nil {
		return f, result, err
	}
	defer form.Close()
	opts, err := format.ParseOptions(form.Values)
	if err == nil {
		result, err = use(ctx, f, form.Files, opts)
	}
	return f, result, err
}

type predictionsDocument struct {
	Predictions []export.Outcome `json:"predictions" doc:"In the order of the input."`
	Warnings    []string         `json:"warnings" doc:"What was dropped in reading the files."`
}

func (a *api) predictJSON(ctx context.Context, in *predictionRequest) (*reply[predictionsDocument], error) {
	_, p, err := withFiles(ctx, a, in, a.svc.Predict)
	if err != nil {
		return nil, err
	}
	return &reply[predictionsDocument]{predictionsDocument{Predictions: p.Rows, Warnings: append([]string{}, p.Report.Warnings...)}}, nil
}

func (a *api) predictCSV(ctx context.Context, in *predictionRequest) (*huma.StreamResponse, error) {
	f, p, err := withFiles(ctx, a, in, a.svc.Predict)
	if err != nil {
		return nil, err
	}
	return download(f, "predictions.csv", csvMedia, func(w io.Writer) error { return export.Predictions(w, f.Model, p.Rows) }), nil
}

func (a *api) transformCSV(ctx context.Context, in *predictionRequest) (*huma.StreamResponse, error) {
	f, v, err := withFiles(ctx, a, in, a.svc.Transform)
	if err != nil {
		return nil, err
	}
	return download(f, "vectors.csv", csvMedia, func(w io.Writer) error { return export.Vectors(w, v.Data, v.Report.Skipped, v.Features) }), nil
}
