package api

import (
	"context"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"graphmetric/handlers/service"
	"graphmetric/igml"
)

func (a *api) addEvaluations() {
	const tag = "Evaluations"
	add(a, tag, route{id: "start-evaluation", method: http.MethodPost, path: "/evaluations", status: http.StatusAccepted,
		summary: "Start fitting and testing on many splits"}, a.startEvaluation)
	add(a, tag, route{id: "list-evaluations", method: http.MethodGet, path: "/evaluations",
		summary: "List the evaluations, newest first"}, a.listEvaluations)
	add(a, tag, route{id: "get-evaluation", method: http.MethodGet, path: "/evaluations/{id}",
		summary: "Get an evaluation's status, and its scores over the splits finished so far"}, evaluationAction(a.svc.Evaluation))
	add(a, tag, route{id: "cancel-evaluation", method: http.MethodPost, path: "/evaluations/{id}/cancel",
		summary: "Stop an evaluation, keeping the finished splits"}, evaluationAction(a.svc.CancelEvaluation))
	add(a, tag, route{id: "delete-evaluation", method: http.MethodDelete, path: "/evaluations/{id}",
		summary: "Delete an evaluation, ending its splits"}, deletion(a.svc.DeleteEvaluation))
}

// evaluationDocument is what "evaluate --json" writes, once a split has finished, beside the state of the work.
type evaluationDocument struct {
	ID        int64     `json:"id"`
	DatasetID int64     `json:"dataset_id"`
	CreatedAt time.Time `json:"created_at"`
	RunState
	Config igml.Config `json:"config" doc:"The fit options, less those that are files."`
	igml.Plan
	*igml.Evaluation
}

// TransformSchema implements huma.SchemaTransformer: Huma takes the fields of an embedded pointer for required.
func (evaluationDocument) TransformSchema(_ huma.Registry, s *huma.Schema) *huma.Schema {
	s.Required = []string{"id", "dataset_id", "created_at", "status", "message", "progress", "elapsed_seconds", "config", "repeats"}
	return s
}

func describeEvaluation(e service.Evaluation) evaluationDocument {
	plan := e.Plan
	plan.Repeats = plan.Splits() / max(plan.Folds, 1) // 0 stands for a default
	return evaluationDocument{
		ID: e.ID, DatasetID: e.DatasetID, CreatedAt: e.CreatedAt,
		RunState: describeRun(e.Run), Config: withoutFiles(e.Config), Plan: plan, Evaluation: e.Result,
	}
}

type evaluationRequest struct {
	_ struct{} `additionalProperties:"false"`
	FitRequest
	Repeats   int  `json:"repeats,omitempty" minimum:"1" doc:"How many random splits to test on (by default 10); with folds, how many cross-validations (by default 1)."`
	Folds     int  `json:"folds,omitempty" doc:"Cross-validate with this many stratified folds."`
	Clustered bool `json:"clustered,omitempty" doc:"Test on a cluster of records whose labels differ from the rest."`
}

func (a *api) startEvaluation(ctx context.Context, in *struct{ Body evaluationRequest }) (*created[evaluationDocument], error) {
	config, err := in.Body.Config.parse()
	if err != nil {
		return nil, err
	}
	plan := igml.Plan{Repeats: in.Body.Repeats, Folds: in.Body.Folds, Clustered: in.Body.Clustered}
	e, err := a.svc.StartEvaluation(ctx, in.Body.DatasetID, config, plan)
	return newCreated("evaluations", e.ID, describeEvaluation(e)), err
}

func (a *api) listEvaluations(ctx context.Context, in *OfDataset) (*reply[list[evaluationDocument]], error) {
	evaluations, total, err := a.svc.Evaluations(ctx, in.DatasetID, in.page())
	return newList(in.Paging, evaluations, total, describeEvaluation), err
}

func evaluationAction(act func(context.Context, int64) (service.Evaluation, error)) func(context.Context, *ByID) (*reply[evaluationDocument], error) {
	return func(ctx context.Context, in *ByID) (*reply[evaluationDocument], error) {
		e, err := act(ctx, in.ID)
		return &reply[evaluationDocument]{describeEvaluation(e)}, err
	}
}
