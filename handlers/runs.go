package handlers

import (
	"cmp"
	"context"
	"net/http"
	"strconv"
	"time"

	"graphmetric/handlers/service"
	"graphmetric/web"
)

func runView(run service.Run, datasetID int64, datasetName string) web.Run {
	view := web.Run{Status: string(run.Status), Message: run.Message, Done: run.Progress.Step, Total: run.Progress.Steps}
	if datasetID != 0 {
		view.Dataset = web.Link{Text: datasetName, URL: web.DatasetAddress(datasetID).String()}
	}
	if !run.StartedAt.IsZero() {
		view.Elapsed = cmp.Or(run.FinishedAt, time.Now()).Sub(run.StartedAt)
	}
	return view
}

func modelRun(m service.Model) web.Run {
	view := runView(m.Run, m.DatasetID, m.DatasetName)
	view.Name, view.Address, view.Config, view.Created = m.Name, web.ModelAddress(m.ID), m.Config, m.CreatedAt
	if m.Outcome != nil {
		view.Patterns, view.Scores = m.Outcome.Groups, m.Outcome.Scores
	}
	return view
}

func evaluationRun(e service.Evaluation) web.Run {
	view := runView(e.Run, e.DatasetID, e.DatasetName)
	view.Name, view.Address = "Evaluation "+strconv.FormatInt(e.ID, 10), web.EvaluationAddress(e.ID)
	view.Config, view.Created = e.Config, e.CreatedAt
	if e.Result != nil && e.Result.Tested > 0 {
		view.Test = &e.Result.Test.MicroF1
	}
	return view
}

// modelRuns returns a page of a dataset's models, or of all models for the ID 0.
func (p pages) modelRuns(ctx context.Context, at web.Address, datasetID int64) ([]web.Run, web.Pager, error) {
	models, pager, err := listPage(at, "models", func(page service.Page) ([]service.Model, int, error) {
		return p.svc.Models(ctx, datasetID, page)
	})
	return convert(models, modelRun), pager, err
}

func (p pages) evaluationRuns(ctx context.Context, at web.Address, datasetID int64) ([]web.Run, web.Pager, error) {
	evaluations, pager, err := listPage(at, "evaluations", func(page service.Page) ([]service.Evaluation, int, error) {
		return p.svc.Evaluations(ctx, datasetID, page)
	})
	return convert(evaluations, evaluationRun), pager, err
}

func convert[From, To any](list []From, each func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = each(item)
	}
	return converted
}

// ownerAddress is the page that lists a run: its dataset's, or the home page.
func ownerAddress(datasetID int64) web.Address {
	if datasetID == 0 {
		return web.Address{Path: "/"}
	}
	return web.DatasetAddress(datasetID)
}

func (p pages) cancelModel(w http.ResponseWriter, r *http.Request) error {
	_, err := p.svc.CancelModel(r.Context(), pathID(r))
	return proceed(w, r, web.ModelAddress(pathID(r)), err)
}

func (p pages) deleteModel(w http.ResponseWriter, r *http.Request) error {
	m, err := p.svc.Model(r.Context(), pathID(r))
	if err != nil {
		return err
	}
	return proceed(w, r, ownerAddress(m.DatasetID), p.svc.DeleteModel(r.Context(), m.ID))
}
