package api

import (
	"context"
	"fmt"
	"net/http"
	"slices"

	"graphmetric/handlers/service"
	"graphmetric/igml"
)

const explanationsTag = "Explanations"

func (a *api) addPatterns() {
	add(a, explanationsTag, route{id: "list-patterns", method: http.MethodGet, path: "/models/{id}/patterns",
		summary: "List the groups of equivalent patterns, heaviest first"}, a.listPatterns)
	add(a, explanationsTag, route{id: "list-matches", method: http.MethodGet, path: "/models/{id}/patterns/{group}/records",
		summary: "List the records that contain a group's smallest pattern, and where"}, a.listMatches)
	add(a, explanationsTag, route{id: "get-tree", method: http.MethodGet, path: "/models/{id}/tree",
		summary: "Get the decision tree and its rules"}, a.getTree)
}

// patternShape describes the JSON that igml.Pattern writes.
type patternShape struct {
	Weight   float64  `json:"weight"`
	Group    int      `json:"group"`
	Vertices []string `json:"vertices,omitempty" doc:"The label of each vertex."`
	Edges    []edge   `json:"edges,omitempty"`
	Items    []string `json:"items,omitempty"`
	Position int      `json:"position,omitempty" doc:"Where a positional pattern starts, from 1."`
	SMARTS   string   `json:"smarts,omitempty"`
}

type groupDocument struct {
	Group    int                `json:"group"`
	Weight   float64            `json:"weight" doc:"The total over the patterns."`
	Counts   map[string]int     `json:"counts" doc:"How many training records of each class have the patterns."`
	Shares   map[string]float64 `json:"shares" doc:"The same as a share of the class."`
	Patterns []igml.Pattern     `json:"patterns" doc:"Smallest first."`
}

func (a *api) listPatterns(ctx context.Context, in *struct {
	AtStep
	Paging
}) (*reply[list[groupDocument]], error) {
	f, err := a.svc.Fitted(ctx, in.ID, in.Step)
	if err != nil {
		return nil, err
	}
	groups := f.Groups()
	return newList(in.Paging, stretch(in.Paging, groups), len(groups), func(g igml.Group) groupDocument {
		doc := groupDocument{Group: g.ID, Weight: g.Weight, Counts: map[string]int{}, Shares: map[string]float64{}, Patterns: g.Members}
		for c, class := range f.Classes {
			doc.Counts[class], doc.Shares[class] = g.Counts[c], float64(g.Counts[c])/float64(f.ClassSizes[c])
		}
		return doc
	}), nil
}

type matchDocument struct {
	Position int    `json:"position" doc:"The record's place in the dataset, from 0."`
	ID       string `json:"id"`
	Class    string `json:"class"`
	Match    []int  `json:"match" doc:"The positions of the record's vertices or items in one match."`
}

func (a *api) listMatches(ctx context.Context, in *struct {
	AtStep
	Group int `path:"group"`
	Paging
}) (*reply[list[matchDocument]], error) {
	s, err := a.space(ctx, in.AtStep)
	if err != nil {
		return nil, err
	}
	first := slices.IndexFunc(s.Patterns, func(p igml.Pattern) bool { return p.Group == in.Group })
	if first < 0 {
		return nil, &service.Error{Code: service.CodeNotFound, Message: fmt.Sprintf("group %d has no weight at step %d", in.Group, s.Step)}
	}
	positions := s.features.Containing(first)
	var matches []matchDocument
	for _, position := range stretch(in.Paging, positions) {
		record := s.data.Records[position]
		match, err := s.Locate(ctx, s.Patterns[first], record)
		if err != nil {
			return nil, err
		}
		doc := matchDocument{Position: position, ID: record.ID, Class: record.Class, Match: []int{}}
		if match != nil {
			doc.Match = match.Vertices
		}
		matches = append(matches, doc)
	}
	return newList(in.Paging, matches, len(positions), func(m matchDocument) matchDocument { return m }), nil
}

type treeDocument struct {
	igml.Tree
	Classes []string       `json:"classes" doc:"The order of each node's counts."`
	Rules   []ruleDocument `json:"rules" doc:"One for each leaf, those that cover the most records first."`
}

type ruleDocument struct {
	Conditions []conditionDocument `json:"conditions"`
	Class      string              `json:"class"`
	Correct    int                 `json:"correct" doc:"How many of the total are of the class."`
	Total      int                 `json:"total" doc:"The training records that meet the conditions."`
}

type conditionDocument struct {
	Group int    `json:"group"`
	Has   bool   `json:"has"`
	Words string `json:"words" doc:"What to say before the pattern, such as \"lacks\"."`
}

func (a *api) getTree(ctx context.Context, in *AtStep) (*reply[treeDocument], error) {
	f, err := a.svc.Fitted(ctx, in.ID, in.Step)
	if err != nil {
		return nil, err
	}
	tree := f.Tree()
	if tree == nil {
		return nil, &service.Error{Code: service.CodeNotFound, Message: "this model was stopped before it had a decision tree"}
	}
	doc := treeDocument{Tree: *tree, Classes: f.Classes}
	for _, rule := range tree.Rules() {
		conditions := make([]conditionDocument, len(rule.Conditions))
		for i, c := range rule.Conditions {
			conditions[i] = conditionDocument(c)
		}
		doc.Rules = append(doc.Rules, ruleDocument{Conditions: conditions, Class: rule.Class, Correct: rule.Correct, Total: rule.Total})
	}
	return &reply[treeDocument]{doc}, nil
}
