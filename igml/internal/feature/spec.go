package feature

import (
	"math"
	"slices"

	"graphmetric/igml/dataset"
)

// Name names a feature.
type Name string

// The features. The Log forms give log(1 + count).
const (
	Presence      Name = "presence"
	Count         Name = "count"
	LogCount      Name = "log-count"
	ExactCount    Name = "exact-count"
	ExactLogCount Name = "exact-log-count"
	ASIF          Name = "asif"
	SimASIF       Name = "sim-asif"
)

// The paper's settings for ASIF and sim-ASIF.
const (
	DefaultLevels    = 3
	DefaultRho       = 1.0
	DefaultThreshold = 0.7
)

// Spec defines a feature fully: the same Spec gives a pattern the same value in
// a record, whatever other records are indexed with it.
type Spec struct {
	Kind dataset.Kind
	Name Name
	// Gapped lets other items stand between those of a sequence pattern.
	Gapped bool
	// Levels is T, the number of levels of hierarchical labels in ASIF and
	// sim-ASIF: the vertex labels and T − 1 relabellings.
	Levels int
	// Rho and Threshold are ρ and t: sim-ASIF is exp(−ρ·cost) where that is
	// above t, and else 0.
	Rho, Threshold float64
	// Labels is what sim-ASIF charges for matching unequal vertex labels.
	Labels *Dissimilarity
	// Subdivide makes ASIF and sim-ASIF see edge labels, by turning each edge
	// into a vertex that matches only its own label.
	Subdivide bool
}

// Trained returns s with what depends on the training records: Subdivide where
// they have edge labels, and Labels where none were given. A model must keep both.
func (s Spec) Trained(training []dataset.Record) Spec {
	if !s.Relaxed() {
		return s
	}
	s.Subdivide = slices.ContainsFunc(training, func(r dataset.Record) bool {
		return slices.ContainsFunc(r.Graph.Edges, func(e dataset.Edge) bool { return e.Label != "" })
	})
	if s.Name == SimASIF && s.Labels == nil {
		s.Labels = Adjacency(training)
	}
	return s
}

// Binary reports whether every value is 0 or 1.
func (s Spec) Binary() bool { return s.Name == Presence || s.Name == ASIF }

// Relaxed reports whether the feature is ASIF or sim-ASIF, which can be
// positive in a record that does not contain the pattern.
func (s Spec) Relaxed() bool { return s.Name == ASIF || s.Name == SimASIF }

// Approximate reports whether the feature is an approximate count.
func (s Spec) Approximate() bool { return s.Name == Count || s.Name == LogCount }

// Exact reports whether the feature counts disjoint occurrences.
func (s Spec) Exact() bool { return s.Name == ExactCount || s.Name == ExactLogCount }

// OfCount returns the value of a count feature for n occurrences.
func (s Spec) OfCount(n int) float64 {
	if s.Name == LogCount || s.Name == ExactLogCount {
		return math.Log1p(float64(n))
	}
	return float64(n)
}

// presence returns the feature that is 1 where a record contains the pattern.
func (s Spec) presence() Spec {
	return Spec{Kind: s.Kind, Name: Presence, Gapped: s.Gapped}
}
