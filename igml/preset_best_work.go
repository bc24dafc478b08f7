package igml

import (
	"math"
	"slices"

	"graphmetric/igml/dataset"
)

// PresetBest budgets by work: an estimate, in seconds of one core, made from
// counts alone. The clock would make the model depend on the machine.
const (
	// searchWork is for all trials, and growthWork for those that raise the size.
	searchWork = 240.0
	growthWork = 160.0
	// A path ends at pathWork, or once so many groups have weight that the metric is hardly sparse.
	pathWork   = 70.0
	mostGroups = 1500
)

// longPath runs ten times as far as the default one, in longer strides.
var longPath = settings{"steps": "25", "min_ratio": "0.001"}

// meter estimates the work of fits on some training records.
type meter struct {
	records, meanSize float64
	// branching is the factor by which a pattern's matches multiply with each
	// further vertex: the other edges at the end of an edge, times the chance
	// that two labels agree. It is at least 1.
	branching float64
}

func newMeter(records []dataset.Record) meter {
	var size, ends, onward, agreeing float64
	labels := map[string]float64{}
	for _, r := range records {
		for _, label := range slices.Concat(r.Graph.Vertices, r.Items) {
			agreeing += 2*labels[label] + 1
			labels[label]++
			size++
		}
		degrees := make([]float64, len(r.Graph.Vertices))
		for _, e := range r.Graph.Edges {
			onward += 2 * (degrees[e.U] + degrees[e.V])
			degrees[e.U]++
			degrees[e.V]++
			ends += 2
		}
	}
	n := float64(len(records))
	return meter{records: n, meanSize: size / n, branching: max(1, onward/max(ends, 1)*agreeing/max(size*size, 1))}
}

// The cost, in seconds, of one unit of each sort of work.
const (
	perMatch    = 5e-9
	perProduct  = 4e-9
	perPivot    = 1e-9
	perDistance = 5e-9
	perKernel   = 8e-7
)

// parts returns the work of searching the pattern tree, and that of all else.
func (e meter) parts(m *Model) (searching, rest float64) {
	products := perProduct
	if !m.spec.Binary() {
		products *= 4
	}
	for _, step := range m.Path {
		// The groups with weight stand in for the nodes visited, whose supports are not known.
		var rows float64
		for _, w := range step.Weights {
			rows += float64(len(m.groups[w.Group].column.Rows)) / float64(step.Groups)
		}
		groups := float64(step.Groups)
		searching += perMatch * float64(step.Visited) * rows * e.meanSize * math.Pow(e.branching, float64(m.Config.MaxSize-1))
		rest += groups*groups*(products*rows+perPivot*groups) + perDistance*e.records*float64(len(m.Split.Validation))
	}
	if m.SVM != nil {
		tuned := min(e.records, tuningRecords)
		rest += perKernel * tuned * tuned * max(1, float64(len(m.Classes))/4)
	}
	return searching, rest
}

func (e meter) work(m *Model) float64 {
	searching, rest := e.parts(m)
	return searching + rest
}

// enough reports whether a path has had its share.
func (e meter) enough(m *Model) bool {
	last := m.Path[len(m.Path)-1]
	return last.Step > 0 && (last.Groups >= mostGroups || e.work(m) >= pathWork)
}

// forecast returns the likely work of a trial like the last, but with larger patterns.
func (e meter) forecast(last *trial, size int) float64 {
	const nodesPerVertex = 2.5
	searching, rest := e.parts(last.model)
	return searching*math.Pow(nodesPerVertex*e.branching, float64(size-last.model.Config.MaxSize)) + rest
}
