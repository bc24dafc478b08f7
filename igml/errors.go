package igml

import "fmt"

// Code says what sort of Error occurred.
type Code string

// The sorts of Error.
const (
	// CodeOption is an option, or a combination of options, that cannot be used.
	CodeOption Code = "option"
	// CodeData is a dataset that cannot be trained on or does not suit the model.
	CodeData Code = "data"
	// CodeModelFile is a model file that is damaged or is no model file.
	CodeModelFile Code = "model_file"
	// CodeNewerVersion is a model file of a later format than this release reads.
	CodeNewerVersion Code = "newer_version"
	// CodeStopped is a limit or a cancel that came before there was any result to keep.
	CodeStopped Code = "stopped"
)

// Error is a failure that the user can act on.
type Error struct {
	Code Code
	// Field names the option or the part of the model file at fault, if there is one.
	Field string
	// Message is a whole sentence that names the field itself.
	Message string

	cause error
}

func (e *Error) Error() string { return e.Message }

// Unwrap returns the context's cause for CodeStopped, and otherwise nil.
func (e *Error) Unwrap() error { return e.cause }

func optionError(name, format string, args ...any) *Error {
	return &Error{Code: CodeOption, Field: name, Message: name + " " + fmt.Sprintf(format, args...)}
}

func dataError(format string, args ...any) *Error {
	return &Error{Code: CodeData, Message: fmt.Sprintf(format, args...)}
}
