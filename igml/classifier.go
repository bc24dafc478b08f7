package igml

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/neighbor"
	"graphmetric/igml/internal/parallel"
	"graphmetric/igml/internal/svm"
)

// The values of the option classifier.
const (
	classifierKNN = "knn"
	classifierSVM = "svm"
)

// SVM is a support vector machine on the learned distance d, with the kernel
// exp(−Gamma·d). Like a full metric, it belongs to one step.
type SVM struct {
	// Cost is the penalty on training errors.
	Gamma, Cost float64
	// Support holds the dataset positions of the records that it rests on.
	Support []int

	// machine has coefficients for each of Support, and columns their features
	// for each of Model.Groups.
	machine svm.Machine
	columns []feature.Column
}

// classify returns each query's class, and the classes' shares.
func (s *SVM) classify(ctx context.Context, m *Model, queries neighbor.Vectors) (neighbor.Outcome, error) {
	rows := m.metric().Rows(neighbor.Vectors{Len: len(s.Support), Columns: s.columns}, queries)
	shares := make([][]float64, queries.Len)
	readers := make([]func(int) []float64, parallel.Threads(m.Config.Threads))
	err := parallel.For(ctx, m.Config.Threads, queries.Len, func(worker, query int) error {
		if readers[worker] == nil {
			readers[worker] = rows()
		}
		shares[query] = s.machine.Support(readers[worker](query))
		return nil
	})
	if err != nil {
		return neighbor.Outcome{}, err
	}
	return outcomeOf(shares), nil
}

// outcomeOf gives each record the class with the greatest share, or the first of several.
func outcomeOf(shares [][]float64) neighbor.Outcome {
	out := neighbor.Outcome{Class: make([]int, len(shares)), Shares: shares}
	for i, s := range shares {
		out.Class[i] = floats.MaxIdx(s)
	}
	return out
}

// svmFile is an SVM in the model file.
type svmFile struct {
	svm.Machine
	Support  []int        `json:"support"`
	Features []columnFile `json:"features"`
}

func (m *Model) svmFile() *svmFile {
	if m.SVM == nil {
		return nil
	}
	f := &svmFile{Machine: m.SVM.machine, Support: m.SVM.Support, Features: []columnFile{}}
	for i, column := range m.SVM.columns {
		f.Features = append(f.Features, columnFile{m.weights()[i].Group, orEmpty(column.Rows), column.Values})
	}
	return f
}

func (f *modelFile) readSVM(m *Model) error {
	s := f.SVM
	if s == nil {
		return nil
	}
	badRow := func(row []float64) bool {
		return len(row) != len(m.Classes) || max(slices.Max(row), -slices.Min(row)) > largestNumber
	}
	switch {
	case !positive(s.Gamma) || !positive(s.Cost):
		return fileError("svm", "must have a gamma and a cost above 0")
	case len(s.Support) == 0 || slices.Min(s.Support) < 0 || len(s.Coefficients) != len(s.Support):
		return fileError("svm.support", "must list positions from 0, with a row of coefficients for each")
	case badRow(s.Bias) || slices.ContainsFunc(s.Coefficients, badRow):
		return fileError("svm", "must have a number of at most %g in size for each class, in bias and in each row of coefficients", largestNumber)
	case !slices.EqualFunc(s.Features, m.weights(), func(c columnFile, w GroupWeight) bool {
		return c.Group == w.Group && validColumn(feature.Column{Rows: c.Rows, Values: c.Values}, len(s.Support))
	}):
		return fileError("svm.features", "must have a column over the support records for each group, in the order of patterns")
	}
	m.SVM = &SVM{Gamma: s.Gamma, Cost: s.Cost, Support: s.Support, machine: s.Machine}
	for _, c := range s.Features {
		m.SVM.columns = append(m.SVM.columns, feature.Column{Rows: c.Rows, Values: c.Values})
	}
	return nil
}
