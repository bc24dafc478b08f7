package igml

import (
	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/loss"
	"graphmetric/igml/internal/neighbor"
)

// Model is a learned metric at one step of its path, with the training records
// that vote in its predictions. Its methods never change it and are safe for
// concurrent use. Only Fit and ReadModel make one.
type Model struct {
	Kind      dataset.Kind
	Molecules bool
	Names     dataset.Names
	// Reading is that of the training data: files to predict must be read with it.
	Reading map[string]string
	// Config holds the options that were used, those that a preset chose included.
	Config Config
	// Choices says in words what PresetBest chose.
	Choices []string
	// Classes lists the classes of the training records, and ClassSizes counts each.
	Classes    []string
	ClassSizes []int
	// Split holds positions in the dataset that the model was fitted on.
	Split dataset.Split

	LambdaMax float64
	// Step is the index in Path of the step in use, and Lambda its penalty.
	Step   int
	Lambda float64
	// ChosenStep is the step that Fit chose, whichever is in use.
	ChosenStep int
	// K is the number of nearest training records that vote.
	K int
	// Patterns lists the patterns with a weight, heaviest group first and each
	// group's smallest member first.
	Patterns []Pattern
	Path     []PathStep
	// Full is nil unless the full metric was learned, which then gives all distances.
	Full *Full
	// SVM is nil unless a support vector machine classifies, in place of the K voters.
	SVM      *SVM
	Scores   Scores
	Warnings []string
	// Stopped is nil unless the fit ended early.
	Stopped *Stop

	spec   feature.Spec
	labels vocabulary
	// references and ids hold the class and the ID of each record of Split.Train.
	references neighbor.References
	ids        []string
	// groups holds, by ID, every group that Path gives a weight.
	groups map[int]*group
	// neighbors holds the training pairs, and is nil unless the whole path is held.
	neighbors []loss.Neighbors
	// reach is PathStep.Reach under the metric in use.
	reach float64
	tree  *Tree
}

// Pattern is a connected graph, a set of items or a run of items, with its weight.
type Pattern struct {
	Weight float64
	// Group is shared by the patterns that have the same feature in every
	// training record. It stays the same along the path, and the groups of the
	// step that Fit chose are numbered from 0, heaviest first.
	Group int
	// Vertices and Edges are set for graphs, in the order of the minimum DFS code.
	Vertices []string
	Edges    []dataset.Edge
	// Items is set for itemsets and sequences.
	Items []string
	// Position is the 1-based place at which a positional pattern starts, or else 0.
	Position int
	// SMARTS is set for molecules.
	SMARTS string
}

// Record returns the pattern as a record, to draw or measure it like one.
func (p Pattern) Record() dataset.Record {
	return dataset.Record{Graph: dataset.Graph{Vertices: p.Vertices, Edges: p.Edges}, Items: p.Items}
}

// PathStep is the certified solution at one penalty.
type PathStep struct {
	Step        int     `json:"step"`
	Lambda      float64 `json:"lambda"`
	Objective   float64 `json:"objective"`
	RelativeGap float64 `json:"relative_gap"`
	// Patterns and Groups count those with a weight.
	Patterns int `json:"patterns"`
	Groups   int `json:"groups"`
	// K is the best number of voters at this step, and Validation its score.
	// Validation is nil without validation records, or if the fit stopped first.
	K          int    `json:"k"`
	Validation *Score `json:"validation,omitempty"`
	// Reach is the greatest distance from a validation record to its nearest training record.
	Reach float64 `json:"reach"`
	// Visited and Built count nodes of the pattern tree, and WorkingSet the solver's variables.
	Visited    int `json:"visited"`
	Built      int `json:"built"`
	WorkingSet int `json:"working_set"`

	// The rest is kept by WriteArchive but not by WriteJSON.
	TraversalSeconds float64 `json:"traversal_seconds,omitempty"`
	SolvingSeconds   float64 `json:"solving_seconds,omitempty"`
	// Weights lists the groups with a weight, heaviest first.
	Weights []GroupWeight `json:"weights,omitempty"`
}

// GroupWeight is the weight of a group at one step.
type GroupWeight struct {
	Group int `json:"group"`
	// Weight is the total over the group's members, and Each that of one.
	Weight float64 `json:"weight"`
	Each   float64 `json:"each"`
}

// Full is a Mahalanobis metric over the patterns of one step.
type Full struct {
	Objective   float64
	RelativeGap float64
	// Transform is √Λ·Vᵀ with a column for each of Model.Groups, in that order:
	// the column that every member of the group has.
	Transform [][]float64
}

// Group is the patterns that the training records cannot tell apart.
type Group struct {
	// ID is the Group of its members.
	ID int
	// Weight is the total over Members, which is a stretch of Model.Patterns.
	Weight  float64
	Members []Pattern
	// Counts holds, for each of Model.Classes, how many training records have the patterns.
	Counts []int
	// Path holds the total weight at each step, and is nil unless Model.HasPath.
	Path []float64
}
