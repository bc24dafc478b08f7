package igml

import "time"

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
	// Latest is the step just solved, and nil in other reports. After a Resume
	// the stored steps are reported again. Its groups are numbered in order of
	// entry, not as in the finished model.
	Latest *PathStep
	// Trial describes the settings being tried by PresetBest. Each trial starts a new path.
	Trial string
	// Split counts an evaluation's splits from 0, out of Splits, which is 0 outside one.
	Split, Splits int
	Elapsed       time.Duration
}

// FitOption attaches an observer or a checkpoint to a fit.
type FitOption func(*hooks)

// OnProgress has report called at each phase and step. The fit waits for it.
func OnProgress(report func(Progress)) FitOption { return func(h *hooks) { h.progress = report } }

// OnCheckpoint has save called with data for Resume, at most once a second and
// once more on a cancel. The fit waits for it.
func OnCheckpoint(save func(data []byte)) FitOption { return func(h *hooks) { h.checkpoint = save } }

// Resume continues from a checkpoint. One that is damaged or of another fit is ignored.
func Resume(data []byte) FitOption { return func(h *hooks) { h.resume = data } }

// hooks is what the caller of a fit attaches to it.
type hooks struct {
	began         time.Time
	progress      func(Progress)
	checkpoint    func([]byte)
	resume        []byte
	trial         string
	split, splits int
	// enough, if set, may end the path after a step without that counting as a stop.
	enough func(*Model) bool
}

func newHooks(opts []FitOption) hooks {
	h := hooks{began: time.Now()}
	for _, opt := range opts {
		opt(&h)
	}
	return h
}

func (h hooks) report(p Progress) {
	if h.progress != nil {
		p.Trial, p.Split, p.Splits, p.Elapsed = h.trial, h.split, h.splits, time.Since(h.began)
		h.progress(p)
	}
}
