// Package problem turns errors into what an HTTP client is told, for the pages
// and the REST API alike.
package problem

import (
	"context"
	"log/slog"
	"net/http"

	"graphmetric/handlers/service"
)

var statuses = map[service.Code]int{
	service.CodeInvalid:   http.StatusUnprocessableEntity,
	service.CodeAmbiguous: http.StatusUnprocessableEntity,
	service.CodeNotFound:  http.StatusNotFound,
	service.CodeConflict:  http.StatusConflict,
	service.CodeTooLarge:  http.StatusRequestEntityTooLarge,
	service.CodeQueueFull: http.StatusServiceUnavailable,
	service.CodeDiskFull:  http.StatusInsufficientStorage,
	service.CodeUpstream:  http.StatusBadGateway,
	service.CodeTimeout:   http.StatusRequestTimeout,
}

// Status returns the HTTP status for an error.
func Status(err error) int {
	if status, ok := statuses[service.AsError(err).Code]; ok {
		return status
	}
	return http.StatusInternalServerError
}

// Message returns words for an error that are fit for users.
func Message(err error) string { return service.AsError(err).Message }

// Log records the cause of an error that is the server's own, which Message withholds.
func Log(ctx context.Context, err error) {
	if e := service.AsError(err); e.Code == service.CodeInternal || e.Code == service.CodeDiskFull {
		slog.ErrorContext(ctx, "request failed", "error", e.Unwrap())
	}
}
