package api

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"graphmetric/handlers/internal/problem"
	"graphmetric/handlers/service"
	"graphmetric/igml/format"
)

const problemMedia = "application/problem+json"

// problemDocument is an error as RFC 9457 lays it out, with what a script needs to put it right.
type problemDocument struct {
	Title     string          `json:"title" doc:"The status in words."`
	Status    int             `json:"status"`
	Detail    string          `json:"detail" doc:"The cause, and what to do about it."`
	Code      service.Code    `json:"code,omitempty" doc:"invalid, ambiguous, not_found, conflict, too_large, queue_full, disk_full, upstream, timeout or internal."`
	Field     string          `json:"field,omitempty" doc:"The option or field at fault."`
	File      string          `json:"file,omitempty"`
	Line      int             `json:"line,omitempty"`
	Choices   []string        `json:"choices,omitempty" doc:"For an ambiguous file: send it again with field set to one of these."`
	Suggested string          `json:"suggested,omitempty" doc:"The likeliest of the choices."`
	Preview   *format.Preview `json:"preview,omitempty" doc:"The first rows of an ambiguous table."`
}

func (p *problemDocument) Error() string             { return p.Detail }
func (p *problemDocument) GetStatus() int            { return p.Status }
func (p *problemDocument) ContentType(string) string { return problemMedia }

func newProblem(status int, detail string) *problemDocument {
	return &problemDocument{Title: http.StatusText(status), Status: status, Detail: detail}
}

// problemOf words a handler's error.
func problemOf(ctx context.Context, err error) *problemDocument {
	if p, ok := errors.AsType[*problemDocument](err); ok {
		return p
	}
	problem.Log(ctx, err)
	e := service.AsError(err)
	p := newProblem(problem.Status(e), e.Message)
	p.Code, p.Field = e.Code, e.Field
	if in := e.Input; in != nil {
		p.File, p.Line, p.Choices, p.Suggested, p.Preview = in.File, in.Line, in.Choices, in.Suggested, in.Preview
	}
	return p
}

// newHumaProblem words Huma's own refusals. Their causes go into the detail,
// without the values that Huma would send back, which can be the whole body.
func newHumaProblem(status int, message string, causes ...error) huma.StatusError {
	p := newProblem(status, message)
	var details []string
	for _, cause := range causes {
		if d, ok := errors.AsType[*huma.ErrorDetail](cause); ok {
			details = append(details, d.Location+": "+d.Message)
			if p.Field == "" {
				_, p.Field, _ = strings.Cut(d.Location, ".")
			}
		}
	}
	switch {
	case status == http.StatusUnsupportedMediaType:
		p.Detail = `the body must be JSON, sent with the header "Content-Type: application/json"`
	case len(details) > 0:
		p.Code, p.Detail = service.CodeInvalid, strings.Join(details[:min(len(details), 10)], "; ")
	}
	return p
}

// Refuse answers with a problem document, for what is refused before it reaches an operation.
func Refuse(w http.ResponseWriter, status int, message string) {
	w.Header().Set("Content-Type", problemMedia)
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(newProblem(status, message)) // it fails only if the client has gone
}

func invalid(field, message string) error {
	return &service.Error{Code: service.CodeInvalid, Field: field, Message: message}
}
