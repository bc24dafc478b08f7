package igml

import (
	"bufio"
	"encoding/json"
	"io"
	"maps"
	"slices"

	"graphmetric/igml/dataset"
)

// WriteJSON writes the model file: the step in use, with all that prediction
// needs. The same data, options and seed give the same bytes.
func (m *Model) WriteJSON(w io.Writer) error { return m.write(w, false) }

// WriteArchive writes the model file with the patterns and weights of every
// step, the training pairs, the limits and the timings, if the model holds them.
func (m *Model) WriteArchive(w io.Writer) error { return m.write(w, m.HasPath()) }

func (m *Model) write(w io.Writer, archive bool) error {
	f := m.file()
	values := m.Config.modelValues()
	if archive {
		m.addArchive(f)
		values = m.Config.allValues()
	}
	var err error
	if f.Config, err = marshalOptions(values); err != nil {
		return err
	}
	data, err := json.Marshal(f)
	if err != nil {
		return err
	}
	return writeOutline(w, data)
}

func (m *Model) file() *modelFile {
	f := &modelFile{
		fileHeader: fileHeader{modelFormat, ModelVersion},
		Kind:       m.Kind, Molecules: m.Molecules, Choices: m.Choices, Classes: m.Classes, Names: m.Names, Reading: m.Reading,
		LambdaMax: m.LambdaMax, Step: m.Step, Lambda: m.Lambda, ChosenStep: m.ChosenStep, K: m.K, Reach: m.reach,
		Scores: m.Scores, Warnings: orEmpty(m.Warnings), Stopped: m.Stopped, SVM: m.svmFile(), Tree: m.tree,
		Patterns:   make([]patternFile, len(m.Patterns)),
		Matching:   matchingFile{m.labels, m.spec.Subdivide, m.spec.Labels},
		Split:      dataset.Split{Train: m.Split.Train, Validation: orEmpty(m.Split.Validation), Test: orEmpty(m.Split.Test)},
		References: referencesFile{IDs: m.ids, Classes: pick(m.Classes, m.references.Class), Features: []columnFile{}},
	}
	for i, p := range m.Patterns {
		f.Patterns[i] = newPatternFile(p)
	}
	for _, step := range m.Path {
		step.TraversalSeconds, step.SolvingSeconds, step.Weights = 0, 0, nil
		f.Path = append(f.Path, step)
	}
	var groupOf []int // each pattern's index in Groups
	for i, w := range m.weights() {
		f.addColumn(w.Group, m.groups[w.Group])
		groupOf = append(groupOf, slices.Repeat([]int{i}, len(m.groups[w.Group].patterns))...)
	}
	if m.Full != nil {
		f.Full = &fullFile{Objective: m.Full.Objective, RelativeGap: m.Full.RelativeGap, Transform: [][]float64{}}
		for _, row := range m.Full.Transform {
			f.Full.Transform = append(f.Full.Transform, pick(row, groupOf))
		}
	}
	return f
}

func (f *modelFile) addColumn(id int, g *group) {
	f.References.Features = append(f.References.Features, columnFile{id, orEmpty(g.column.Rows), g.column.Values})
}

func (m *Model) addArchive(f *modelFile) {
	f.Path, f.Archive = m.Path, &archiveFile{Patterns: []patternFile{}}
	others := maps.Clone(m.groups)
	for _, w := range m.weights() {
		delete(others, w.Group)
	}
	for _, id := range slices.Sorted(maps.Keys(others)) {
		f.addColumn(id, others[id])
		for _, p := range others[id].patterns {
			f.Archive.Patterns = append(f.Archive.Patterns, newPatternFile(newPattern(p, id, 0)))
		}
	}
	for _, nb := range m.neighbors {
		f.Archive.Neighbors = append(f.Archive.Neighbors, orEmpty(slices.Concat(nb.Same, nb.Different)))
	}
}

// writeOutline writes compact JSON with a line for each entry of its two outer
// levels, such as each pattern. Indenting it all would give every number a line.
func writeOutline(w io.Writer, compact []byte) error {
	const levels, margin = 2, "\n    "
	out := bufio.NewWriter(w)
	depth, quoted, escaped := 0, false, false
	for i, b := range compact {
		if quoted {
			quoted, escaped = escaped || b != '"', !escaped && b == '\\'
			_ = out.WriteByte(b) // Flush reports the first error
			continue
		}
		opens := b == '{' || b == '['
		if b == '}' || b == ']' {
			if depth--; depth < levels && compact[i-1] != '{' && compact[i-1] != '[' {
				_, _ = out.WriteString(margin[:1+2*depth])
			}
		}
		_ = out.WriteByte(b)
		if quoted = b == '"'; opens {
			depth++
		}
		switch {
		case depth > levels:
		case b == ':':
			_ = out.WriteByte(' ')
		case b == ',' || opens && compact[i+1] != '}' && compact[i+1] != ']':
			_, _ = out.WriteString(margin[:1+2*depth])
		}
	}
	_ = out.WriteByte('\n')
	return out.Flush()
}
