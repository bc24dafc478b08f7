package learn

import (
	"slices"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/mine"
)

// report describes the latest step, whose work began at the given epoch of the search.
func (r *run) report(index int, since uint32) (Step, error) {
	objective := r.solver.Objective(r.solved)
	step := Step{
		Index: index, LambdaMax: r.lambdaMax, Lambda: r.solved, Objective: objective, RelativeGap: r.gap / objective,
		Visited: r.search.Visited(since), Built: r.search.Nodes(),
	}
	var weighted []mine.ID
	for k, v := range r.variables {
		if v.inUse && r.solver.Weight(k) > 0 {
			weighted = append(weighted, v.id)
		}
	}
	slices.SortFunc(weighted, r.search.Compare)
	for _, id := range weighted {
		group, err := r.group(id)
		if err != nil {
			return step, err
		}
		step.Groups = append(step.Groups, group)
		step.Weights = append(step.Weights, r.solver.Weight(r.numbers[id])/float64(len(group.Patterns)))
	}
	for _, id := range r.candidates {
		step.WorkingSet += r.search.Members(id)
	}
	return step, nil
}

// group spells out the patterns of a column. They are all built by the time it
// has weight, since each of their ancestors has a bound above λ.
func (r *run) group(id mine.ID) (*Group, error) {
	if g := r.groups[id]; g != nil && len(g.Patterns) == r.search.Members(id) {
		return g, nil
	}
	// A group can have millions of members, so they are paid for before they are made.
	const bytesPerPattern, bytesPerPart = 128, 64
	if err := r.budget.Charge(int64(r.search.Members(id)) * (bytesPerPattern + bytesPerPart*int64(min(r.MaxSize, MaxGraphSize)))); err != nil {
		return nil, err
	}
	var column feature.Column
	r.search.Load(id, &column)
	r.groups[id] = &Group{Column: column, Patterns: r.search.Patterns(id)}
	return r.groups[id], nil
}
