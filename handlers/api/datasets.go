package api

import (
	"context"
	"net/http"
	"time"

	"graphmetric/handlers/service"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

func (a *api) addDatasets() {
	const tag = "Datasets"
	add(a, tag, route{id: "upload-dataset", method: http.MethodPost, path: "/datasets", status: http.StatusCreated,
		summary: "Upload a dataset", form: withName(dataForm())}, a.uploadDataset)
	add(a, tag, route{id: "create-example", method: http.MethodPost, path: "/datasets/example", status: http.StatusCreated,
		summary: "Create a built-in synthetic dataset"}, a.createExample)
	add(a, tag, route{id: "fetch-tudataset", method: http.MethodPost, path: "/datasets/tu", status: http.StatusCreated,
		summary: "Fetch a TUDataset by name"}, a.fetchDataset)
	add(a, tag, route{id: "list-datasets", method: http.MethodGet, path: "/datasets",
		summary: "List the datasets, newest first"}, a.listDatasets)
	add(a, tag, route{id: "get-dataset", method: http.MethodGet, path: "/datasets/{id}",
		summary: "Get a dataset's summary and import report"}, a.getDataset)
	add(a, tag, route{id: "list-records", method: http.MethodGet, path: "/datasets/{id}/records",
		summary: "List a dataset's records"}, a.listRecords)
	add(a, tag, route{id: "update-dataset", method: http.MethodPatch, path: "/datasets/{id}",
		summary: "Rename a dataset, or its labels and classes"}, a.updateDataset)
	add(a, tag, route{id: "delete-dataset", method: http.MethodDelete, path: "/datasets/{id}",
		summary: "Delete a dataset with its models and evaluations, unless one of them is unfinished"}, deletion(a.svc.DeleteDataset))
}

type datasetDocument struct {
	ID        int64         `json:"id"`
	Name      string        `json:"name"`
	CreatedAt time.Time     `json:"created_at"`
	Names     dataset.Names `json:"names" doc:"What is shown in place of labels and classes."`
	format.Summary
}

func describeDataset(d service.Dataset) datasetDocument {
	return datasetDocument{ID: d.ID, Name: d.Name, CreatedAt: d.CreatedAt, Names: d.Names, Summary: d.Summary}
}

func newDataset(d service.Dataset, err error) (*created[datasetDocument], error) {
	return newCreated("datasets", d.ID, describeDataset(d)), err
}

func deletion(remove func(context.Context, int64) error) func(context.Context, *ByID) (*struct{}, error) {
	return func(ctx context.Context, in *ByID) (*struct{}, error) { return nil, remove(ctx, in.ID) }
}

func (a *api) uploadDataset(ctx context.Context, in *Multipart) (*created[datasetDocument], error) {
	form, err := in.form()
	if err != nil {
		return nil, err
	}
	defer form.Close()
	name := form.Values["name"]
	delete(form.Values, "name")
	opts, err := format.ParseOptions(form.Values)
	if err != nil {
		return nil, err
	}
	return newDataset(a.svc.CreateDataset(ctx, name, form.Files, opts))
}

type exampleRequest struct {
	_    struct{}     `additionalProperties:"false"`
	Kind dataset.Kind `json:"kind" enum:"graph,itemset,sequence"`
}

func (a *api) createExample(ctx context.Context, in *struct{ Body exampleRequest }) (*created[datasetDocument], error) {
	return newDataset(a.svc.CreateExample(ctx, in.Body.Kind))
}

type fetchRequest struct {
	_       struct{}    `additionalProperties:"false"`
	Name    string      `json:"name" doc:"Such as MUTAG. The address it comes from is the server's own setting."`
	Options readOptions `json:"options,omitempty" doc:"Read options."`
}

func (a *api) fetchDataset(ctx context.Context, in *struct{ Body fetchRequest }) (*created[datasetDocument], error) {
	opts, err := in.Body.Options.parse()
	if err != nil {
		return nil, err
	}
	return newDataset(a.svc.FetchDataset(ctx, in.Body.Name, opts))
}

func (a *api) listDatasets(ctx context.Context, in *Paging) (*reply[list[datasetDocument]], error) {
	datasets, total, err := a.svc.Datasets(ctx, in.page())
	return newList(*in, datasets, total, describeDataset), err
}

func (a *api) getDataset(ctx context.Context, in *ByID) (*reply[datasetDocument], error) {
	d, err := a.svc.Dataset(ctx, in.ID)
	return &reply[datasetDocument]{describeDataset(d)}, err
}

type updateRequest struct {
	_     struct{}       `additionalProperties:"false"`
	Name  *string        `json:"name,omitempty"`
	Names *dataset.Names `json:"names,omitempty" doc:"Replaces all display names."`
}

func (a *api) updateDataset(ctx context.Context, in *struct {
	ByID
	Body updateRequest
}) (*reply[datasetDocument], error) {
	if err := a.svc.RenameDataset(ctx, in.ID, in.Body.Name, in.Body.Names); err != nil {
		return nil, err
	}
	return a.getDataset(ctx, &in.ByID)
}
