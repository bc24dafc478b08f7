package web

import (
	"slices"

	"graphmetric/igml"
	"graphmetric/web/chart"
)

// Model is what all pages about one model show of it, at one step of its path.
type Model struct {
	Run Run
	// Address carries the step, unless that is the one chosen in training.
	Address Address
	Metric  *igml.Model
	Groups  []igml.Group
	Look    Look
}

// Group returns the group with an ID, if it has weight at the model's step.
func (m Model) Group(id int) (igml.Group, bool) {
	i := slices.IndexFunc(m.Groups, func(g igml.Group) bool { return g.ID == id })
	if i < 0 {
		return igml.Group{}, false
	}
	return m.Groups[i], true
}

// Steps returns the model's path.
func (m Model) Steps() Steps {
	return Steps{Solved: m.Metric.Path, Config: m.Metric.Config, Marked: m.Metric.Step}
}

// hasRecords reports whether the dataset is at hand, which it is not for a model from a file.
func (m Model) hasRecords() bool { return m.Run.Dataset.URL != "" }

// Tabular reports whether the training records were the rows of a table of categories.
func (m Model) Tabular() bool { return m.Metric.Reading["columns"] != "" }

func (m Model) frame(title string) Frame {
	f := m.Run.frame(title).showing(m.Look)
	f.Crumbs[len(f.Crumbs)-1].URL = m.Address.String()
	return f
}

func (m Model) tabs() []Link {
	tabs := []Link{{"Patterns", ""}, {"Decision tree", "/tree"}}
	if m.hasRecords() {
		tabs = append(tabs, Link{"Records", "/records"})
	}
	return append(tabs, Link{"Predict", "/predict"}, Link{"Export", "/export"})
}

func (m Model) figure(name string, c chart.Chart) Figure {
	return Figure{Chart: c, Address: m.Address.Join("/charts/" + name)}
}

func (m Model) patternAddress(group int) Address { return m.Address.Item("patterns", Number(group)) }

func (m Model) distanceAddress(from, to int) Address {
	return RecordAddress(m.Address, from).Join("/distance").WithInt("to", to+1)
}

// share is the part of a class's training records that have a group's patterns.
func (m Model) share(g igml.Group, class int) float64 {
	return ratio(g.Counts[class], m.Metric.ClassSizes[class])
}

// byShare returns the indices of the classes, starting with the one that the group points to.
func (m Model) byShare(g igml.Group) []int {
	order := make([]int, len(g.Counts))
	for i := range order {
		order[i] = i
	}
	return descending(order, func(class int) float64 { return m.share(g, class) })
}

// cardClasses returns the classes with the largest shares that a card has room for, in their usual order.
func (m Model) cardClasses(g igml.Group) []int {
	const most = 6
	return slices.Sorted(slices.Values(first(m.byShare(g), most)))
}

// part names the part of the split that a record is in, or is empty.
func (m Model) part(position int) string {
	split := m.Metric.Split
	for name, positions := range map[string][]int{"training": split.Train, "validation": split.Validation, "test": split.Test} {
		if slices.Contains(positions, position) {
			return name
		}
	}
	return ""
}

// tested words the test records. A model file counts them only in its confusion matrix.
func tested(m Model) string {
	total := 0
	if c := m.Metric.Scores.Confusion; c != nil {
		for _, row := range c.Counts {
			total += sum(row)
		}
	}
	return Count(max(total, len(m.Metric.Split.Test)), "test "+m.Look.noun())
}

// verdict compares the test accuracy with the best baseline's, in words.
func verdict(s igml.Scores) string {
	if s.Baselines == nil {
		return ""
	}
	best := max(s.Baselines.Kernel.MicroF1, s.Baselines.Size.MicroF1, s.Baselines.Majority.MicroF1)
	if s.Test.MicroF1 > best {
		return "The best baseline gets " + percent(best) + "."
	}
	return "That is no better than the best baseline, at " + percent(best) + ", so read the patterns with care."
}
