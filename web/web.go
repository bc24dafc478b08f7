// Package web holds the pages of the workbench. Each page takes view data and
// runs no queries. The *_templ.go files are generated: edit the .templ files
// and run "go tool templ generate".
package web

import (
	"context"

	"graphmetric/igml/dataset"
)

// Frame is what surrounds the content of a page.
type Frame struct {
	Title string
	// Crumbs lead from the home page to this one.
	Crumbs []Link
	// Narrow suits a page that is one form or one message.
	Narrow bool
	// Live makes a browser without script reload the page every few seconds.
	Live bool
	// kind lets the style sheet suit the drawings on the page.
	kind dataset.Kind
}

// Link is a text and the address that it leads to.
type Link struct {
	Text, URL string
}

type sessionKey struct{}

// WithSession makes the pages rendered under the context offer to sign out.
func WithSession(ctx context.Context) context.Context {
	return context.WithValue(ctx, sessionKey{}, true)
}

func hasSession(ctx context.Context) bool { return ctx.Value(sessionKey{}) != nil }

func (f Frame) narrow() Frame {
	f.Narrow = true
	return f
}

func (f Frame) showing(l Look) Frame {
	f.kind = l.Kind
	return f
}

func (f Frame) live(live bool) Frame {
	f.Live = live
	return f
}
