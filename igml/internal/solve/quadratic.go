package solve

import (
	"context"
	"slices"
)

// quadratic minimizes the objective with its active terms held fixed,
//
//	½ uᵀ(G + ridge)u − (b − λ/2)ᵀu  over u ≥ 0,
//
// by the active-set method of Lawson and Hanson. From a warm start few variables
// enter or leave, so it costs little more than one Cholesky factorization.
type quadratic struct {
	*Solver
	factor cholesky
	free   []int // the variables that may be positive, in the order of factor
	x      []float64
	trial  []float64
}

// minimize returns the minimum, starting from the solver's weights.
func (q *quadratic) minimize(ctx context.Context) ([]float64, error) {
	q.x, q.free, q.factor.n = q.x[:0], q.free[:0], 0
	for k := range q.vars {
		q.x = append(q.x, q.vars[k].u)
		if q.x[k] > 0 {
			if err := context.Cause(ctx); err != nil {
				return nil, err
			}
			q.release(k)
		}
	}
	// Rounding could make the method cycle; the caller goes on from wherever it ends.
	for range 4*len(q.vars) + 8 {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		if !q.advance() {
			continue
		}
		k := q.steepest()
		if k < 0 {
			break
		}
		q.release(k)
	}
	return q.x, nil
}

func (q *quadratic) release(k int) {
	q.free = append(q.free, k)
	row := q.factor.next()
	for at, j := range q.free {
		row[at] = q.gram.at(k, j)
	}
	row[len(row)-1] += q.ridge(k)
	q.factor.push(q.ridge(k))
}

// advance moves x toward the minimum over the free variables. Where one reaches
// zero first, it is fixed there and advance reports false.
func (q *quadratic) advance() bool {
	q.trial = q.trial[:0]
	for _, k := range q.free {
		q.trial = append(q.trial, q.gram.linear[k]-q.lambda/2)
	}
	q.factor.solve(q.trial)
	step, blocked := 1.0, -1
	for at, k := range q.free {
		if z := q.trial[at]; z < 0 && q.x[k] <= step*(q.x[k]-z) {
			step, blocked = q.x[k]/(q.x[k]-z), at
		}
	}
	for at, k := range q.free {
		q.x[k] = max(0, q.x[k]+step*(q.trial[at]-q.x[k]))
	}
	if blocked < 0 {
		return true
	}
	q.x[q.free[blocked]] = 0
	q.free = slices.Delete(q.free, blocked, blocked+1)
	q.factor.remove(blocked)
	return false
}

// steepest returns the fixed variable that most wants to grow, or −1.
func (q *quadratic) steepest() int {
	best, most := -1, 1e-10*q.lambda
	for k := range q.vars {
		if q.x[k] > 0 || q.vars[k].members == 0 {
			continue
		}
		pull := q.gram.linear[k] - q.lambda/2
		for _, j := range q.free {
			pull -= q.gram.at(k, j) * q.x[j]
		}
		if pull > most && !slices.Contains(q.free, k) {
			best, most = k, pull
		}
	}
	return best
}
