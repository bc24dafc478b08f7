package igml

import (
	"slices"

	"graphmetric/igml/dataset"
)

// OptionInfo describes one option of Config for flags, JSON and forms.
type OptionInfo struct {
	// Name is the key in JSON and forms. The flag has hyphens for its underscores.
	Name  string
	Label string
	Help  string
	// Default is empty where the default is no value, which Help then explains.
	Default string
	// Type is "string", "int", "float", "bool" or "file".
	Type string
	// Choices lists the values allowed beside the default, where there are few.
	Choices  []string
	Advanced bool
	// Kinds lists the kinds of data that the option applies to; nil means all.
	Kinds []dataset.Kind
}

// OptionList describes every option, in the order in which to show them.
func OptionList() []OptionInfo {
	list := make([]OptionInfo, len(options))
	for i, o := range options {
		list[i] = o.OptionInfo
		list[i].Default = o.value.text(DefaultConfig())
		list[i].Choices, list[i].Kinds = slices.Clone(o.Choices), slices.Clone(o.Kinds)
	}
	return list
}

const (
	typeString = "string"
	typeInt    = "int"
	typeFloat  = "float"
	typeBool   = "bool"
	typeFile   = "file"

	lossPairwise = "pairwise"
	lossTriplet  = "triplet"
	voteEqual    = "equal"
	voteDistance = "distance"
)

// option is a row of the option table.
type option struct {
	OptionInfo
	value optionValue
}

func (o option) differs(a, b Config) bool { return o.value.text(a) != o.value.text(b) }

func optionIndex(name string) int {
	return slices.IndexFunc(options, func(o option) bool { return o.Name == name })
}

var (
	graphsOnly    = []dataset.Kind{dataset.Graphs}
	sequencesOnly = []dataset.Kind{dataset.Sequences}
)

