package igml

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/loss"
	"graphmetric/igml/internal/neighbor"
)

// ReadModel reads what WriteJSON or WriteArchive wrote, in this or an earlier
// release. It checks all of it, so the file may come from anyone, but it sets no
// limit on its size. A fault is an *Error with CodeModelFile or CodeNewerVersion.
func ReadModel(r io.Reader) (*Model, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	f, err := decodeModelFile(bytes.TrimPrefix(data, []byte("\uFEFF")))
	if err != nil {
		return nil, err
	}
	m := &Model{
		Kind: f.Kind, Molecules: f.Molecules, Names: f.Names, Reading: f.Reading, Choices: f.Choices, Classes: f.Classes, Split: f.Split,
		LambdaMax: f.LambdaMax, Step: f.Step, Lambda: f.Lambda, ChosenStep: f.ChosenStep, K: f.K, Path: f.Path,
		Scores: f.Scores, Warnings: orEmpty(f.Warnings), Stopped: f.Stopped,
		labels: f.Matching.vocabulary, ids: f.References.IDs, reach: f.Reach, tree: f.Tree, groups: map[int]*group{},
	}
	// Each stage relies on those before it.
	for _, stage := range []func(*Model) error{
		f.readOptions, f.readReferences, f.checkPath, f.readGroups, f.readWeights, f.readPairs, f.readFull, f.readSVM, f.checkScores, f.checkTree,
	} {
		if err := stage(m); err != nil {
			return nil, err
		}
	}
	m.listPatterns()
	return m, nil
}

func fileError(field, format string, args ...any) *Error {
	return &Error{Code: CodeModelFile, Field: field, Message: "damaged model file: " + field + " " + fmt.Sprintf(format, args...)}
}

func decodeModelFile(data []byte) (*modelFile, error) {
	var header fileHeader
	var syntax *json.SyntaxError
	err := json.Unmarshal(data, &header)
	switch {
	case errors.As(err, &syntax):
		line := 1 + bytes.Count(data[:syntax.Offset], []byte("\n"))
		return nil, &Error{Code: CodeModelFile, Message: fmt.Sprintf("not a model file, or only part of one: its JSON breaks at line %d (%v)", line, err)}
	case header.Format != modelFormat:
		return nil, &Error{Code: CodeModelFile, Field: "format", Message: fmt.Sprintf("not a model file: its format is not %q", modelFormat)}
	case header.Version > ModelVersion:
		return nil, &Error{Code: CodeNewerVersion, Field: "version",
			Message: fmt.Sprintf("the model file is of version %d, and this release reads up to version %d: use a newer graphmetric", header.Version, ModelVersion)}
	case header.Version < 1:
		return nil, fileError("version", "must be a whole number from 1")
	}
	var f modelFile
	var mistyped *json.UnmarshalTypeError
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	switch err := decoder.Decode(&f); {
	case errors.As(err, &mistyped):
		return nil, fileError(mistyped.Field, "cannot hold a JSON %.40s", mistyped.Value)
	case err != nil:
		return nil, &Error{Code: CodeModelFile, Message: fmt.Sprintf("damaged model file: %.200s", strings.TrimPrefix(err.Error(), "json: "))}
	}
	return &f, nil
}

func (f *modelFile) readOptions(m *Model) error {
	if err := checkKindOfData(f.Kind, f.Molecules); err != nil {
		return err
	}
	err := m.Config.UnmarshalJSON(f.Config)
	if err == nil {
		err = m.Config.checkKind(f.Kind)
	}
	if err != nil {
		return fileError("config", "is not valid: %v", err)
	}
	m.spec = m.Config.spec(f.Kind)
	m.spec.Subdivide, m.spec.Labels = f.Matching.Subdivide, f.Matching.Dissimilarity
	switch {
	case m.labels.Labels == nil || m.labels.EdgeLabels == nil || !slices.IsSorted(m.labels.Labels) || !slices.IsSorted(m.labels.EdgeLabels):
		return fileError("matching", "must list labels and edge_labels, sorted by bytes")
	case m.spec.Subdivide && !m.spec.Relaxed():
		return fileError("matching.subdivide", "belongs only to asif and sim-asif")
	case (m.spec.Labels != nil) != (m.spec.Name == feature.SimASIF):
		return fileError("matching.dissimilarity", "must be there for sim-asif, and for no other feature")
	case m.spec.Labels != nil:
		if err := m.spec.Labels.Check(); err != nil {
			return fileError("matching.dissimilarity", "is not valid: %v", err)
		}
	}
	return nil
}

func (f *modelFile) readReferences(m *Model) error {
	index := indexOf(f.Classes)
	if len(index) < 2 || len(index) != len(f.Classes) || slices.Contains(f.Classes, "") {
		return fileError("classes", "must list at least two, each once")
	}
	if n := len(f.Split.Train); len(f.References.IDs) != n || len(f.References.Classes) != n {
		return fileError("references", "must have an id and a class for each of the %d records of split.train", n)
	}
	m.references, m.ClassSizes = neighbor.References{Classes: len(index)}, make([]int, len(index))
	for _, name := range f.References.Classes {
		class, ok := index[name]
		if !ok {
			return fileError("references.classes", "has %.40q, which is not among classes", name)
		}
		m.references.Class = append(m.references.Class, class)
		m.ClassSizes[class]++
	}
	if class := slices.Index(m.ClassSizes, 0); class >= 0 {
		return fileError("classes", "has %.40q, which no reference record is of", f.Classes[class])
	}
	positions := slices.Concat(f.Split.Train, f.Split.Validation, f.Split.Test)
	if slices.Min(positions) < 0 || len(indexOf(positions)) != len(positions) {
		return fileError("split", "must list positions from 0, each once")
	}
	return nil
}

