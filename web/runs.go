package web

import (
	"strings"
	"time"

	"graphmetric/igml"
)

// Run is a model or an evaluation, finished or not.
type Run struct {
	Name    string
	Address Address
	// Dataset is empty for a model that came from a file.
	Dataset Link
	// Status is queued, running, done, stopped or failed, and Message says more.
	Status, Message string
	Config          igml.Config
	Created         time.Time
	Elapsed         time.Duration
	// Done counts the steps or splits that are finished, out of Total.
	Done, Total int

	// Patterns and Scores are set for a model, and Test for an evaluation, once it has a result.
	Patterns int
	Scores   igml.Scores
	Test     *igml.Spread
}

func (r Run) active() bool { return r.Status == "queued" || r.Status == "running" }

// changes words the options that are away from their defaults.
func (r Run) changes() string {
	var parts []string
	for _, s := range settings(r.Config) {
		switch {
		case !s.Changed:
		case s.Value == "yes":
			parts = append(parts, s.Label)
		default:
			parts = append(parts, s.Label+": "+s.Value)
		}
	}
	if parts == nil {
		return "Default settings"
	}
	return strings.Join(parts, " · ")
}

func (r Run) frame(title string) Frame {
	f := Frame{Title: title, Crumbs: []Link{{r.Name, r.Address.String()}}}
	if r.Dataset.URL != "" {
		f.Crumbs = []Link{r.Dataset, f.Crumbs[0]}
	}
	return f
}

// scoreRow is one classifier in a table of scores.
type scoreRow struct {
	Name, Help string
	Ours       bool
	Score      igml.ScoreSummary
}

// scoreRows lists the learned metric above the baselines. diagonal and baselines may be nil.
func scoreRows(test igml.ScoreSummary, diagonal *igml.ScoreSummary, baselines *igml.BaselineSummary) []scoreRow {
	rows := []scoreRow{{Name: "Learned metric", Ours: true, Score: test}}
	if diagonal != nil {
		rows[0].Name = "Full metric"
		rows = append(rows, scoreRow{Name: "Weights alone", Help: "without combining patterns", Score: *diagonal})
	}
	if baselines != nil {
		rows = append(rows,
			scoreRow{Name: "Generic similarity", Help: "the starting kernel, no learning", Score: baselines.Kernel},
			scoreRow{Name: "Size alone", Help: "neighbours of similar size", Score: baselines.Size},
			scoreRow{Name: "Largest class", Help: "always the same answer", Score: baselines.Majority})
	}
	return rows
}

// modelScoreRows is scoreRows for the single split of a model that was tested.
func modelScoreRows(s igml.Scores) []scoreRow {
	var diagonal *igml.ScoreSummary
	if s.Diagonal != nil {
		diagonal = new(single(*s.Diagonal))
	}
	var baselines *igml.BaselineSummary
	if b := s.Baselines; b != nil {
		baselines = &igml.BaselineSummary{Majority: single(b.Majority), Size: single(b.Size), Kernel: single(b.Kernel)}
	}
	return scoreRows(single(*s.Test), diagonal, baselines)
}

func single(s igml.Score) igml.ScoreSummary {
	return igml.ScoreSummary{
		MicroF1: igml.Spread{Mean: s.MicroF1}, MacroF1: igml.Spread{Mean: s.MacroF1},
		BalancedAccuracy: igml.Spread{Mean: s.BalancedAccuracy}, ROCAUC: igml.Spread{Mean: s.ROCAUC},
	}
}

func accuracy(s *igml.Score) string {
	if s == nil {
		return absent
	}
	return score(s.MicroF1)
}

// scoreName words a value of the option select_by.
func scoreName(selectBy string) string {
	switch selectBy {
	case "macro_f1":
		return "macro-F1"
	case "balanced_accuracy":
		return "balanced accuracy"
	case "roc_auc":
		return "ROC-AUC"
	default:
		return "accuracy"
	}
}
