package igml

// This file holds the signatures whose bodies are still to land.

import (
	"context"
	"errors"
	"io"
	"time"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/loss"
)

var errPending = errors.New("igml: not built yet")

// StopReason says why a fit ended early.
type StopReason string

// The reasons for stopping.
const (
	StopCanceled StopReason = "canceled"
	StopTime     StopReason = "time_limit"
	StopMemory   StopReason = "max_memory"
)

// Stop says which limit a fit met and what to change.
type Stop struct {
	Reason  StopReason `json:"reason"`
	Message string     `json:"message"`
}

// Phase is a stage of a fit.
type Phase string

// The phases of a fit, in order.
const (
	PhaseNeighbors Phase = "neighbors"
	PhasePath      Phase = "path"
	PhaseFull      Phase = "full"
	PhaseScoring   Phase = "scoring"
)

// Progress is a report from a running fit.
type Progress struct {
	Phase Phase
	// Step counts the steps solved so far, out of Steps.
	Step, Steps int
	// Latest is the step just solved, and nil in other reports. After a Resume the
	// stored steps are reported again. Its groups are numbered in order of entry.
	Latest *PathStep
	// Trial describes the settings being tried by PresetBest. Each trial starts a new path.
	Trial   string
	Elapsed time.Duration
}

// FitOption attaches an observer or a checkpoint to a fit.
type FitOption func(*hooks)

type hooks struct {
	progress   func(Progress)
	checkpoint func([]byte)
	resume     []byte
}

// OnProgress has report called at each phase and step, from Fit's goroutine.
func OnProgress(report func(Progress)) FitOption { return func(h *hooks) { h.progress = report } }

// OnCheckpoint has save called, at most once a second, with data for Resume.
func OnCheckpoint(save func(data []byte)) FitOption { return func(h *hooks) { h.checkpoint = save } }

// Resume continues from a checkpoint. One that is damaged or of another fit is ignored.
func Resume(data []byte) FitOption { return func(h *hooks) { h.resume = data } }

// Fit learns a metric. A limit or a cancel gives a usable Model with Stopped set,
// or an *Error with CodeStopped if not even step 0 was solved.
func Fit(ctx context.Context, d *dataset.Dataset, c Config, opts ...FitOption) (*Model, error) {
	return fitSplit(ctx, d, c, d.Split(c.Split, c.Seed), newHooks(opts))
}

func newHooks(opts []FitOption) hooks { return hooks{} }

// fitSplit is Fit on a given split: it applies the time limit, then prepare, start, baselines, train and test.
func fitSplit(ctx context.Context, d *dataset.Dataset, c Config, split dataset.Split, h hooks) (*Model, error) {
	return nil, errPending
}

// task is one fit: options, and the records of each part as those options see them.
type task struct {
	config Config
	split  dataset.Split
}

// start is the pairs that a path learns from, by training row.
type start struct {
	neighbors []loss.Neighbors
}

func prepare(d *dataset.Dataset, c Config, split dataset.Split) (*task, error) { return nil, errPending }

// start chooses the starting kernel on validation and finds each training record's neighbours.
func (t *task) start(ctx context.Context) (*start, error) { return nil, errPending }

// startFrom finds the neighbours under a model that was trained on the same split.
func (t *task) startFrom(ctx context.Context, m *Model) (*start, error) { return nil, errPending }

// baselines scores the classifiers that learn no metric on the test records (nil without any).
func (t *task) baselines(ctx context.Context) (*Baselines, error) { return nil, errPending }

// train solves the path, picks step and k on validation, and learns the full metric if asked. It reads no test record.
func (t *task) train(ctx context.Context, s *start, h hooks) (*Model, error) { return nil, errPending }

// choose returns the model at another step, or with the full metric, scored on validation only.
func (t *task) choose(ctx context.Context, m *Model, step int, full bool) (*Model, error) {
	return nil, errPending
}

// test fills in m's test score, confusion and tree. It takes a moment even if ctx has ended.
func (t *task) test(ctx context.Context, m *Model) error { return errPending }

// Groups returns the groups of the step in use, heaviest first.
func (m *Model) Groups() []Group { return nil }

// HasPath reports whether the model holds the weights of every step, which AtStep and WithFull need.
// It is false for a model read from what WriteJSON wrote.
func (m *Model) HasPath() bool { return false }

// AtStep returns the model at another step of its path, without training and without a full metric.
// d is the dataset it was fitted on, or nil to go without test scores.
func (m *Model) AtStep(ctx context.Context, d *dataset.Dataset, step int) (*Model, error) {
	return nil, errPending
}

// WithFull returns the model with the full metric learned at its step. d is the dataset it was fitted on.
func (m *Model) WithFull(ctx context.Context, d *dataset.Dataset) (*Model, error) {
	return nil, errPending
}

// Tree is a decision tree over the smallest member of each group.
type Tree struct {
	// Nodes starts with the root.
	Nodes []TreeNode `json:"nodes"`
	Test  *Score     `json:"test,omitempty"`
}