// readGroups joins the patterns of each group to its training column.
func (f *modelFile) readGroups(m *Model) error {
	for i, c := range f.References.Features {
		column := feature.Column{Rows: c.Rows, Values: c.Values}
		if c.Group < 0 || m.groups[c.Group] != nil || !validColumn(column, len(m.ids)) {
			return fileError(fmt.Sprintf("references.features[%d]", i), "must have a group of its own, ascending rows below %d, and no values or a positive one for each row", len(m.ids))
		}
		m.groups[c.Group] = &group{column: column}
	}
	if f.Patterns == nil {
		return fileError("patterns", "is missing")
	}
	if err := m.readPatterns("patterns", f.Patterns); err != nil {
		return err
	}
	if f.Archive != nil {
		if err := m.readPatterns("archive.patterns", f.Archive.Patterns); err != nil {
			return err
		}
	}
	for _, c := range f.References.Features {
		if len(m.groups[c.Group].patterns) == 0 {
			return fileError("references.features", "has group %d, which no pattern is in", c.Group)
		}
	}
	return nil
}

func (m *Model) readPatterns(field string, patterns []patternFile) error {
	for i, f := range patterns {
		p, g := f.pattern(), m.groups[f.Group]
		err := checkPattern(m.Kind, p)
		switch {
		case err != nil:
		case p.Record().Size() > m.Config.MaxSize:
			err = errors.New("it is larger than max_size")
		case (p.Position > 0) != m.Config.Positional:
			err = errors.New("it must have a position if, and only if, the model is positional")
		case m.spec.Relaxed() && len(p.Edges) == 0:
			err = errors.New("patterns of asif and sim-asif have an edge")
		case g == nil:
			err = fmt.Errorf("its group %d is not in references.features", f.Group)
		case len(g.patterns) > 0 && (i == 0 || patterns[i-1].Group != f.Group || patterns[i-1].Weight != f.Weight):
			err = errors.New("the members of a group must stand together and have one weight")
		}
		if err != nil {
			return fileError(fmt.Sprintf("%s[%d]", field, i), "is not valid: %v", err)
		}
		g.patterns = append(g.patterns, p.shape())
	}
	return nil
}

// readWeights checks the weights of each step, or takes those of the one step from its patterns.
func (f *modelFile) readWeights(m *Model) error {
	var own []GroupWeight
	for i, p := range f.Patterns {
		if !positive(p.Weight) {
			return fileError(fmt.Sprintf("patterns[%d].weight", i), "must be above 0 and at most %g", largestNumber)
		}
		if i == 0 || p.Group != f.Patterns[i-1].Group {
			own = append(own, GroupWeight{Group: p.Group, Weight: p.Weight * float64(len(m.groups[p.Group].patterns)), Each: p.Weight})
		}
	}
	if f.Archive == nil {
		if slices.ContainsFunc(m.Path, func(step PathStep) bool { return step.Weights != nil }) {
			return fileError("path", "has weights, which belong only to an archive")
		}
		m.Path[m.Step].Weights = own
	}
	if !slices.Equal(own, m.weights()) {
		return fileError(fmt.Sprintf("path[%d].weights", m.Step), "disagrees with patterns")
	}
	for i, step := range m.Path {
		if (f.Archive != nil || i == m.Step) && !m.validWeights(step) {
			return fileError(fmt.Sprintf("path[%d]", i), "must give known groups a positive weight each, and count them and their patterns")
		}
	}
	return nil
}

func (f *modelFile) readPairs(m *Model) error {
	if f.Archive == nil {
		return nil
	}
	class := m.references.Class
	if len(f.Archive.Neighbors) != len(class) {
		return fileError("archive.neighbors", "must have a list for each of the %d reference records", len(class))
	}
	m.neighbors = make([]loss.Neighbors, len(class))
	for i, rows := range f.Archive.Neighbors {
		for _, j := range rows {
			switch nb := &m.neighbors[i]; {
			case j < 0 || int(j) >= len(class) || int(j) == i:
				return fileError(fmt.Sprintf("archive.neighbors[%d]", i), "has %d, which is no other reference record", j)
			case class[i] == class[j]:
				nb.Same = append(nb.Same, j)
			default:
				nb.Different = append(nb.Different, j)
			}
		}
	}
	return nil
}

func (f *modelFile) readFull(m *Model) error {
	if f.Full == nil {
		return nil
	}
	if f.Full.Transform == nil || len(f.Full.Transform) > len(m.weights()) {
		return fileError("full.transform", "must be a list of at most %d rows, one for each group", len(m.weights()))
	}
	m.Full = &Full{Objective: f.Full.Objective, RelativeGap: f.Full.RelativeGap, Transform: make([][]float64, len(f.Full.Transform))}
	for r, row := range f.Full.Transform {
		field := fmt.Sprintf("full.transform[%d]", r)
		if len(row) != len(f.Patterns) {
			return fileError(field, "must have an entry for each of the %d patterns", len(f.Patterns))
		}
		for _, g := range m.activeGroups() {
			members := row[:len(g.patterns)]
			if slices.Min(members) != slices.Max(members) || !bounded(members[0], -largestNumber, largestNumber) {
				return fileError(field, "must give the members of a group one entry, of at most %g in size", largestNumber)
			}
			m.Full.Transform[r], row = append(m.Full.Transform[r], members[0]), row[len(members):]
		}
	}
	return nil
}
