package handlers

import (
	"cmp"
	"context"
	"io"
	"net/http"
	"strings"

	"graphmetric/handlers/export"
	"graphmetric/handlers/internal/upload"
	"graphmetric/handlers/service"
	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
	"graphmetric/web"
)

const outcomesPerPage = 20

func (p pages) predictionForm(w http.ResponseWriter, r *http.Request) error {
	m, err := p.open(r)
	if err == nil {
		render(w, r, http.StatusOK, web.PredictPage(web.Predict{Model: m.view}))
	}
	return err
}

func (p pages) predict(w http.ResponseWriter, r *http.Request) error {
	m, err := p.open(r)
	if err != nil {
		return err
	}
	values, results, err := p.classify(r, m)
	view := web.Predict{Model: m.view, Form: web.Form{Values: values}}
	status := http.StatusOK
	switch {
	case err == nil && values["as"] == "csv":
		return m.downloadPredictions(w, results.Rows)
	case err == nil:
		if err := m.showOutcomes(r.Context(), &view, results); err != nil {
			return err
		}
	case service.AsError(err).Code == service.CodeAmbiguous:
		view.Ask = service.AsError(err).Input
	default:
		status, view.Form = failure(r, err), refused(values, err)
	}
	render(w, r, status, web.PredictPage(view))
	return nil
}

// classify returns the form's values, and the predictions for its files or else for its text.
func (p pages) classify(r *http.Request, m openModel) (map[string]string, *service.Predictions, error) {
	form, err := upload.Read(r)
	if err != nil {
		return nil, nil, err
	}
	defer form.Close()
	opts, err := format.ParseOptions(readOptions(form.Values))
	if err != nil {
		return form.Values, nil, err
	}
	files, text := form.Files, form.Values["text"]
	if len(files) == 0 {
		if strings.TrimSpace(text) == "" {
			return form.Values, nil, invalid("text", "paste some records or choose a file first")
		}
		files, opts = []format.File{{Name: "pasted text", Reader: strings.NewReader(text)}}, m.forPasted(text, opts)
	}
	results, err := p.svc.Predict(r.Context(), m.Fitted, files, opts)
	return form.Values, results, err
}

// forPasted settles what a few pasted lines are too short to show: that a
// line does not start with a class, and that commas make a list and not a table.
func (m openModel) forPasted(text string, opts format.Options) format.Options {
	if m.Kind == dataset.Graphs || m.view.Tabular() {
		return opts
	}
	opts.ClassColumn = cmp.Or(opts.ClassColumn, "none")
	if m.Kind == dataset.Itemsets && opts.Format == "" && opts.DataColumn == "" && strings.Contains(text, ",") {
		opts.Format, opts.Separator = "items", cmp.Or(opts.Separator, "comma")
	}
	return opts
}

// showOutcomes fills in the page of the results that the form asks for.
func (m openModel) showOutcomes(ctx context.Context, view *web.Predict, results *service.Predictions) error {
	view.Warnings, view.Skipped, view.Tally = results.Report.Warnings, len(results.Report.Skipped), map[string]int{}
	for _, row := range results.Rows {
		view.Tally[row.Predicted]++
	}
	view.Pager = web.NewPager(web.Address{}.With("page", view.Form.Values["page"]), "page", outcomesPerPage, len(results.Rows))
	for _, row := range web.PageOf(view.Pager, results.Rows) {
		outcome := web.Outcome{Reason: row.Error}
		outcome.Tile.Record.ID = row.ID
		if row.Error == "" {
			outcome.Prediction, outcome.Tile.Record = &row.Prediction, results.Data.Records[row.Record]
			if err := m.mark(ctx, &outcome.Tile, fewMarks(m.presentEvidence(row.Evidence))...); err != nil {
				return err
			}
		}
		view.Rows = append(view.Rows, outcome)
	}
	return nil
}

// presentEvidence returns the smallest member of each group whose presence speaks for a prediction.
func (m openModel) presentEvidence(evidence []igml.Evidence) []igml.Pattern {
	var patterns []igml.Pattern
	for _, e := range evidence {
		if g, found := m.view.Group(e.Group); found && e.Present {
			patterns = append(patterns, g.Members[0])
		}
	}
	return patterns
}

func (m openModel) downloadPredictions(w http.ResponseWriter, rows []export.Outcome) error {
	return download(w, m.fileName("predictions"), "csv", func(w io.Writer) error { return export.Predictions(w, m.Model, rows) })
}

// datasetPredictions answers with the predictions for the model's own dataset.
func (p pages) datasetPredictions(w http.ResponseWriter, r *http.Request) error {
	m, err := p.openWithRecords(r)
	if err != nil {
		return err
	}
	d := m.asDataset(m.records...)
	predictions, err := m.Predict(r.Context(), d)
	if err != nil {
		return err
	}
	return m.downloadPredictions(w, export.Outcomes(d, nil, predictions))
}
