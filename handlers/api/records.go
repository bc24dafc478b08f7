package api

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"graphmetric/handlers/service"
	"graphmetric/igml"
	"graphmetric/igml/dataset"
)

func (a *api) addRecords() {
	add(a, explanationsTag, route{id: "list-neighbors", method: http.MethodGet, path: "/models/{id}/neighbors",
		summary: "List the records nearest to one of the dataset"}, a.listNeighbors)
	add(a, explanationsTag, route{id: "get-distance", method: http.MethodGet, path: "/models/{id}/distance",
		summary: "Get the distance between two records of the dataset, pattern by pattern"}, a.getDistance)
}

// edge is written as in the model file.
type edge dataset.Edge

func (e edge) MarshalJSON() ([]byte, error) { return json.Marshal([3]any{e.U, e.V, e.Label}) }

// Schema implements huma.SchemaProvider.
func (edge) Schema(huma.Registry) *huma.Schema {
	return &huma.Schema{
		Type: huma.TypeArray, Items: &huma.Schema{}, MinItems: new(3), MaxItems: new(3),
		Description: "Two vertex positions and a label.",
	}
}

type recordDocument struct {
	Position int      `json:"position" doc:"The record's place in the dataset, from 0."`
	ID       string   `json:"id"`
	Class    string   `json:"class" doc:"Empty where the record is unlabelled."`
	Vertices []string `json:"vertices,omitzero" doc:"The label of each vertex of a graph."`
	Edges    []edge   `json:"edges,omitzero"`
	Items    []string `json:"items,omitzero" doc:"The items of an itemset or a sequence."`
}

func (a *api) listRecords(ctx context.Context, in *struct {
	ByID
	Paging
}) (*reply[list[recordDocument]], error) {
	d, err := a.svc.Records(ctx, in.ID)
	if err != nil {
		return nil, err
	}
	position := in.Offset
	return newList(in.Paging, stretch(in.Paging, d.Records), len(d.Records), func(r dataset.Record) recordDocument {
		doc := recordDocument{Position: position, ID: r.ID, Class: r.Class}
		position++
		if d.Kind != dataset.Graphs {
			doc.Items = append([]string{}, r.Items...)
			return doc
		}
		doc.Vertices, doc.Edges = append([]string{}, r.Graph.Vertices...), make([]edge, len(r.Graph.Edges))
		for i, e := range r.Graph.Edges {
			doc.Edges[i] = edge(e)
		}
		return doc
	}), nil
}

// space is a model at one step, with its own dataset placed in it.
type space struct {
	service.Fitted
	data     *dataset.Dataset
	features *igml.Features
}

func (a *api) space(ctx context.Context, at AtStep) (s space, err error) {
	if s.Fitted, err = a.svc.Fitted(ctx, at.ID, at.Step); err != nil {
		return s, err
	}
	if s.features, err = a.svc.Features(ctx, s.Fitted); err != nil {
		return s, err
	}
	s.data, err = a.svc.Records(ctx, s.Info.DatasetID)
	return s, err
}

func (s space) checkPosition(field string, position int) error {
	if position < 0 || position >= s.features.Len() {
		return invalid(field, fmt.Sprintf("%s must be a record's position, from 0 to %d, not %d", field, s.features.Len()-1, position))
	}
	return nil
}

type neighborsDocument struct {
	Neighbors []igml.Neighbor `json:"neighbors" doc:"Nearest first."`
}

func (a *api) listNeighbors(ctx context.Context, in *struct {
	AtStep
	Record int `query:"record" required:"true" doc:"A position in the dataset, from 0."`
	K      int `query:"k" minimum:"1" maximum:"1000" default:"10" doc:"How many to list."`
}) (*reply[neighborsDocument], error) {
	s, err := a.space(ctx, in.AtStep)
	if err != nil {
		return nil, err
	}
	if err := s.checkPosition("record", in.Record); err != nil {
		return nil, err
	}
	return &reply[neighborsDocument]{neighborsDocument{s.features.Nearest(in.Record, in.K)}}, nil
}

type distanceDocument struct {
	Distance float64        `json:"distance"`
	Parts    []partDocument `json:"parts" doc:"What each group adds, largest first. Under a full metric a part can be negative."`
}

type partDocument struct {
	Group    int     `json:"group"`
	A        float64 `json:"a" doc:"The feature in record a."`
	B        float64 `json:"b" doc:"The feature in record b."`
	Distance float64 `json:"distance"`
}

func (a *api) getDistance(ctx context.Context, in *struct {
	AtStep
	A int `query:"a" required:"true" doc:"A position in the dataset, from 0."`
	B int `query:"b" required:"true" doc:"Another position."`
}) (*reply[distanceDocument], error) {
	s, err := a.space(ctx, in.AtStep)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(s.checkPosition("a", in.A), s.checkPosition("b", in.B)); err != nil {
		return nil, err
	}
	doc := distanceDocument{Distance: s.features.Distance(in.A, in.B), Parts: []partDocument{}}
	for _, c := range s.features.Explain(in.A, in.B) {
		doc.Parts = append(doc.Parts, partDocument{Group: c.Group, A: c.A, B: c.B, Distance: c.Distance})
	}
	return &reply[distanceDocument]{doc}, nil
}
