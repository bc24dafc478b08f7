package handlers

import (
	"net/http"
	"slices"
	"strconv"

	"github.com/go-chi/chi/v5"

	"graphmetric/igml"
	"graphmetric/web"
)

// openPattern returns the model and the group whose number is in the path.
func (p pages) openPattern(r *http.Request) (openModel, igml.Group, error) {
	m, err := p.open(r)
	if err != nil {
		return m, igml.Group{}, err
	}
	number := chi.URLParam(r, "pattern")
	for _, g := range m.view.Groups {
		if strconv.Itoa(web.Number(g.ID)) == number {
			return m, g, nil
		}
	}
	return m, igml.Group{}, notFound("no pattern %s has weight at step %d of this model", number, m.Step)
}

func (p pages) pattern(w http.ResponseWriter, r *http.Request) error {
	m, group, err := p.openPattern(r)
	if err != nil {
		return err
	}
	view := web.Pattern{Model: m.view, Group: group, Here: here(r)}
	if m.Info.DatasetID != 0 {
		if err := p.loadRecords(r.Context(), &m); err != nil {
			return err
		}
		smallest := slices.IndexFunc(m.Patterns, func(member igml.Pattern) bool { return member.Group == group.ID })
		view.Holders = newGallery(here(r), m.view.Address, m.view.Look, m.records, m.features.Containing(smallest))
		for i := range view.Holders.Tiles {
			if err := m.mark(r.Context(), &view.Holders.Tiles[i], m.Patterns[smallest]); err != nil {
				return err
			}
		}
	}
	render(w, r, http.StatusOK, web.PatternPage(view))
	return nil
}
