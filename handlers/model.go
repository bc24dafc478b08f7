package handlers

import (
	"context"
	"net/http"
	"strconv"

	"graphmetric/handlers/service"
	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/web"
	"graphmetric/web/draw"
)

// openModel is a finished model at the step that a request asks for.
type openModel struct {
	service.Fitted
	view web.Model
	// records and features are set by openWithRecords.
	records  []dataset.Record
	features *igml.Features
}

func (p pages) open(r *http.Request) (openModel, error) {
	step := service.ChosenStep
	if text := r.URL.Query().Get("step"); text != "" {
		var err error
		if step, err = strconv.Atoi(text); err != nil || step < 0 {
			return openModel{}, invalid("step", "step must be a whole number from 0, not %q", text)
		}
	}
	f, err := p.svc.Fitted(r.Context(), pathID(r), step)
	if err != nil {
		return openModel{}, err
	}
	view := web.Model{
		Run: modelRun(f.Info), Address: web.ModelAddress(f.Info.ID), Metric: f.Model, Groups: f.Groups(),
		Look: web.Look{Kind: f.Kind, Molecules: f.Molecules, Names: f.Names, Classes: f.Classes, Gapped: f.Config.Gapped},
	}
	if f.Step != f.Info.Outcome.Step {
		view.Address = view.Address.WithInt("step", f.Step)
	}
	return openModel{Fitted: f, view: view}, nil
}

// openWithRecords is open for the pages that need the model's dataset.
func (p pages) openWithRecords(r *http.Request) (openModel, error) {
	m, err := p.open(r)
	if err != nil {
		return m, err
	}
	return m, p.loadRecords(r.Context(), &m)
}

func (p pages) loadRecords(ctx context.Context, m *openModel) (err error) {
	if m.features, err = p.svc.Features(ctx, m.Fitted); err != nil {
		return err
	}
	d, err := p.svc.Records(ctx, m.Info.DatasetID)
	if err == nil {
		m.records = d.Records
	}
	return err
}

// mark highlights in a tile one match of each pattern that it has.
func (m openModel) mark(ctx context.Context, t *web.Tile, patterns ...igml.Pattern) error {
	for _, pattern := range patterns {
		match, err := m.Locate(ctx, pattern, t.Record)
		if err != nil {
			return err
		}
		if match != nil {
			t.Highlights = append(t.Highlights, draw.Highlight{Vertices: match.Vertices, Edges: match.Edges, Color: web.Number(pattern.Group)})
		}
	}
	return nil
}

// mostMarks is how many patterns a drawing marks unasked. More would hide each other.
const mostMarks = 3

func fewMarks(patterns []igml.Pattern) []igml.Pattern {
	return patterns[:min(len(patterns), mostMarks)]
}

// present returns a member of each group that a record of the dataset has, heaviest first.
func (m openModel) present(position int) []igml.Pattern {
	return convert(m.features.Present(position), func(i int) igml.Pattern { return m.Patterns[i] })
}

func (p pages) model(w http.ResponseWriter, r *http.Request) error {
	info, err := p.svc.Model(r.Context(), pathID(r))
	if err != nil {
		return err
	}
	if !info.Status.Finished() || info.Outcome == nil {
		return p.training(w, r, info)
	}
	m, err := p.open(r)
	if err != nil {
		return err
	}
	var full web.FullRequest
	if m.FullRun != nil {
		full = web.FullRequest{Waiting: !m.FullRun.Status.Finished(), Problem: m.FullRun.Message}
	}
	render(w, r, http.StatusOK, web.ModelPage(m.view, here(r), full))
	return nil
}

func (p pages) training(w http.ResponseWriter, r *http.Request, m service.Model) error {
	solved, err := p.svc.LivePath(r.Context(), m.ID)
	if err != nil {
		return err
	}
	render(w, r, http.StatusOK, web.TrainingPage(web.Training{
		Run: modelRun(m), Phase: m.Progress.Phase, Trial: m.Progress.Trial,
		Steps: web.Steps{Solved: solved, Config: m.Config, Marked: -1},
	}))
	return nil
}

func (p pages) learnFull(w http.ResponseWriter, r *http.Request) error {
	m, err := p.open(r)
	if err != nil {
		return err
	}
	if _, err := p.svc.StartFull(r.Context(), m.Info.ID, m.Step); err != nil {
		return err
	}
	http.Redirect(w, r, m.view.Address.String()+"#full", http.StatusSeeOther)
	return nil
}

func (p pages) tree(w http.ResponseWriter, r *http.Request) error {
	m, err := p.open(r)
	if err == nil {
		render(w, r, http.StatusOK, web.TreePage(m.view, m.Tree()))
	}
	return err
}

func (p pages) export(w http.ResponseWriter, r *http.Request) error {
	m, err := p.open(r)
	if err == nil {
		render(w, r, http.StatusOK, web.ExportPage(m.view))
	}
	return err
}
