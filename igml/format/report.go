package format

import (
	"cmp"
	"fmt"
	"slices"
)

// Report says how the files were read.
type Report struct {
	Format  string `json:"format"`
	Skipped []Skip `json:"skipped"`
	// Warnings tell of anything that was dropped or that looks wrong.
	Warnings []string `json:"warnings"`
	// Notes tell what was detected, such as the class column.
	Notes []string `json:"notes"`
}

// Skip is an input record that is not in the dataset.
type Skip struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line"`
	Reason string `json:"reason"`
	ID     string `json:"id"`
	// Position counts from 0 over all input records, skipped or not. The dataset's
	// records fill the other positions in order.
	Position int `json:"position"`
}

func (r *reader) warn(format string, args ...any) { addMessage(&r.report.Warnings, format, args...) }
func (r *reader) note(format string, args ...any) { addMessage(&r.report.Notes, format, args...) }

// addMessage adds a message once, and cuts a long list short.
func addMessage(messages *[]string, format string, args ...any) {
	const most = 100
	switch message := fmt.Sprintf(format, args...); {
	case len(*messages) == most:
		*messages = append(*messages, "further messages are left out")
	case len(*messages) < most && !slices.Contains(*messages, message):
		*messages = append(*messages, message)
	}
}

// tally is an oddity that recurs, and the first place where it did.
type tally struct {
	count int
	first string
}

// tally counts an oddity towards a single warning.
func (r *reader) tally(oddity, file string, line int) {
	if r.tallies[oddity] == nil {
		r.tallies[oddity] = &tally{first: place(file, line)}
	}
	r.tallies[oddity].count++
}

func (r *reader) reportOddities() {
	for _, oddity := range sortedKeys(r.tallies) {
		t := r.tallies[oddity]
		r.warn("%s: %d (first at %s)", oddity, t.count, cmp.Or(t.first, "the start"))
	}
	if r.legacyText {
		r.warn("text that is not UTF-8 was read as Windows-1252; set encoding if names look wrong")
	}
}
