// Package learn follows the regularization path. It is the one algorithm behind
// every kind of data, feature, loss and strategy.
package learn

import (
	"errors"
	"time"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/loss"
	"graphmetric/igml/internal/mine"
	"graphmetric/igml/internal/screen"
)

// MaxGraphSize is the most vertices that a graph pattern can have.
const MaxGraphSize = mine.MaxGraphSize

var (
	// ErrMemory says that the next step needs more than Problem.MaxMemory.
	ErrMemory = feature.ErrMemory
	// ErrNoSignal says that no pattern would get weight at any λ.
	ErrNoSignal = errors.New("no pattern tells neighbours of different classes apart")
	// ErrPrecision says that rounding keeps the duality gap above Problem.Tolerance.
	ErrPrecision = errors.New("rounding errors keep the duality gap above the tolerance")
)

// Strategy names the rules that keep patterns out of the solver. All reach the
// same optimum. The zero value is the fastest, WSPRSSP.
type Strategy string

// The strategies.
const (
	// SSP is safe screening and pruning.
	SSP Strategy = "ssp"
	// RSSP adds their range forms, which spare a pattern a visit for several steps.
	RSSP Strategy = "rssp"
	// WSP is a working set with pruning.
	WSP Strategy = "wsp"
	// WSPRSSP is a working set with the range rules.
	WSPRSSP Strategy = "wsp+rssp"
)

func (s Strategy) rules() screen.Rules {
	return screen.Rules{WorkingSet: s != SSP && s != RSSP, Remember: s != SSP && s != WSP}
}

// Problem is a path to solve.
type Problem struct {
	// Records is the training set, with ignored edge labels already blank.
	Records []dataset.Record
	Feature feature.Spec
	// Positional ties sequence patterns to the place where they start.
	Positional bool
	MaxSize    int
	Loss       *loss.Loss

	// Steps values of λ fall evenly in log from λmax to MinRatio·λmax.
	Steps    int
	MinRatio float64
	Eta      float64
	// Tolerance is the relative duality gap to which each step is solved.
	Tolerance float64

	Strategy Strategy
	// Threads is 0 for all cores. It does not affect the result.
	Threads int
	// MaxMemory bounds the bytes of the tree, its embeddings and the solver; 0 is no limit.
	MaxMemory int64
	// Resume is a step of the same problem, after which the path goes on.
	Resume *Step
}

// Group is all the patterns that have one column over the training records,
// smallest first. They get the same weight.
type Group struct {
	Column   feature.Column
	Patterns []feature.Pattern
}

// Step is the optimum at one λ.
type Step struct {
	Index             int
	LambdaMax, Lambda float64
	Objective         float64
	// RelativeGap is the duality gap over all patterns, divided by the objective.
	RelativeGap float64
	// Groups have positive weight, and keep their address from step to step.
	Groups []*Group
	// Weights is the weight of each member of a group.
	Weights []float64

	// Visited is the number of patterns whose score or bound this step computed,
	// Built the size of the tree after it, and WorkingSet the number of patterns
	// that the rules left to the solver.
	Visited, Built, WorkingSet int
	// Traversal and Solving split the step's time.
	Traversal, Solving time.Duration
}
