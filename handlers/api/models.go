package api

import (
	"context"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"graphmetric/handlers/internal/upload"
	"graphmetric/handlers/service"
	"graphmetric/igml"
)

const modelsTag = "Models"

func (a *api) addModels() {
	fileForm := &huma.Schema{Type: huma.TypeObject, Properties: map[string]*huma.Schema{upload.FileField: fileSchema}, Required: []string{upload.FileField}}
	add(a, modelsTag, route{id: "start-model", method: http.MethodPost, path: "/models", status: http.StatusAccepted,
		summary: "Start training"}, a.startModel)
	add(a, modelsTag, route{id: "import-model", method: http.MethodPost, path: "/models/import", status: http.StatusCreated,
		summary: "Upload a model file, to predict with", form: withName(fileForm)}, a.importModel)
	add(a, modelsTag, route{id: "list-models", method: http.MethodGet, path: "/models",
		summary: "List the models, newest first"}, a.listModels)
	add(a, modelsTag, route{id: "get-model", method: http.MethodGet, path: "/models/{id}",
		summary: "Get a model's status, progress and scores"}, modelAction(a.svc.Model))
	add(a, modelsTag, route{id: "cancel-model", method: http.MethodPost, path: "/models/{id}/cancel",
		summary: "Stop training, keeping the steps already solved"}, modelAction(a.svc.CancelModel))
	add(a, modelsTag, route{id: "start-full-metric", method: http.MethodPost, path: "/models/{id}/full", status: http.StatusAccepted,
		summary: "Start learning the full metric at a step of a finished model"}, fullAction(a.svc.StartFull))
	add(a, modelsTag, route{id: "get-full-metric", method: http.MethodGet, path: "/models/{id}/full",
		summary: "Get the status of a step's full metric; once it is done, that step uses it"}, fullAction(a.svc.Fitted))
	add(a, modelsTag, route{id: "delete-model", method: http.MethodDelete, path: "/models/{id}",
		summary: "Delete a model, ending its training"}, deletion(a.svc.DeleteModel))
}

// RunState is the state of background work. It is exported so that Huma describes it where it is embedded.
type RunState struct {
	Status     service.Status   `json:"status" enum:"queued,running,done,stopped,failed"`
	Message    string           `json:"message" doc:"Why it stopped, failed or waits; otherwise empty."`
	Progress   service.Progress `json:"progress"`
	StartedAt  time.Time        `json:"started_at,omitzero"`
	FinishedAt time.Time        `json:"finished_at,omitzero"`
	Elapsed    float64          `json:"elapsed_seconds"`
}

func describeRun(r service.Run) RunState {
	return RunState{
		Status: r.Status, Message: r.Message, Progress: r.Progress,
		StartedAt: r.StartedAt, FinishedAt: r.FinishedAt, Elapsed: r.Elapsed().Round(time.Millisecond).Seconds(),
	}
}

type modelDocument struct {
	ID        int64     `json:"id"`
	Name      string    `json:"name"`
	DatasetID int64     `json:"dataset_id,omitempty" doc:"Absent for an uploaded model file."`
	CreatedAt time.Time `json:"created_at"`
	RunState
	Config igml.Config      `json:"config" doc:"The fit options, less those that are files."`
	Result *service.Outcome `json:"result,omitempty" doc:"Present once there is a usable model."`
}

func describeModel(m service.Model) modelDocument {
	return modelDocument{
		ID: m.ID, Name: m.Name, DatasetID: m.DatasetID, CreatedAt: m.CreatedAt,
		RunState: describeRun(m.Run), Config: withoutFiles(m.Config), Result: m.Outcome,
	}
}

// withoutFiles keeps megabytes of CSV out of every status and event.
func withoutFiles(c igml.Config) igml.Config {
	c.Neighbors, c.Dissimilarity = "", ""
	return c
}

// FitRequest is what starts a model or an evaluation. It is exported for the same reason as RunState.
type FitRequest struct {
	DatasetID int64      `json:"dataset_id"`
	Config    fitOptions `json:"config,omitzero" doc:"Fit options."`
}

type modelRequest struct {
	_ struct{} `additionalProperties:"false"`
	FitRequest
	Name string `json:"name,omitempty"`
}

func newModel(m service.Model, err error) (*created[modelDocument], error) {
	return newCreated("models", m.ID, describeModel(m)), err
}

func (a *api) startModel(ctx context.Context, in *struct{ Body modelRequest }) (*created[modelDocument], error) {
	config, err := in.Body.Config.parse()
	if err != nil {
		return nil, err
	}
	return newModel(a.svc.StartModel(ctx, in.Body.DatasetID, in.Body.Name, config))
}

func (a *api) importModel(ctx context.Context, in *Multipart) (*created[modelDocument], error) {
	form, err := in.form()
	if err != nil {
		return nil, err
	}
	defer form.Close()
	if len(form.Files) > 1 {
		return nil, invalid(upload.FileField, "send one model file at a time")
	}
	return newModel(a.svc.ImportModel(ctx, form.Values["name"], form.Files[0].Reader))
}

func (a *api) listModels(ctx context.Context, in *OfDataset) (*reply[list[modelDocument]], error) {
	models, total, err := a.svc.Models(ctx, in.DatasetID, in.page())
	return newList(in.Paging, models, total, describeModel), err
}

func modelAction(act func(context.Context, int64) (service.Model, error)) func(context.Context, *ByID) (*reply[modelDocument], error) {
	return func(ctx context.Context, in *ByID) (*reply[modelDocument], error) {
		m, err := act(ctx, in.ID)
		return &reply[modelDocument]{describeModel(m)}, err
	}
}

type fullMetricDocument struct {
	Step int `json:"step"`
	RunState
}

func fullAction(act func(context.Context, int64, int) (service.Fitted, error)) func(context.Context, *AtStep) (*reply[fullMetricDocument], error) {
	return func(ctx context.Context, in *AtStep) (*reply[fullMetricDocument], error) {
		f, err := act(ctx, in.ID, in.Step)
		if err != nil {
			return nil, err
		}
		run := service.Run{Status: service.Done} // learned with the path
		switch {
		case f.FullRun != nil:
			run = *f.FullRun
		case f.Full == nil:
			return nil, &service.Error{Code: service.CodeNotFound, Message: "this step has no full metric: POST to this address to learn one"}
		}
		return &reply[fullMetricDocument]{fullMetricDocument{Step: f.Step, RunState: describeRun(run)}}, nil
	}
}
