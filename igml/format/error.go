package format

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Error says why input cannot be read, in words fit for the person who gave it.
type Error struct {
	// File and Line locate the cause, where it has a place. Lines count from 1.
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
	// Option names the read option that is wrong, or that would settle the matter.
	Option  string `json:"option,omitempty"`
	Message string `json:"message"`
	// Choices is set where the input is ambiguous: reading it again with Option
	// set to one of them goes on. Suggested is the likeliest, if any is.
	Choices   []string `json:"choices,omitempty"`
	Suggested string   `json:"suggested,omitempty"`
	// Preview shows the first records, to help with the choice.
	Preview *Preview `json:"preview,omitempty"`
	// Limit marks input that is past one of the limits.
	Limit bool `json:"limit,omitempty"`
}

// Preview is the start of a table. Each row has a cell for each column.
type Preview struct {
	Columns []string   `json:"columns"`
	Rows    [][]string `json:"rows"`
}

const previewRows = 8

func (e *Error) Error() string {
	if where := place(e.File, e.Line); where != "" {
		return where + ": " + e.Message
	}
	return e.Message
}

func place(file string, line int) string {
	switch {
	case line == 0:
		return file
	case file == "":
		return fmt.Sprintf("line %d", line)
	}
	return fmt.Sprintf("%s, line %d", file, line)
}

func errorAt(file string, line int, format string, args ...any) *Error {
	return &Error{File: file, Line: line, Message: fmt.Sprintf(format, args...)}
}

func optionError(option, format string, args ...any) *Error {
	return &Error{Option: option, Message: fmt.Sprintf(format, args...)}
}

// question returns the error for input that only the user can settle.
func question(file, option, doubt string, choices []string) *Error {
	return &Error{
		File: file, Option: option, Choices: choices,
		Message: fmt.Sprintf("%s: set %s to one of %s", doubt, option, list(choices)),
	}
}

// clip shortens the user's text for a message or a preview.
func clip(s string) string {
	const most = 60
	if len(s) <= most {
		return s
	}
	end := most
	for end > 0 && !utf8.RuneStart(s[end]) {
		end--
	}
	return s[:end] + "…"
}

// list joins names for a message, and leaves out all but the first few dozen.
func list(names []string) string {
	const most = 30
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, clip(name))
	}
	if len(names) > most {
		shown = append(shown, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(shown, ", ")
}
