package service

import (
	"context"
	"errors"
	"fmt"

	"graphmetric/igml"
	"graphmetric/igml/format"
	"graphmetric/store"
)

// Code says what sort of Error occurred.
type Code string

// The sorts of Error.
const (
	// CodeInvalid is a file, an option or a name that cannot be used.
	CodeInvalid Code = "invalid"
	// CodeAmbiguous is a file that can be read in several ways. The read option Field settles it.
	CodeAmbiguous Code = "ambiguous"
	CodeNotFound  Code = "not_found"
	// CodeConflict is a request that the present state rules out, such as deleting a dataset in use.
	CodeConflict  Code = "conflict"
	CodeTooLarge  Code = "too_large"
	CodeQueueFull Code = "queue_full"
	CodeDiskFull  Code = "disk_full"
	// CodeUpstream is a download that failed.
	CodeUpstream Code = "upstream"
	// CodeTimeout is a request that ran out of time or that its client gave up.
	CodeTimeout Code = "timeout"
	// CodeInternal is no fault of the user's. Its Message tells little: log the error that Unwrap returns.
	CodeInternal Code = "internal"
)

// Error is a failure in words fit for users.
type Error struct {
	Code    Code
	Message string
	// Field names the option or form field at fault, if there is one.
	Field string
	// Input is set where a file could not be read. It has the line, and the choices for CodeAmbiguous.
	Input *format.Error
	// Upload is the token under which StartUpload kept the files, for AnswerUpload.
	Upload string

	cause error
}

func (e *Error) Error() string { return e.Message }

// Unwrap returns the error that e puts in words, if any.
func (e *Error) Unwrap() error { return e.cause }

// AsError puts any error but nil in words fit for users.
func AsError(err error) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	if e, ok := errors.AsType[*format.Error](err); ok {
		return &Error{Code: inputCode(e), Message: e.Error(), Field: e.Option, Input: e, cause: err}
	}
	if e, ok := errors.AsType[*igml.Error](err); ok && e.Code != igml.CodeStopped {
		return &Error{Code: CodeInvalid, Message: e.Message, Field: e.Field, cause: err}
	}
	e := &Error{Code: CodeInternal, Message: "something went wrong on the server; its log has the details", cause: err}
	switch {
	case store.DiskFull(err):
		e.Code, e.Message = CodeDiskFull, "the server's disk is full, so nothing was stored: free some space and try again"
	case errors.Is(err, store.ErrQueueFull):
		e.Code, e.Message = CodeQueueFull, "the queue is full: wait for some runs to finish, or cancel some"
	case errors.Is(err, store.ErrInUse):
		e.Code, e.Message = CodeConflict, "the dataset has runs that are queued or running: cancel them or wait for them, then delete it"
	case errors.Is(err, store.ErrUnreadable):
		e.Message = err.Error()
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		e.Code, e.Message = CodeTimeout, "the request ended before it could be answered"
	}
	return e
}

func inputCode(e *format.Error) Code {
	switch {
	case e.Limit:
		return CodeTooLarge
	case len(e.Choices) > 0:
		return CodeAmbiguous
	}
	return CodeInvalid
}

func newError(code Code, field, format string, args ...any) *Error {
	return &Error{Code: code, Field: field, Message: fmt.Sprintf(format, args...)}
}

// missing names what was not found, and passes other errors and nil on.
func missing(err error, what string, id int64) error {
	if errors.Is(err, store.ErrNotFound) {
		return &Error{Code: CodeNotFound, Message: fmt.Sprintf("there is no %s %d", what, id), cause: err}
	}
	return err
}
