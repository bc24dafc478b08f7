package service

import (
	"context"
	"errors"
	"fmt"
	"time"

	"graphmetric/igml"
	"graphmetric/store"
)

// Evaluation is a plan of splits and how far it has come.
type Evaluation struct {
	store.Evaluation
	// Run sums up the Splits. Its Progress counts them: Step are finished, out of Steps.
	Run
	// Result combines the splits that have a result so far, and is nil before the first.
	Result *igml.Evaluation
}

// StartEvaluation queues a run for each split of the plan.
func (s *Service) StartEvaluation(ctx context.Context, datasetID int64, c igml.Config, plan igml.Plan) (Evaluation, error) {
	d, err := s.Records(ctx, datasetID)
	if err != nil {
		return Evaluation{}, err
	}
	if err := plan.ValidateFor(d, c); err != nil {
		return Evaluation{}, err
	}
	if plan.Splits() > s.queue.Limit() {
		return Evaluation{}, newError(CodeInvalid, "repeats", "repeats gives %d splits, and this server's queue holds %d", plan.Splits(), s.queue.Limit())
	}
	plan.Repeats = plan.Splits() / max(plan.Folds, 1) // a later release may have another default
	id, err := s.store.CreateEvaluation(ctx, s.queue, datasetID, c, plan)
	if err != nil {
		return Evaluation{}, missing(err, "dataset", datasetID)
	}
	return s.Evaluation(ctx, id)
}

// Evaluation returns one evaluation.
func (s *Service) Evaluation(ctx context.Context, id int64) (Evaluation, error) {
	stored, err := s.store.Evaluation(ctx, id)
	if err != nil {
		return Evaluation{}, missing(err, "evaluation", id)
	}
	e := Evaluation{Evaluation: stored, Run: sumUp(stored.Splits)}
	if e.Progress.Step == 0 {
		return e, nil
	}
	key := fmt.Sprint("evaluation ", id, " after ", e.Progress.Step)
	result, err := cached(ctx, s.cache, key, evaluationSize, func(ctx context.Context) (*igml.Evaluation, error) {
		results, err := s.store.SplitResults(ctx, id)
		combined := igml.Combine(stored.Plan, results)
		if e.Status.Finished() && len(results) < len(e.Splits) {
			combined.Warnings = append(combined.Warnings, fmt.Sprintf("only %d of the %d splits have a result", len(results), len(e.Splits)))
		}
		return combined, err
	})
	if err == nil && len(result.Runs) > 0 {
		e.Result = result
	}
	return e, err
}

// sumUp gives the splits one state. Once all are finished it is the worst of theirs.
func sumUp(splits []Run) Run {
	sum := Run{Status: Done, Progress: Progress{Steps: len(splits)}}
	for i, split := range splits {
		if !split.StartedAt.IsZero() && (sum.StartedAt.IsZero() || split.StartedAt.Before(sum.StartedAt)) {
			sum.StartedAt = split.StartedAt
		}
		if split.FinishedAt.After(sum.FinishedAt) {
			sum.FinishedAt = split.FinishedAt
		}
		if split.Status.Finished() {
			sum.Progress.Step++
		}
		if split.Status == Failed && sum.Status != Failed || split.Status == Stopped && sum.Status == Done {
			sum.Status, sum.Message = split.Status, fmt.Sprintf("split %d: %s", i+1, split.Message)
		}
	}
	if sum.Progress.Step < len(splits) {
		sum.Status, sum.FinishedAt = Running, time.Time{}
		if sum.StartedAt.IsZero() {
			sum.Status = Queued
		}
	}
	return sum
}

// Evaluations returns a page of a dataset's evaluations, or of all for the ID 0,
// newest first, and how many there are.
func (s *Service) Evaluations(ctx context.Context, datasetID int64, page Page) ([]Evaluation, int, error) {
	ids, total, err := s.store.EvaluationIDs(ctx, datasetID, bounded(page))
	if err != nil {
		return nil, 0, err
	}
	list := make([]Evaluation, 0, len(ids))
	for _, id := range ids {
		switch e, err := s.Evaluation(ctx, id); {
		case err == nil:
			list = append(list, e)
		case !errors.Is(err, store.ErrNotFound):
			return nil, 0, err
		}
	}
	return list, total, nil
}

// CancelEvaluation stops the unfinished splits. The finished ones keep their results.
func (s *Service) CancelEvaluation(ctx context.Context, id int64) (Evaluation, error) {
	if err := s.store.CancelEvaluation(ctx, id); err != nil {
		return Evaluation{}, missing(err, "evaluation", id)
	}
	return s.Evaluation(ctx, id)
}

// DeleteEvaluation removes an evaluation, and ends its runs.
func (s *Service) DeleteEvaluation(ctx context.Context, id int64) error {
	return missing(s.store.DeleteEvaluation(ctx, id), "evaluation", id)
}
