package minetest

import (
	"context"
	"testing"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/mine"
)

// MinSupport is a guide that keeps and expands every pattern with so many rows.
type MinSupport int

// Viable implements mine.Guide.
func (m MinSupport) Viable(column feature.Column) bool { return len(column.Rows) >= int(m) }

// Promising implements mine.Guide. It leaves two columns in three for a later
// round, so that their embeddings must be rebuilt.
func (MinSupport) Promising(_ context.Context, _ int, id mine.ID) bool { return id%3 == 0 }

// Group is the patterns that share a column.
type Group struct {
	Column   feature.Column
	Patterns []feature.Pattern
}

// WholeTree grows a tree with no pruning but by support, and returns its columns.
func WholeTree(tb testing.TB, records []dataset.Record, o mine.Options, support MinSupport) (groups []Group) {
	tb.Helper()
	tree := mine.NewTree[struct{}](records, o, 2, mine.NewBudget(0))
	if err := tree.Plant(tb.Context()); err != nil {
		tb.Fatal(err)
	}
	for {
		var waiting []mine.ID
		for id := range mine.ID(tree.Columns()) {
			if tree.Waiting(id) {
				waiting = append(waiting, id)
			}
		}
		if waiting == nil {
			break
		}
		if err := tree.Grow(tb.Context(), waiting, support); err != nil {
			tb.Fatal(err)
		}
	}
	for id := range mine.ID(tree.Columns()) {
		g := Group{Patterns: tree.Patterns(id)}
		if tree.Load(id, &g.Column); support.Viable(g.Column) {
			groups = append(groups, g)
		}
	}
	return groups
}

// Spaces names every combination of a kind of data with a feature.
func Spaces() map[string]mine.Options {
	spaces := map[string]mine.Options{"itemset": {Feature: feature.Spec{Kind: dataset.Itemsets, Name: feature.Presence}}}
	for _, name := range []feature.Name{feature.Presence, feature.Count, feature.LogCount, feature.ExactCount, feature.ExactLogCount} {
		spaces["graph/"+string(name)] = mine.Options{Feature: feature.Spec{Kind: dataset.Graphs, Name: name}}
		spaces["sequence/"+string(name)] = mine.Options{Feature: feature.Spec{Kind: dataset.Sequences, Name: name}}
		spaces["gapped/"+string(name)] = mine.Options{Feature: feature.Spec{Kind: dataset.Sequences, Name: name, Gapped: true}}
	}
	for name, gapped := range map[string]bool{"positional": false, "positional-gapped": true} {
		spaces[name] = mine.Options{Feature: feature.Spec{Kind: dataset.Sequences, Name: feature.Presence, Gapped: gapped}, Positional: true}
	}
	for _, name := range []feature.Name{feature.ASIF, feature.SimASIF} {
		spaces["graph/"+string(name)] = mine.Options{Feature: feature.Spec{
			Kind: dataset.Graphs, Name: name, Levels: feature.DefaultLevels, Rho: feature.DefaultRho, Threshold: 0.2,
		}}
	}
	return spaces
}
