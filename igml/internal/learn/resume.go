package learn

import (
	"context"
	"slices"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/mine"
	"graphmetric/igml/internal/solve"
)

// resume restores the state after a step. Its weights give α; a search at that
// α builds the part of the tree that holds its columns again, and the step is
// then solved and certified anew, so a wrong one costs time and nothing else.
func (r *run) resume(ctx context.Context, step *Step) error {
	r.lambdaMax, r.solved = step.LambdaMax, step.Lambda
	r.search.SetFloor(r.lambda(r.Steps - 1))
	columns, weights := make([]feature.Column, len(step.Groups)), make([]float64, len(step.Groups))
	for k, g := range step.Groups {
		columns[k], weights[k] = g.Column, step.Weights[k]*float64(len(g.Patterns))
	}
	stored := solve.New(r.Loss, r.Eta, r.Threads)
	if _, err := stored.Add(ctx, columns); err != nil {
		return err
	}
	stored.SetWeights(func(k int) float64 { return weights[k] })

	rules := r.search.Rules
	defer func() { r.search.Rules = rules }()
	r.search.Rules.WorkingSet = true
	r.search.Cut.Set(stored.Slack())
	r.advance(r.solved)
	var err error
	if r.candidates, err = r.search.Complete(ctx, r.solved); err != nil {
		return err
	}
	if err := r.restore(ctx, columns, weights); err != nil {
		return err
	}
	return r.solveWorkingSet(ctx, r.solved)
}

// restore gives the candidates that are among the columns their weights.
func (r *run) restore(ctx context.Context, columns []feature.Column, weights []float64) error {
	var ids []mine.ID
	var column feature.Column
	weightOf := map[mine.ID]float64{}
	for _, id := range r.candidates {
		r.search.Load(id, &column)
		k := slices.IndexFunc(columns, func(c feature.Column) bool {
			return slices.Equal(c.Rows, column.Rows) && slices.Equal(c.Values, column.Values)
		})
		if k >= 0 {
			ids, weightOf[id] = append(ids, id), weights[k]
		}
	}
	if err := r.admit(ctx, ids); err != nil {
		return err
	}
	r.solver.SetWeights(func(k int) float64 {
		v := &r.variables[k]
		v.earlier = weightOf[v.id]
		return v.earlier
	})
	return nil
}
