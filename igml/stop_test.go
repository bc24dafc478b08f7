package igml

import (
	"bytes"
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"graphmetric/igml/dataset"
)

// atStep calls do once so many steps are solved.
func atStep(steps int, do func()) FitOption {
	return OnProgress(func(p Progress) {
		if p.Latest != nil && p.Step == steps {
			do()
		}
	})
}

func checkStopped(t *testing.T, d *dataset.Dataset, m *Model, reason StopReason, steps int, words string) {
	t.Helper()
	if m.Stopped == nil || m.Stopped.Reason != reason || !strings.Contains(m.Stopped.Message, words) || len(m.Path) != steps {
		t.Fatalf("stopped by %v after %d steps, want %s after %d", m.Stopped, len(m.Path), reason, steps)
	}
	if m.Scores.Test == nil || m.Scores.Baselines == nil || m.Path[steps-1].Validation == nil {
		t.Errorf("the stopped model has the scores %+v", m.Scores)
	}
	must(must(ReadModel(bytes.NewReader(written(t, m.WriteJSON))))(t).Predict(t.Context(), d))(t)
}

// These tests run on synctest's clock, which moves only while all goroutines wait.

func TestCancelKeepsTheSolvedSteps(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d := plantedGraphs(60, 6)
		ctx, cancel := context.WithCancelCause(t.Context())
		var last []byte
		m := must(Fit(ctx, d, quickConfig(t, "step=9 full=true"),
			atStep(4, func() { cancel(errors.New("shutting down")) }), OnCheckpoint(func(data []byte) { last = data })))(t)
		if !bytes.Contains(last, []byte(`{"step":3,`)) {
			t.Error("the last checkpoint lacks the last step")
		}
		checkStopped(t, d, m, StopCanceled, 4, "after 4 of 12 steps")
		if m.Step != 3 || m.Full != nil || len(m.Warnings) != 2 {
			t.Errorf("step %d, full %v, warnings %q", m.Step, m.Full, m.Warnings)
		}
	})
}

func TestTimeLimitSaysWhatToChange(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d := plantedGraphs(60, 6)
		m := must(Fit(t.Context(), d, quickConfig(t, "time_limit=1m"), atStep(5, func() { time.Sleep(61 * time.Second) })))(t)
		checkStopped(t, d, m, StopTime, 5, "raise time_limit")
	})
}

func TestStopBeforeAnyStepIsAnError(t *testing.T) {
	d := plantedGraphs(60, 6)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Fit(ctx, d, quickConfig(t, ""))
	wantError(t, err, CodeStopped, "canceled before the first step")
	if !errors.Is(err, context.Canceled) {
		t.Errorf("%v does not wrap its cause", err)
	}
	for options, want := range map[string]string{"time_limit=1ns": "time limit", "max_memory=1KiB": "memory limit of 1KiB"} {
		_, err = Fit(t.Context(), d, quickConfig(t, options))
		wantError(t, err, CodeStopped, want)
	}
}

func TestScoresThatAStopLeftOutComeLater(t *testing.T) {
	d := plantedGraphs(60, 6)
	m := must(Fit(t.Context(), d, quickConfig(t, "")))(t)
	want := *m.Scores.Test
	m = m.at(m.Step)
	m.Warnings = []string{untestedWarning}
	if m = must(m.AtStep(t.Context(), d, m.Step))(t); *m.Scores.Test != want || m.Tree() == nil || len(m.Warnings) != 0 {
		t.Errorf("test score %v, want %v; warnings %q", m.Scores.Test, want, m.Warnings)
	}
}

func TestResumeGoesOnFromACheckpoint(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, c := smallExample(dataset.Graphs, 80), quickConfig(t, "tolerance=1e-9")
		var saved [][]byte
		whole := must(Fit(t.Context(), d, c, atStep(7, func() { time.Sleep(time.Second) }), OnCheckpoint(func(data []byte) { saved = append(saved, data) })))(t)
		if len(saved) != 1 {
			t.Fatalf("%d checkpoints in one second", len(saved))
		}
		// Marking the stored steps shows whether they were taken over or solved again.
		marked := bytes.ReplaceAll(saved[0], []byte(`"visited":`), []byte(`"visited":9999999`))
		taken := func(m *Model) int {
			return len(slices.DeleteFunc(slices.Clone(m.Path), func(s PathStep) bool { return s.Visited < 9999999 }))
		}

		reported := 0
		c.Threads = 1
		resumed := must(Fit(t.Context(), d, c, Resume(marked), OnProgress(func(p Progress) {
			if p.Latest != nil {
				reported++
			}
		})))(t)
		if taken(resumed) != 7 || reported != 12 || resumed.Step != whole.Step || *resumed.Scores.Test != *whole.Scores.Test || len(resumed.groups) != len(whole.groups) {
			t.Errorf("took %d steps, reported %d, chose step %d for %d", taken(resumed), reported, resumed.Step, whole.Step)
		}
		for i, step := range whole.Path {
			if math.Abs(resumed.Path[i].Objective/step.Objective-1) > 2e-9 {
				t.Errorf("step %d has the objective %v, want %v", i, resumed.Path[i].Objective, step.Objective)
			}
		}

		if n := taken(must(Fit(t.Context(), d, c, Resume(marked[:len(marked)/2])))(t)); n != 0 {
			t.Errorf("took %d steps from half a checkpoint", n)
		}
		c.Eta = 2
		if n := taken(must(Fit(t.Context(), d, c, Resume(marked)))(t)); n != 0 {
			t.Errorf("took %d steps from another fit's checkpoint", n)
		}
	})
}
