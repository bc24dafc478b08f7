package handlers

import (
	"maps"
	"net/http"
	"slices"
	"strings"

	"graphmetric/handlers/service"
	"graphmetric/igml/dataset"
	"graphmetric/web"
)

func datasetView(d service.Dataset) web.Dataset {
	classes := slices.Collect(maps.Keys(d.Summary.Classes))
	dataset.SortLabels(classes)
	return web.Dataset{
		Name: d.Name, Address: web.DatasetAddress(d.ID), Created: d.CreatedAt, Summary: d.Summary,
		Look: web.Look{Kind: d.Summary.Kind, Molecules: d.Summary.Molecules, Names: d.Names, Classes: classes},
	}
}

// openDataset returns the dataset that the path names, with its records.
func (p pages) openDataset(r *http.Request) (web.Dataset, []dataset.Record, error) {
	d, err := p.svc.Dataset(r.Context(), pathID(r))
	if err != nil {
		return web.Dataset{}, nil, err
	}
	data, err := p.svc.Records(r.Context(), d.ID)
	if err != nil {
		return web.Dataset{}, nil, err
	}
	return datasetView(d), data.Records, nil
}

func (p pages) dataset(w http.ResponseWriter, r *http.Request) error {
	d, records, err := p.openDataset(r)
	if err != nil {
		return err
	}
	view := web.DatasetOverview{
		Dataset: d,
		Sizes:   web.Figure{Chart: web.SizeChart(d.Look, records), Address: d.Address.Join("/sizes")},
		Gallery: newGallery(here(r), d.Address, d.Look, records, allPositions(records)),
	}
	if view.Models, view.ModelPager, err = p.modelRuns(r.Context(), here(r), pathID(r)); err != nil {
		return err
	}
	if view.Evaluations, view.EvaluationPager, err = p.evaluationRuns(r.Context(), here(r), pathID(r)); err != nil {
		return err
	}
	render(w, r, http.StatusOK, web.DatasetPage(view))
	return nil
}

func (p pages) settings(w http.ResponseWriter, r *http.Request) error {
	d, err := p.svc.Dataset(r.Context(), pathID(r))
	if err != nil {
		return err
	}
	render(w, r, http.StatusOK, web.SettingsPage(datasetView(d), web.Form{}))
	return nil
}

func (p pages) saveSettings(w http.ResponseWriter, r *http.Request) error {
	d, err := p.svc.Dataset(r.Context(), pathID(r))
	if err != nil {
		return err
	}
	values, err := formValues(r)
	if err != nil {
		return err
	}
	d.Names = dataset.Names{
		Classes:    renamed(d.Names.Classes, values, web.ClassNamePrefix),
		Labels:     renamed(d.Names.Labels, values, web.LabelNamePrefix),
		EdgeLabels: renamed(d.Names.EdgeLabels, values, web.EdgeNamePrefix),
	}
	d.Name = values["name"]
	if err := p.svc.RenameDataset(r.Context(), d.ID, &d.Name, &d.Names); err != nil {
		render(w, r, failure(r, err), web.SettingsPage(datasetView(d), refused(values, err)))
		return nil
	}
	return proceed(w, r, web.DatasetAddress(d.ID), nil)
}

// renamed lays a form's display names over the present ones, of which the form may show only some.
func renamed(names, values map[string]string, prefix string) map[string]string {
	merged := map[string]string{}
	maps.Copy(merged, names)
	for field, name := range values {
		if key, ok := strings.CutPrefix(field, prefix); ok {
			merged[key] = name
		}
	}
	return merged
}

func (p pages) deleteDataset(w http.ResponseWriter, r *http.Request) error {
	return proceed(w, r, web.Address{Path: "/"}, p.svc.DeleteDataset(r.Context(), pathID(r)))
}
