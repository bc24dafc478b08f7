package service

import (
	"graphmetric/igml"
	"graphmetric/igml/dataset"
)

// Estimates of the memory that cached values hold, in bytes.
const (
	recordBytes  = 128
	labelBytes   = 16
	edgeBytes    = 32
	featureBytes = 16
	// smallBytes is a generous guess for a value without large lists.
	smallBytes = 64 << 10
)

func datasetSize(d *dataset.Dataset) int64 {
	size := smallBytes
	for _, r := range d.Records {
		size += recordSize(r)
	}
	return int64(size)
}

func recordSize(r dataset.Record) int {
	return recordBytes + labelBytes*r.Size() + edgeBytes*len(r.Graph.Edges)
}

// modelSize counts the patterns and features of the step in use twice, to stand for those of the other steps.
func modelSize(m *igml.Model) int64 {
	size := smallBytes + recordBytes*len(m.Split.Train)
	for _, p := range m.Patterns {
		size += 2 * recordSize(p.Record())
	}
	for _, step := range m.Path {
		size += 2 * featureBytes * len(step.Weights)
	}
	for _, g := range m.Groups() {
		for _, count := range g.Counts {
			size += 2 * featureBytes * count
		}
	}
	if m.Full != nil {
		for _, row := range m.Full.Transform {
			size += 8 * len(row)
		}
	}
	return int64(size)
}

// featuresSize takes each group's first member for all of them, and adds a full metric's dense vectors.
func featuresSize(m *igml.Model, f *igml.Features) int64 {
	size, first := smallBytes+recordBytes*f.Len(), 0
	for _, g := range m.Groups() {
		size += 2 * featureBytes * len(f.Containing(first))
		first += len(g.Members)
	}
	if m.Full != nil {
		size += 8 * f.Len() * f.Dimensions()
	}
	return int64(size)
}

func evaluationSize(e *igml.Evaluation) int64 {
	const runBytes = 2 << 10
	return smallBytes + runBytes*int64(len(e.Runs))
}
