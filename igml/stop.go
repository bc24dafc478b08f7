package igml

import (
	"context"
	"errors"
	"fmt"
	"time"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/learn"
)

// StopReason says why a fit ended early.
type StopReason string

// The reasons for stopping.
const (
	StopCanceled StopReason = "canceled"
	StopTime     StopReason = "time_limit"
	StopMemory   StopReason = "max_memory"
	// StopPrecision means that rounding errors kept a step from meeting the tolerance.
	StopPrecision StopReason = "tolerance"
)

// Stop says which limit a fit met and what to change.
type Stop struct {
	Reason  StopReason `json:"reason"`
	Message string     `json:"message"`
}

var errTimeLimit = errors.New("the time limit was reached")

// limited returns a context that ends at the time limit, counted from began.
func (c Config) limited(ctx context.Context, began time.Time) (context.Context, context.CancelFunc) {
	if c.TimeLimit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadlineCause(ctx, began.Add(c.TimeLimit), errTimeLimit)
}

// stopFor explains an error that is a limit or a cancel, and returns nil for any
// other. The words in when, such as "after 3 of 100 steps", go into the message.
func (c Config) stopFor(ctx context.Context, err error, when string) *Stop {
	switch {
	case errors.Is(err, errTimeLimit):
		return &Stop{StopTime, fmt.Sprintf("reached the time limit of %v %s: raise time_limit or lower max_size", c.TimeLimit, when)}
	case errors.Is(err, feature.ErrOverlaps):
		return &Stop{StopMemory, "met a pattern with too many overlapping occurrences to count exactly " + when + ": lower max_size or use feature count"}
	case errors.Is(err, learn.ErrMemory):
		return &Stop{StopMemory, fmt.Sprintf("reached the memory limit of %s %s: raise max_memory or lower max_size", formatBytes(c.MaxMemory), when)}
	case errors.Is(err, learn.ErrPrecision):
		return &Stop{StopPrecision, fmt.Sprintf("could not meet the tolerance of %g %s, because of rounding errors: raise tolerance", c.Tolerance, when)}
	case errors.Is(err, context.DeadlineExceeded):
		return &Stop{StopTime, "reached the caller's deadline " + when}
	case ctx.Err() != nil && (errors.Is(err, context.Cause(ctx)) || errors.Is(err, context.Canceled)):
		return &Stop{StopCanceled, "canceled " + when}
	}
	return nil
}

// stoppedEarly turns a limit or a cancel that left no result into an *Error, and passes other errors on.
func (c Config) stoppedEarly(ctx context.Context, err error, when string) error {
	var known *Error
	if stop := c.stopFor(ctx, err, when); stop != nil && !errors.As(err, &known) {
		return &Error{Code: CodeStopped, Message: stop.Message, cause: err}
	}
	return err
}

const beforeFirstStep = "before the first step was solved"

// graceTime is how long scoring may go on after a stop. It is granted twice:
// to the last step, and to the test records.
const graceTime = 450 * time.Millisecond

// withGrace returns a context that outlives ctx a little, so that a stopped fit
// is still scored. A long time limit gets a twentieth of its length.
func (c Config) withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	grace, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	release := context.AfterFunc(ctx, func() {
		wait := graceTime
		if errors.Is(context.Cause(ctx), errTimeLimit) {
			wait = max(wait, c.TimeLimit/20)
		}
		select {
		case <-time.After(wait):
			cancel(context.Cause(ctx))
		case <-grace.Done():
		}
	})
	return grace, func() {
		release()
		cancel(nil)
	}
}
