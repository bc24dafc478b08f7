package igml

// Score says how well the classes of some records were predicted, from 0 to 1.
type Score struct {
	MicroF1          float64 `json:"micro_f1"`
	MacroF1          float64 `json:"macro_f1"`
	BalancedAccuracy float64 `json:"balanced_accuracy"`
	ROCAUC           float64 `json:"roc_auc"`
}

// By returns the score that a value of the option select_by names.
func (s Score) By(name string) float64 {
	switch name {
	case "macro_f1":
		return s.MacroF1
	case "balanced_accuracy":
		return s.BalancedAccuracy
	case "roc_auc":
		return s.ROCAUC
	}
	return s.MicroF1
}

// Scores are those of a model. Each is nil where the split has no such records,
// or the fit was stopped with no time left to score them.
type Scores struct {
	Validation *Score `json:"validation,omitempty"`
	Test       *Score `json:"test,omitempty"`
	// Diagonal is set beside a full metric: the test score of the weights alone.
	Diagonal  *Score     `json:"diagonal,omitempty"`
	Baselines *Baselines `json:"baselines,omitempty"`
	Confusion *Confusion `json:"confusion,omitempty"`
}

// Baselines are the test scores of classifiers that learn no metric.
type Baselines struct {
	// Majority always answers the largest training class.
	Majority Score `json:"majority"`
	// Size is k-NN on the number of vertices or items.
	Size Score `json:"size"`
	// Kernel is k-NN under the starting kernel, which KernelName describes.
	Kernel     Score  `json:"kernel"`
	KernelName string `json:"kernel_name"`
}

// Confusion counts test records: Counts[i][j] are of Classes[i] and were predicted as Classes[j].
type Confusion struct {
	Classes []string `json:"classes"`
	Counts  [][]int  `json:"counts"`
}
