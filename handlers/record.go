package handlers

import (
	"context"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/go-chi/chi/v5"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/web"
)

const shownNeighbors = 12

// numberedTile returns the record with a number, counted from 1.
func numberedTile(records []dataset.Record, number string) (web.Tile, error) {
	n, err := strconv.Atoi(number)
	if err != nil || n < 1 || n > len(records) {
		return web.Tile{}, notFound("there is no record %q: they are numbered from 1 to %d", number, len(records))
	}
	return web.Tile{Position: n - 1, Record: records[n-1]}, nil
}

func (p pages) openPlainRecord(r *http.Request) (web.Dataset, web.Tile, error) {
	d, records, err := p.openDataset(r)
	if err != nil {
		return d, web.Tile{}, err
	}
	tile, err := numberedTile(records, chi.URLParam(r, "record"))
	return d, tile, err
}

func (p pages) plainRecord(w http.ResponseWriter, r *http.Request) error {
	d, tile, err := p.openPlainRecord(r)
	if err != nil {
		return err
	}
	models, _, err := p.modelRuns(r.Context(), d.Address, pathID(r))
	if err != nil {
		return err
	}
	models = slices.DeleteFunc(models, func(m web.Run) bool { return m.Patterns == 0 })
	render(w, r, http.StatusOK, web.PlainRecordPage(d, tile, models))
	return nil
}

func (p pages) records(w http.ResponseWriter, r *http.Request) error {
	m, err := p.openWithRecords(r)
	if err != nil {
		return err
	}
	gallery := newGallery(here(r), m.view.Address, m.view.Look, m.records, allPositions(m.records))
	for i, tile := range gallery.Tiles {
		if err := m.mark(r.Context(), &gallery.Tiles[i], fewMarks(m.present(tile.Position))...); err != nil {
			return err
		}
	}
	render(w, r, http.StatusOK, web.RecordsPage(m.view, m.view.Map(m.records, m.features), gallery))
	return nil
}

// openRecord returns the model, and the record in the path with the patterns
// marked that the query's "mark" numbers, or else with its heaviest.
func (p pages) openRecord(r *http.Request) (openModel, web.Tile, error) {
	m, err := p.openWithRecords(r)
	if err != nil {
		return m, web.Tile{}, err
	}
	tile, err := numberedTile(m.records, chi.URLParam(r, "record"))
	if err != nil {
		return m, tile, err
	}
	patterns := m.present(tile.Position)
	if numbers, asked := r.URL.Query()["mark"]; asked {
		patterns = slices.DeleteFunc(patterns, func(p igml.Pattern) bool {
			return !slices.Contains(numbers, strconv.Itoa(web.Number(p.Group)))
		})
	} else {
		patterns = fewMarks(patterns)
	}
	err = m.mark(r.Context(), &tile, patterns...)
	return m, tile, err
}

func (p pages) record(w http.ResponseWriter, r *http.Request) error {
	m, tile, err := p.openRecord(r)
	if err != nil {
		return err
	}
	view := web.Record{Model: m.view, Here: here(r), Tile: tile, Present: m.present(tile.Position)}
	for _, n := range m.features.Nearest(tile.Position, shownNeighbors) {
		neighbor := web.Neighbor{Tile: web.Tile{Position: n.Position, Record: m.records[n.Position]}, Distance: n.Distance}
		if err := m.mark(r.Context(), &neighbor.Tile, fewMarks(m.present(n.Position))...); err != nil {
			return err
		}
		view.Neighbors = append(view.Neighbors, neighbor)
	}
	if !slices.Contains(m.Split.Train, tile.Position) {
		predictions, err := m.Predict(r.Context(), m.asDataset(tile.Record))
		if err != nil {
			return err
		}
		view.Prediction = &predictions[0]
	}
	render(w, r, http.StatusOK, web.RecordPage(view))
	return nil
}

func (m openModel) asDataset(records ...dataset.Record) *dataset.Dataset {
	return &dataset.Dataset{Kind: m.Kind, Molecules: m.Molecules, Records: records}
}

func (p pages) distance(w http.ResponseWriter, r *http.Request) error {
	m, err := p.openWithRecords(r)
	if err != nil {
		return err
	}
	view := web.Distance{Model: m.view, Here: here(r)}
	if view.Pair[0], err = numberedTile(m.records, chi.URLParam(r, "record")); err != nil {
		return err
	}
	if view.Pair[1], err = otherTile(r, m); err != nil {
		return err
	}
	a, b := view.Pair[0].Position, view.Pair[1].Position
	view.Total, view.Parts = m.features.Distance(a, b), m.features.Explain(a, b)
	if err := m.markDifferences(r.Context(), &view); err != nil {
		return err
	}
	render(w, r, http.StatusOK, web.DistancePage(view))
	return nil
}

// otherTile returns the record that the query names: by its number in "to", or
// by "name", which is its ID with or without the noun that the pages put before it.
func otherTile(r *http.Request, m openModel) (web.Tile, error) {
	name := strings.TrimSpace(r.URL.Query().Get("name"))
	if name == "" {
		return numberedTile(m.records, r.URL.Query().Get("to"))
	}
	i := slices.IndexFunc(m.records, func(record dataset.Record) bool { return record.ID == name })
	if i < 0 {
		i = slices.IndexFunc(m.records, func(record dataset.Record) bool {
			return strings.EqualFold(m.view.Look.RecordName(record.ID), name)
		})
	}
	if i < 0 {
		return web.Tile{}, notFound("no record is called %q: the model's Records tab can search the names", name)
	}
	return web.Tile{Position: i, Record: m.records[i]}, nil
}

// markDifferences marks in each record the patterns that it has more of than the other.
func (m openModel) markDifferences(ctx context.Context, view *web.Distance) error {
	var more [2][]igml.Pattern
	for _, part := range view.Parts {
		side := 0
		if part.B > part.A {
			side = 1
		}
		more[side] = append(more[side], m.Patterns[part.Pattern])
	}
	for side := range view.Pair {
		if err := m.mark(ctx, &view.Pair[side], fewMarks(more[side])...); err != nil {
			return err
		}
	}
	return nil
}