// TreeNode is a question or, where Leaf reports so, an answer.
type TreeNode struct {
	// Class is the commonest among the node's training records, which Counts gives for each of Model.Classes.
	Class  string `json:"class"`
	Counts []int  `json:"counts"`
	// A record goes to node Yes if its feature of Group is above Threshold, and otherwise to node No.
	Group     int     `json:"group"`
	Threshold float64 `json:"threshold"`
	Yes       int     `json:"yes"`
	No        int     `json:"no"`
	// Has and Lacks word the two answers to stand before the pattern: "has" and "lacks", or "has at least 3 of" and "has fewer than 3 of".
	Has   string `json:"has,omitempty"`
	Lacks string `json:"lacks,omitempty"`
}

// Leaf reports whether the node asks no question.
func (n TreeNode) Leaf() bool { return n.Yes == 0 }

// Rule is the way to one leaf: Correct of the Total training records that meet all Conditions are of Class.
type Rule struct {
	Conditions     []Condition
	Class          string
	Correct, Total int
}

// Condition is one answer on the way to a leaf. Words stands before the pattern, such as "lacks".
type Condition struct {
	Group int
	Has   bool
	Words string
}

// Rules returns a rule for each leaf, those that cover the most records first.
func (t *Tree) Rules() []Rule { return nil }

// Tree returns the decision tree of the step in use, or nil if a stopped fit had no time for it.
func (m *Model) Tree() *Tree { return nil }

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
	// Warning puts Far and Unseen in words, and is empty where neither applies.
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
	// Strength ranks the evidence of one prediction.
	Strength float64 `json:"strength"`
}

// Predict classifies each record of d by the vote of its nearest training records.
func (m *Model) Predict(ctx context.Context, d *dataset.Dataset) ([]Prediction, error) {
	return nil, errPending
}

// Transform returns the Vector of each record of d. For many records and patterns, Features takes less memory.
func (m *Model) Transform(ctx context.Context, d *dataset.Dataset) ([][]float64, error) {
	return nil, errPending
}

// Features holds the feature of every pattern of a model in every record of a dataset, without the zeros.
// It is safe for concurrent use, and worth keeping: finding the patterns is the slow part.
type Features struct{}

// Features finds the model's patterns in the records of d.
func (m *Model) Features(ctx context.Context, d *dataset.Dataset) (*Features, error) {
	return nil, errPending
}

// Len is the number of records.
func (f *Features) Len() int { return 0 }

// Dimensions is the length of a Vector: the number of patterns, or of rows of the full metric's transform.
func (f *Features) Dimensions() int { return 0 }

// Values returns φ of record i for each of Model.Patterns.
func (f *Features) Values(i int) []float64 { return nil }

// Vector returns record i in the learned space, where the metric is the squared Euclidean distance.
func (f *Features) Vector(i int) []float64 { return nil }

// Compact is Vector with equal coordinates merged: much shorter, with the same distances within this dataset.
func (f *Features) Compact(i int) []float64 { return nil }

// Containing returns the positions of the records in which the pattern-th of Model.Patterns has a non-zero feature.
func (f *Features) Containing(pattern int) []int { return nil }

// Present returns, for each group that record i has a member of, the index in Model.Patterns of the first such member. Heaviest group first.
func (f *Features) Present(i int) []int { return nil }

// Distance returns the learned distance between records i and j.
func (f *Features) Distance(i, j int) float64 { return 0 }

// Distances returns the distance from record i to every record.
func (f *Features) Distances(i int) []float64 { return nil }

// Nearest returns the k other records nearest to record i, nearest first.
func (f *Features) Nearest(i, k int) []Neighbor { return nil }

// Contribution is what one group adds to a distance. Under a full metric it can be negative.
type Contribution struct {
	Group int
	// Pattern is the index in Model.Patterns of the first member that differs, and A and B are its features in the two records.
	Pattern  int
	A, B     float64
	Distance float64
}

// Explain breaks Distance(i, j) down by group, largest part first.
func (f *Features) Explain(i, j int) []Contribution { return nil }

// Match is where a pattern sits in a record: positions of the record's vertices or items, and of the ends of its edges.
type Match struct {
	Vertices []int
	Edges    [][2]int
}

// Locate returns one match of p in r, or nil where there is none.
func (m *Model) Locate(ctx context.Context, p Pattern, r dataset.Record) (*Match, error) {
	return nil, errPending
}

// ModelVersion is the version of the model file that this release writes.
const ModelVersion = 1

// ModelSchema is the JSON Schema of the model file.
var ModelSchema string

// WriteJSON writes the model file: the step in use, with all that prediction needs.
func (m *Model) WriteJSON(w io.Writer) error { return errPending }

// WriteArchive writes the model file with the patterns and weights of every step.
func (m *Model) WriteArchive(w io.Writer) error { return errPending }

// ReadModel reads and checks what WriteJSON or WriteArchive wrote.
func ReadModel(r io.Reader) (*Model, error) { return nil, errPending }
