package export

import (
	"fmt"
	"io"
	"iter"
	"strings"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

// Outcome is the result for one input record: its prediction, or why it has none.
type Outcome struct {
	igml.Prediction
	// Class is the class that the input gave the record, if any.
	Class string `json:"class,omitempty"`
	// Error is set where the record could not be read. Predicted is then empty.
	Error string `json:"error,omitempty"`
	// Record is the position in the dataset that was read, or -1 beside Error.
	Record int `json:"-"`
}

// Outcomes puts the predictions for d and the skipped records in the order of the input.
func Outcomes(d *dataset.Dataset, skipped []format.Skip, predictions []igml.Prediction) []Outcome {
	outcomes := make([]Outcome, 0, len(predictions)+len(skipped))
	for record, skip := range inputOrder(len(predictions), skipped) {
		if skip == nil {
			outcomes = append(outcomes, Outcome{Prediction: predictions[record], Class: d.Records[record].Class, Record: record})
			continue
		}
		none := igml.Prediction{
			ID: skip.ID, Votes: map[string]float64{}, Neighbors: []igml.Neighbor{}, Evidence: []igml.Evidence{}, Unseen: []string{},
		}
		outcomes = append(outcomes, Outcome{Prediction: none, Error: SkipText(*skip), Record: record})
	}
	return outcomes
}

// inputOrder yields each input record: its position among the n that were read, or -1 and why it was skipped.
func inputOrder(n int, skipped []format.Skip) iter.Seq2[int, *format.Skip] {
	return func(yield func(int, *format.Skip) bool) {
		for read, s, more := 0, 0, true; more && read+s < n+len(skipped); {
			if s < len(skipped) && (read == n || skipped[s].Position <= read+s) {
				more = yield(-1, &skipped[s])
				s++
			} else {
				more = yield(read, nil)
				read++
			}
		}
	}
}

// SkipText says where a skipped record is and why it was skipped.
func SkipText(skip format.Skip) string {
	return (&format.Error{File: skip.File, Line: skip.Line, Message: skip.Reason}).Error()
}

// Predictions writes a row for each outcome, with a column for each class's share of the vote.
func Predictions(w io.Writer, m *igml.Model, outcomes []Outcome) error {
	header := []string{"id", "predicted", "confidence"}
	for _, class := range m.Classes {
		header = append(header, "vote_"+class)
	}
	header = append(header, "class", "neighbors", "evidence", "warning", "error")
	width := len(header)

	return writeTable(w, header, len(outcomes), func(i int, cells []string) []string {
		o := outcomes[i]
		if o.Error != "" {
			return failedRow(cells, o.ID, width, o.Error)
		}
		cells = append(cells, o.ID, o.Predicted, number(o.Confidence))
		for _, class := range m.Classes {
			cells = append(cells, number(o.Votes[class]))
		}
		return append(cells, o.Class, neighborList(o.Neighbors), evidenceList(o.Evidence), o.Warning, "")
	})
}

// failedRow has an id, then empty cells, then the reason.
func failedRow(cells []string, id string, width int, reason string) []string {
	cells = append(cells, id)
	cells = append(cells, make([]string, width-2)...)
	return append(cells, reason)
}

// The lists within a cell avoid the semicolon, at which some spreadsheets split cells.
const listSeparator = " | "

func neighborList(neighbors []igml.Neighbor) string {
	ids := make([]string, len(neighbors))
	for i, n := range neighbors {
		ids[i] = n.ID
	}
	return strings.Join(ids, listSeparator)
}

func evidenceList(evidence []igml.Evidence) string {
	terms := make([]string, len(evidence))
	for i, e := range evidence {
		verb := "lacks"
		if e.Present {
			verb = "has"
		}
		terms[i] = fmt.Sprintf("%s #%d", verb, Number(e.Group))
	}
	return strings.Join(terms, listSeparator)
}
