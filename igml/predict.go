package igml

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/neighbor"
	"graphmetric/igml/internal/parallel"
)

// How much a Prediction lists.
const (
	listedNeighbors = 10
	listedEvidence  = 5
)

// Prediction is the class of one record, and why.
type Prediction struct {
	ID        string `json:"id"`
	Predicted string `json:"predicted"`
	// Votes holds each class's share of the vote, and Confidence that of Predicted.
	Confidence float64            `json:"confidence"`
	Votes      map[string]float64 `json:"votes"`
	// Neighbors lists the nearest voters, nearest first: at most 10.
	Neighbors []Neighbor `json:"neighbors"`
	// Evidence lists the patterns that speak most for Predicted: at most 5.
	Evidence []Evidence `json:"evidence"`
	// Far is set where the record is farther from the training records than any validation record was.
	Far bool `json:"far"`
	// Unseen lists the record's labels that no training record has.
	Unseen []string `json:"unseen"`
	// Warning puts Far and Unseen in words, and is empty where neither matters.
	Warning string `json:"warning,omitempty"`
}

// Neighbor is a record near another.
type Neighbor struct {
	// Position is the record's place in its dataset, from 0.
	Position int     `json:"position"`
	ID       string  `json:"id"`
	Class    string  `json:"class"`
	Distance float64 `json:"distance"`
}

// Evidence is a group of patterns whose presence or absence is typical of the predicted class.
type Evidence struct {
	Group   int  `json:"group"`
	Present bool `json:"present"`
	// Strength ranks the evidence of one prediction. It is the group's weight,
	// times how far the record's feature is from the training mean, times how far
	// the predicted class's mean is from that of the others, in the same direction.
	Strength float64 `json:"strength"`
}

// Predict classifies each record of d by the vote of its nearest training
// records. The records need no class, and may have labels never seen.
func (m *Model) Predict(ctx context.Context, d *dataset.Dataset) ([]Prediction, error) {
	p, err := m.probe(d)
	if err != nil {
		return nil, err
	}
	queries, err := p.vectors(ctx, m)
	if err != nil {
		return nil, err
	}
	out, poll, err := m.classify(ctx, queries, listedNeighbors)
	if err != nil {
		return nil, err
	}
	rows, profiles := byRow(queries.Columns, queries.Len), m.profiles()
	predictions := make([]Prediction, len(p.records))
	err = parallel.For(ctx, m.Config.Threads, len(predictions), func(_, i int) error {
		predictions[i] = m.prediction(p.records[i], out.Class[i], out.Shares[i], poll.Hits(i))
		predictions[i].Evidence = m.evidence(profiles, rows[i], out.Class[i])
		return nil
	})
	if err != nil {
		return nil, err
	}
	return predictions, nil
}

// probe returns the records of d as the model sees them.
func (m *Model) probe(d *dataset.Dataset) (*probe, error) {
	if err := m.checkDataset(d); err != nil {
		return nil, err
	}
	return newProbe(m.spec, m.labels.view(m.Config, d.Records), m.Config.Threads), nil
}

func (m *Model) checkDataset(d *dataset.Dataset) error {
	if err := checkRecords(d); err != nil {
		return err
	}
	if d.Kind != m.Kind {
		return dataError("the model is for %ss, and these records are %ss", m.Kind, d.Kind)
	}
	return nil
}