var options = []option{
	{OptionInfo{Name: "preset", Label: "Preset", Type: typeString, Choices: []string{PresetPaper, PresetBest},
		Help: "paper follows the paper's protocol; best tries several settings for accuracy, which is slower. Other options override a preset."},
		wordValue(func(c *Config) *string { return &c.Preset }, "none")},
	{OptionInfo{Name: "max_size", Label: "Largest pattern", Type: typeInt,
		Help: "The most vertices, items or letters in a pattern. Larger patterns take longer."},
		intValue(func(c *Config) *int { return &c.MaxSize }, 1, 1000)},
	{OptionInfo{Name: "feature", Label: "What to measure", Type: typeString,
		Choices: []string{"presence", "count", "log-count", "exact-count", "exact-log-count", "asif", "sim-asif"},
		Help:    "Whether a record has a pattern (presence), how often (the counts), or whether it has something like it (asif, sim-asif)."},
		wordValue(func(c *Config) *string { return &c.Feature }, "")},
	{OptionInfo{Name: "split", Label: "Split", Type: typeString,
		Help: "Percentages of each class for training, validation and test. 100,0,0 trains on everything and uses the last step."},
		sharesValue()},
	{OptionInfo{Name: "ignore_edge_labels", Label: "Ignore edge labels", Type: typeBool, Kinds: graphsOnly,
		Help: "Treat all edges, such as single and double bonds, as alike."},
		boolValue(func(c *Config) *bool { return &c.IgnoreEdgeLabels })},
	{OptionInfo{Name: "largest_component", Label: "Largest component only", Type: typeBool, Kinds: graphsOnly,
		Help: "Keep only the largest connected part of each graph, which drops salts and solvents."},
		boolValue(func(c *Config) *bool { return &c.LargestComponent })},
	{OptionInfo{Name: "gapped", Label: "Allow gaps", Type: typeBool, Kinds: sequencesOnly,
		Help: "Let other letters stand between those of a pattern. Much slower on long sequences."},
		boolValue(func(c *Config) *bool { return &c.Gapped })},
	{OptionInfo{Name: "positional", Label: "Tie patterns to their position", Type: typeBool, Kinds: sequencesOnly,
		Help: "A pattern counts only where it starts at one given place. Use it for aligned sequences."},
		boolValue(func(c *Config) *bool { return &c.Positional })},
	{OptionInfo{Name: "full", Label: "Learn the full metric", Type: typeBool,
		Help: "Also learn how the selected patterns combine (a Mahalanobis matrix), and predict with that."},
		boolValue(func(c *Config) *bool { return &c.Full })},

	{OptionInfo{Name: "seed", Label: "Seed", Type: typeInt, Advanced: true,
		Help: "Decides the split. The same data, options and seed give the same model."},
		seedValue()},
	{OptionInfo{Name: "loss", Label: "Loss", Type: typeString, Choices: []string{lossPairwise, lossTriplet}, Advanced: true,
		Help: "pairwise sets fixed distances for neighbours; triplet only wants those of a record's own class nearer than the others."},
		wordValue(func(c *Config) *string { return &c.Loss }, "")},
	{OptionInfo{Name: "k", Label: "Neighbours to learn from", Type: typeInt, Advanced: true,
		Help: "How many records of its own class, and of others, each record is compared with. By default 10, or 4 for triplets."},
		optionalIntValue(func(c *Config) *int { return &c.K }, 1, 1000)},
	{OptionInfo{Name: "neighbors", Label: "Your own pairs", Type: typeFile, Advanced: true,
		Help: "A CSV file of sample,neighbor: record positions counted from 0. Pairs outside the training part are dropped."},
		wordValue(func(c *Config) *string { return &c.Neighbors }, "")},
	{OptionInfo{Name: "step", Label: "Step to use", Type: typeInt, Advanced: true,
		Help: "The path step that the model uses, counted from 0. By default the best on validation."},
		stepValue()},
	{OptionInfo{Name: "select_by", Label: "Choose the step by", Type: typeString, Advanced: true,
		Choices: []string{"micro_f1", "macro_f1", "balanced_accuracy", "roc_auc"},
		Help:    "The validation score that picks the step and the number of voters. Where one class is rare, avoid micro_f1."},
		wordValue(func(c *Config) *string { return &c.SelectBy }, "")},
	{OptionInfo{Name: "classifier", Label: "Classifier", Type: typeString, Choices: []string{classifierKNN, classifierSVM}, Advanced: true,
		Help: "knn lets the nearest training records vote; svm trains a support vector machine on the learned distance, which is slower and often more accurate."},
		wordValue(func(c *Config) *string { return &c.Classifier }, "")},
	{OptionInfo{Name: "vote", Label: "Votes", Type: typeString, Choices: []string{voteEqual, voteDistance}, Advanced: true,
		Help: "equal gives each of the nearest records one vote; distance gives nearer ones more."},
		wordValue(func(c *Config) *string { return &c.Vote }, "")},
	{OptionInfo{Name: "levels", Label: "Matching depth", Type: typeInt, Advanced: true, Kinds: graphsOnly,
		Help: "For asif and sim-asif: how many levels of a vertex's surroundings must agree (T)."},
		intValue(func(c *Config) *int { return &c.Levels }, 1, 20)},
	{OptionInfo{Name: "rho", Label: "Label strictness", Type: typeFloat, Advanced: true, Kinds: graphsOnly,
		Help: "For sim-asif: how quickly a match fades as labels differ (ρ)."},
		floatValue(func(c *Config) *float64 { return &c.Rho }, "above 0", func(x float64) bool { return x > 0 })},
	{OptionInfo{Name: "match_threshold", Label: "Weakest match", Type: typeFloat, Advanced: true, Kinds: graphsOnly,
		Help: "For sim-asif: weaker matches count as none (t). Lower values take longer."},
		floatValue(func(c *Config) *float64 { return &c.MatchThreshold }, "from 0 to below 1", func(x float64) bool { return x >= 0 && x < 1 })},
	{OptionInfo{Name: "dissimilarity", Label: "Label dissimilarities", Type: typeFile, Advanced: true, Kinds: graphsOnly,
		Help: "For sim-asif: a CSV table of how unlike the vertex labels are. By default it is derived from the training graphs."},
		wordValue(func(c *Config) *string { return &c.Dissimilarity }, "")},
	{OptionInfo{Name: "steps", Label: "Path steps", Type: typeInt, Advanced: true,
		Help: "How many metrics to solve, from no pattern to many."},
		intValue(func(c *Config) *int { return &c.Steps }, 2, maxSteps)},
	{OptionInfo{Name: "min_ratio", Label: "Path end", Type: typeFloat, Advanced: true,
		Help: "The last step's penalty as a share of the first's (λ/λmax). Smaller values admit more patterns and take longer."},
		floatValue(func(c *Config) *float64 { return &c.MinRatio }, "between 0 and 1", func(x float64) bool { return x > 0 && x < 1 })},
	{OptionInfo{Name: "eta", Label: "Weight spreading", Type: typeFloat, Advanced: true,
		Help: "Larger values spread the weight over more patterns (η)."},
		floatValue(func(c *Config) *float64 { return &c.Eta }, "above 0", func(x float64) bool { return x > 0 })},
	{OptionInfo{Name: "tolerance", Label: "Tolerance", Type: typeFloat, Advanced: true,
		Help: "How close to the optimum each step is proved to be (the relative duality gap)."},
		floatValue(func(c *Config) *float64 { return &c.Tolerance }, "from 1e-12 to below 1", func(x float64) bool { return x >= 1e-12 && x < 1 })},
	{OptionInfo{Name: "strategy", Label: "Strategy", Type: typeString, Choices: []string{"ssp", "rssp", "wsp", "wsp+rssp"}, Advanced: true,
		Help: "How patterns are ruled out. All reach the same optimum; the default is the fastest."},
		wordValue(func(c *Config) *string { return &c.Strategy }, "fastest")},
	{OptionInfo{Name: "threads", Label: "Threads", Type: typeInt, Advanced: true,
		Help: "How many cores to use; by default all. The model does not depend on it."},
		optionalIntValue(func(c *Config) *int { return &c.Threads }, 0, 1024)},
	{OptionInfo{Name: "max_memory", Label: "Memory limit", Type: typeString, Advanced: true,
		Help: "Stop, keeping the steps solved, before using more than this, such as 512MiB."},
		memoryValue()},
	{OptionInfo{Name: "time_limit", Label: "Time limit", Type: typeString, Advanced: true,
		Help: "Stop, keeping the steps solved, after this long, such as 90s or 10m. By default there is none."},
		timeValue()},
}

const maxSteps = 10000
