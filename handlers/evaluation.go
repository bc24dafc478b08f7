package handlers

import (
	"net/http"

	"graphmetric/web"
)

func (p pages) evaluation(w http.ResponseWriter, r *http.Request) error {
	e, err := p.svc.Evaluation(r.Context(), pathID(r))
	if err != nil {
		return err
	}
	d, err := p.svc.Dataset(r.Context(), e.DatasetID)
	if err != nil {
		return err
	}
	view := web.Evaluation{Run: evaluationRun(e), Here: here(r), Look: datasetView(d).Look, Plan: e.Plan, Result: e.Result}
	view.Look.Gapped = e.Config.Gapped
	render(w, r, http.StatusOK, web.EvaluationPage(view))
	return nil
}

func (p pages) cancelEvaluation(w http.ResponseWriter, r *http.Request) error {
	_, err := p.svc.CancelEvaluation(r.Context(), pathID(r))
	return proceed(w, r, web.EvaluationAddress(pathID(r)), err)
}

func (p pages) deleteEvaluation(w http.ResponseWriter, r *http.Request) error {
	e, err := p.svc.Evaluation(r.Context(), pathID(r))
	if err != nil {
		return err
	}
	return proceed(w, r, web.DatasetAddress(e.DatasetID), p.svc.DeleteEvaluation(r.Context(), e.ID))
}