func (m *Model) prediction(r dataset.Record, class int, shares []float64, hits []neighbor.Hit) Prediction {
	p := Prediction{ID: r.ID, Predicted: m.Classes[class], Confidence: shares[class], Votes: map[string]float64{}, Unseen: m.labels.unseen(r)}
	for c, share := range shares {
		p.Votes[m.Classes[c]] = share
	}
	for _, hit := range hits {
		p.Neighbors = append(p.Neighbors, Neighbor{
			Position: m.Split.Train[hit.Row], ID: m.ids[hit.Row], Class: m.Classes[m.references.Class[hit.Row]], Distance: hit.Distance,
		})
	}
	var warnings []string
	if p.Far = m.Scores.Validation != nil && hits[0].Distance > m.reach*(1+1e-9); p.Far {
		warnings = append(warnings, "farther from the training records than any validation record")
	}
	switch {
	case len(p.Unseen) == 0 || m.spec.Name == feature.SimASIF:
	case slices.ContainsFunc(slices.Concat(r.Graph.Vertices, r.Items), m.labels.knows):
		warnings = append(warnings, "has labels never seen in training: "+quoteSome(p.Unseen))
	default:
		warnings = append(warnings, "matches no pattern, as all its labels were never seen in training, whose labels are "+quoteSome(m.labels.Labels))
	}
	p.Warning = strings.Join(warnings, "; ")
	return p
}

// profile is a group's mean feature in training, and by how much each class's exceeds that of the others.
type profile struct {
	mean   float64
	excess []float64
}

func (m *Model) profiles() []profile {
	n := float64(len(m.ids))
	var profiles []profile
	for _, g := range m.activeGroups() {
		var total float64
		sums := make([]float64, len(m.Classes))
		for k, row := range g.column.Rows {
			sums[m.references.Class[row]] += g.column.Value(k)
			total += g.column.Value(k)
		}
		for c, sum := range sums {
			size := float64(m.ClassSizes[c])
			sums[c] = sum/size - (total-sum)/(n-size)
		}
		profiles = append(profiles, profile{total / n, sums})
	}
	return profiles
}

func (m *Model) evidence(profiles []profile, row []cell, class int) []Evidence {
	best := make([]Evidence, 0, listedEvidence+1)
	for j, w := range m.weights() {
		var x float64
		if len(row) > 0 && row[0].column == j {
			x, row = row[0].value, row[1:]
		}
		e := Evidence{Group: w.Group, Present: x > 0, Strength: w.Weight * (x - profiles[j].mean) * profiles[j].excess[class]}
		if e.Strength > 0 && (len(best) < listedEvidence || e.Strength > best[listedEvidence-1].Strength) {
			best = append(best, e)
			slices.SortStableFunc(best, func(a, b Evidence) int { return cmp.Compare(b.Strength, a.Strength) })
			best = best[:min(len(best), listedEvidence)]
		}
	}
	return best
}

// Match is where a pattern sits in a record.
type Match struct {
	// Vertices holds the position in the record of each of the pattern's vertices or items.
	Vertices []int
	// Edges holds the ends of the record's edges that the pattern's fall on.
	Edges [][2]int
}

// Locate returns one match of p in r, or nil where there is none. Its positions
// are those of r itself, even if the model sees only the largest component.
func (m *Model) Locate(ctx context.Context, p Pattern, r dataset.Record) (*Match, error) {
	if err := cmp.Or(checkPattern(m.Kind, p), r.Check(m.Kind)); err != nil {
		return nil, dataError("%v", err)
	}
	c := m.Config
	c.LargestComponent = false
	whole := m.labels.view(c, []dataset.Record{r})
	vertices, err := feature.NewIndex(m.spec, m.Config.view(whole)).Locate(ctx, p.shape(), 0)
	if vertices == nil || err != nil {
		return nil, err
	}
	if m.Config.LargestComponent && m.Kind == dataset.Graphs {
		vertices = pick(whole[0].Graph.LargestComponentVertices(), vertices)
	}
	match := &Match{Vertices: vertices}
	for _, e := range p.Edges {
		u, v := vertices[e.U], vertices[e.V]
		// An approximate match need not have every edge.
		if slices.ContainsFunc(r.Graph.Edges, func(f dataset.Edge) bool { return f.U == u && f.V == v || f.U == v && f.V == u }) {
			match.Edges = append(match.Edges, [2]int{u, v})
		}
	}
	return match, nil
}
