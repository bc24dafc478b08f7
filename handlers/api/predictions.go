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

// predict classifies the records of a request. Its model is looked up before its body is read.
func (a *api) predict(ctx context.Context, in *predictionRequest) (service.Fitted, *service.Predictions, error) {
	f, err := a.svc.Fitted(ctx, in.ID, in.Step)
	if err != nil {
		return f, nil, err
	}
	form, err := in.form()
	if err != nil {
		return f, nil, err
	}
	defer form.Close()
	opts, err := format.ParseOptions(form.Values)
	if err != nil {
		return f, nil, err
	}
	p, err := a.svc.Predict(ctx, f, form.Files, opts)
	return f, p, err
}

type predictionsDocument struct {
	Predictions []export.Outcome `json:"predictions" doc:"In the order of the input."`
	Warnings    []string         `json:"warnings" doc:"What was dropped in reading the files."`
}

func (a *api) predictJSON(ctx context.Context, in *predictionRequest) (*reply[predictionsDocument], error) {
	_, p, err := a.predict(ctx, in)
	if err != nil {
		return nil, err
	}
	return &reply[predictionsDocument]{predictionsDocument{Predictions: p.Rows, Warnings: append([]string{}, p.Report.Warnings...)}}, nil
}

func (a *api) predictCSV(ctx context.Context, in *predictionRequest) (*huma.StreamResponse, error) {
	f, p, err := a.predict(ctx, in)
	if err != nil {
		return nil, err
	}
	return download(f, "predictions.csv", csvMedia, func(w io.Writer) error { return export.Predictions(w, f.Model, p.Rows) }), nil
}

func (a *api) transformCSV(ctx context.Context, in *predictionRequest) (*huma.StreamResponse, error) {
	f, p, err := a.predict(ctx, in)
	if err != nil {
		return nil, err
	}
	features, err := f.Features(ctx, p.Data)
	if err != nil {
		return nil, err
	}
	return download(f, "vectors.csv", csvMedia, func(w io.Writer) error { return export.Vectors(w, p.Data, p.Report.Skipped, features) }), nil
}
