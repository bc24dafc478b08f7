package igml

import (
	_ "embed" // for the schema
	"encoding/json"
	"errors"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
)

// ModelVersion is the version of the model file that this release writes.
const ModelVersion = 1

const modelFormat = "igml-model"

// ModelSchema is the JSON Schema of the model file.
//
//go:embed model.schema.json
var ModelSchema string

// fileHeader is what every version of the model file starts with.
type fileHeader struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// modelFile is the model file, which ModelSchema describes.
type modelFile struct {
	fileHeader
	Kind       dataset.Kind      `json:"kind"`
	Molecules  bool              `json:"molecules"`
	Config     json.RawMessage   `json:"config"`
	Choices    []string          `json:"choices,omitempty"`
	Classes    []string          `json:"classes"`
	Names      dataset.Names     `json:"names"`
	Reading    map[string]string `json:"reading,omitempty"`
	LambdaMax  float64           `json:"lambda_max"`
	Step       int               `json:"step"`
	Lambda     float64           `json:"lambda"`
	ChosenStep int               `json:"chosen_step"`
	K          int               `json:"k"`
	Reach      float64           `json:"reach"`
	Scores     Scores            `json:"scores"`
	Warnings   []string          `json:"warnings"`
	Stopped    *Stop             `json:"stopped,omitempty"`
	Patterns   []patternFile     `json:"patterns"`
	Path       []PathStep        `json:"path"`
	Full       *fullFile         `json:"full,omitempty"`
	SVM        *svmFile          `json:"svm,omitempty"`
	Tree       *Tree             `json:"tree,omitempty"`
	Matching   matchingFile      `json:"matching"`
	Split      dataset.Split     `json:"split"`
	References referencesFile    `json:"references"`
	Archive    *archiveFile      `json:"archive,omitempty"`
}

type patternFile struct {
	Weight   float64    `json:"weight"`
	Group    int        `json:"group"`
	Vertices []string   `json:"vertices,omitzero"`
	Edges    []edgeFile `json:"edges,omitzero"`
	Items    []string   `json:"items,omitzero"`
	Position int        `json:"position,omitzero"`
	SMARTS   string     `json:"smarts,omitzero"`
}

func newPatternFile(p Pattern) patternFile {
	f := patternFile{Weight: p.Weight, Group: p.Group, Position: p.Position, SMARTS: p.SMARTS}
	if len(p.Items) > 0 {
		f.Items = p.Items
		return f
	}
	f.Vertices, f.Edges = p.Vertices, make([]edgeFile, len(p.Edges))
	for i, e := range p.Edges {
		f.Edges[i] = edgeFile(e)
	}
	return f
}

func (f patternFile) pattern() Pattern {
	p := Pattern{Weight: f.Weight, Group: f.Group, Vertices: f.Vertices, Items: f.Items, Position: f.Position}
	for _, e := range f.Edges {
		p.Edges = append(p.Edges, dataset.Edge(e))
	}
	return p
}

// MarshalJSON writes a pattern as the model file does.
func (p Pattern) MarshalJSON() ([]byte, error) { return json.Marshal(newPatternFile(p)) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (p *Pattern) UnmarshalJSON(data []byte) error {
	var f patternFile
	if err := json.Unmarshal(data, &f); err != nil {
		return err
	}
	*p = f.pattern()
	p.SMARTS = f.SMARTS
	return nil
}

// edgeFile is written as [u, v, "label"].
type edgeFile dataset.Edge

func (e edgeFile) MarshalJSON() ([]byte, error) { return json.Marshal([]any{e.U, e.V, e.Label}) }

func (e *edgeFile) UnmarshalJSON(data []byte) error {
	fields := []any{&e.U, &e.V, &e.Label}
	if json.Unmarshal(data, &fields) != nil || len(fields) != 3 || fields[0] == nil || fields[1] == nil || fields[2] == nil {
		return errors.New(`an edge in patterns is not of the form [0, 1, "label"]`)
	}
	return nil
}

// fullFile is Full with a column for each pattern.
type fullFile struct {
	Objective   float64     `json:"objective"`
	RelativeGap float64     `json:"relative_gap"`
	Transform   [][]float64 `json:"transform"`
}

// matchingFile is what matching takes from the training records.
type matchingFile struct {
	vocabulary
	Subdivide     bool                   `json:"subdivide,omitempty"`
	Dissimilarity *feature.Dissimilarity `json:"dissimilarity,omitempty"`
}

// referencesFile holds the training records, in the order of the split.
type referencesFile struct {
	IDs      []string     `json:"ids"`
	Classes  []string     `json:"classes"`
	Features []columnFile `json:"features"`
}

type columnFile struct {
	Group  int       `json:"group"`
	Rows   []int32   `json:"rows"`
	Values []float64 `json:"values,omitempty"`
}

// archiveFile is what other steps need, beside the weights in the path.
type archiveFile struct {
	// Patterns holds those that have a weight only at other steps.
	Patterns []patternFile `json:"patterns"`
	// Neighbors lists the rows that each training row was compared with.
	Neighbors [][]int32 `json:"neighbors"`
}
