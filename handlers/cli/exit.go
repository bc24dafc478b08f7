package cli

import (
	"context"
	"errors"
	"strings"

	"github.com/alecthomas/kong"

	"graphmetric/igml"
	"graphmetric/igml/format"
)

// The exit statuses.
const (
	exitDone = iota
	exitFailed
	exitUsage
	exitStopped
)

// usageError is a command line that cannot be carried out, whatever the files hold.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// stoppedError is a run that met a limit and still wrote what it had.
type stoppedError string

func (e stoppedError) Error() string { return string(e) }

// finish reports how a command ended and returns its exit status.
func finish(ctx context.Context, con console, err error) int {
	if err == nil {
		return exitDone
	}
	status, message, hint := exitFailed, err.Error(), ""
	if e, ok := errors.AsType[*format.Error](err); ok {
		message, hint = withFlag(message, e.Option), readHint(e)
	}
	if e, ok := errors.AsType[*igml.Error](err); ok {
		switch e.Code {
		case igml.CodeOption:
			status, message = exitUsage, withFlag(message, e.Field)
		case igml.CodeStopped:
			status = exitStopped
		}
	}
	if e, ok := errors.AsType[*kong.ParseError](err); ok {
		status, hint = exitUsage, helpHint(e)
	}
	switch {
	case errors.As(err, new(usageError)):
		status = exitUsage
	case errors.As(err, new(stoppedError)):
		status = exitStopped
	case status == exitFailed && ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx))):
		status, message = exitStopped, "interrupted"
	}
	con.notef("graphmetric: %s", message)
	if hint != "" {
		con.notef("%s", hint)
	}
	return status
}

// withFlag respells a message that starts with an option's name, so that it starts with the flag.
func withFlag(message, option string) string {
	if rest, ok := strings.CutPrefix(message, option+" "); ok && option != "" {
		return flagOf(option) + " " + rest
	}
	return message
}

// readHint turns a question about a file into flags to copy.
func readHint(e *format.Error) string {
	if len(e.Choices) == 0 {
		return ""
	}
	var hint strings.Builder
	hint.WriteString("Run it again with one of:")
	for _, choice := range e.Choices {
		hint.WriteString("\n  " + flagOf(e.Option) + " " + shellWord(choice))
		if choice == e.Suggested {
			hint.WriteString("    (the likeliest)")
		}
	}
	return hint.String()
}

// shellWord quotes text where a POSIX shell would not take it as one word.
func shellWord(text string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,:/"
	if text != "" && strings.Trim(text, plain) == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

func helpHint(e *kong.ParseError) string {
	command := "graphmetric"
	if e.Context != nil && e.Context.Selected() != nil && e.Context.Selected() != e.Context.Model.DefaultCmd {
		command += " " + e.Context.Selected().Name
	}
	return `See "` + command + ` --help".`
}
