package handlers

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strconv"

	"github.com/go-chi/chi/v5"

	"graphmetric/web"
	"graphmetric/web/chart"
)

var fileTypes = map[string]string{
	"svg": "image/svg+xml", "png": "image/png", "pdf": "application/pdf", "csv": "text/csv; charset=utf-8",
}

// download answers with a file to save, whose extension is one of fileTypes.
func download(w http.ResponseWriter, name, extension string, write func(io.Writer) error) error {
	var body bytes.Buffer
	if err := write(&body); err != nil {
		return err
	}
	w.Header().Set("Content-Type", fileTypes[extension])
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name + "." + extension}))
	_, _ = body.WriteTo(w) // a failed write means that the browser has gone
	return nil
}

// downloadChart answers with a chart in the format that the path ends in.
func downloadChart(w http.ResponseWriter, r *http.Request, name string, c chart.Chart) error {
	format := chi.URLParam(r, "format")
	if format != "svg" && format != "png" && format != "pdf" {
		return notFound("a chart comes as svg, png or pdf, not as %q", format)
	}
	return download(w, name, format, func(w io.Writer) error { return c.Write(w, format) })
}

func downloadDrawing(w http.ResponseWriter, r *http.Request, name string, d web.Drawing) error {
	return download(w, name, "svg", func(w io.Writer) error { return d.Render(r.Context(), w) })
}

// fileName names a file of the model at its step.
func (m openModel) fileName(content string) string {
	return fmt.Sprintf("model-%d-step-%d-%s", m.Info.ID, m.Step, content)
}

func (p pages) sizeChart(w http.ResponseWriter, r *http.Request) error {
	d, records, err := p.openDataset(r)
	if err != nil {
		return err
	}
	return downloadChart(w, r, fmt.Sprintf("dataset-%d-sizes", pathID(r)), web.SizeChart(d.Look, records))
}

func (p pages) modelChart(w http.ResponseWriter, r *http.Request) error {
	m, err := p.open(r)
	if err != nil {
		return err
	}
	var c chart.Chart
	name := chi.URLParam(r, "chart")
	switch {
	case name == "weights" && m.HasPath():
		c = m.view.Steps().Weights()
	case name == "scores":
		c = m.view.Steps().Scores()
	case name == "effort":
		c = m.view.Steps().Effort()
	case name == "heatmap" && m.Full != nil:
		c = m.view.Heatmap()
	case name == "map":
		if err := p.loadRecords(r.Context(), &m); err != nil {
			return err
		}
		c = m.view.Map(m.records, m.features)
	default:
		return notFound("this model has no chart %q at step %d", name, m.Step)
	}
	return downloadChart(w, r, m.fileName(name), c)
}

func (p pages) patternChart(w http.ResponseWriter, r *http.Request) error {
	m, group, err := p.openPattern(r)
	if err != nil {
		return err
	}
	if !m.HasPath() {
		return notFound("this model came from a file that holds only one step")
	}
	return downloadChart(w, r, m.fileName(fmt.Sprintf("pattern-%d-weight", web.Number(group.ID))), m.view.Steps().WeightOf(group))
}

// patternDrawing answers with a group's smallest member, or with the one that "equivalent" counts from 1.
func (p pages) patternDrawing(w http.ResponseWriter, r *http.Request) error {
	m, group, err := p.openPattern(r)
	if err != nil {
		return err
	}
	name := fmt.Sprintf("pattern-%d", web.Number(group.ID))
	member, err := strconv.Atoi(cmp.Or(r.URL.Query().Get("equivalent"), "0"))
	if err != nil || member < 0 || member >= len(group.Members) {
		return notFound("this pattern has %s", web.Count(len(group.Members)-1, "equivalent"))
	}
	if member > 0 {
		name += fmt.Sprintf("-equivalent-%d", member)
	}
	return downloadDrawing(w, r, m.fileName(name), m.view.Look.Pattern(group.Members[member]))
}

func (p pages) recordDrawing(w http.ResponseWriter, r *http.Request) error {
	m, tile, err := p.openRecord(r)
	if err != nil {
		return err
	}
	return downloadDrawing(w, r, m.fileName(fmt.Sprintf("record-%d", tile.Position+1)), m.view.Look.Record(tile.Record, tile.Highlights...))
}

func (p pages) plainRecordDrawing(w http.ResponseWriter, r *http.Request) error {
	d, tile, err := p.openPlainRecord(r)
	if err != nil {
		return err
	}
	return downloadDrawing(w, r, fmt.Sprintf("dataset-%d-record-%d", pathID(r), tile.Position+1), d.Look.Record(tile.Record))
}
