package apptest

import (
	"bytes"
	"cmp"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

// Scenario is one request and what its reply must be like.
type Scenario struct {
	// Request is a method and a path, as in "GET /healthz".
	Request string
	// JSON or Form is the body.
	JSON string
	Form []Field
	// Header may also set Host.
	Header map[string]string

	Status int
	// Want must all occur in the reply's headers or body, and none of Never.
	Want, Never []string
}

// Field is a part of a multipart form: a file if it has a Filename.
type Field struct{ Name, Filename, Content string }

// File is a data file in a form.
func File(name, content string) Field { return Field{Name: "file", Filename: name, Content: content} }

// NewRequest builds the scenario's request to a server, such as "http://localhost".
func (s Scenario) NewRequest(tb testing.TB, server string) *http.Request {
	tb.Helper()
	body, media := bytes.NewBufferString(s.JSON), "application/json"
	if s.Form != nil {
		media = writeForm(tb, body, s.Form)
	}
	method, path, _ := strings.Cut(s.Request, " ")
	r, err := http.NewRequestWithContext(tb.Context(), method, server+path, body)
	if err != nil {
		tb.Fatal(err)
	}
	if body.Len() > 0 {
		r.Header.Set("Content-Type", media)
	}
	for name, value := range s.Header {
		r.Header.Set(name, value)
	}
	r.Host = cmp.Or(s.Header["Host"], r.Host)
	return r
}

func writeForm(tb testing.TB, body io.Writer, fields []Field) (media string) {
	tb.Helper()
	form := multipart.NewWriter(body)
	defer form.Close()
	for _, f := range fields {
		create := form.CreateFormField
		if f.Filename != "" {
			create = func(name string) (io.Writer, error) { return form.CreateFormFile(name, f.Filename) }
		}
		part, err := create(f.Name)
		if err == nil {
			_, err = io.WriteString(part, f.Content)
		}
		if err != nil {
			tb.Fatal(err)
		}
	}
	return form.FormDataContentType()
}

// Run sends the request to a handler, checks the reply and returns it.
func (s Scenario) Run(tb testing.TB, h http.Handler) *httptest.ResponseRecorder {
	tb.Helper()
	w := httptest.NewRecorder()
	h.ServeHTTP(w, s.NewRequest(tb, "http://localhost"))
	var reply strings.Builder
	if err := w.Header().Write(&reply); err != nil {
		tb.Fatal(err)
	}
	reply.WriteString(w.Body.String())
	if w.Code != s.Status {
		tb.Errorf("%s: status %d, want %d\n%.500s", s.Request, w.Code, s.Status, w.Body)
		return w
	}
	Contains(tb, s.Request, reply.String(), s.Want, s.Never)
	return w
}

// Contains checks that text has all of want and none of never.
func Contains(tb testing.TB, what, text string, want, never []string) {
	tb.Helper()
	for _, piece := range want {
		if !strings.Contains(text, piece) {
			tb.Errorf("%s: no %q in\n%.1500s", what, piece, text)
		}
	}
	for _, piece := range never {
		if strings.Contains(text, piece) {
			tb.Errorf("%s: found %q in\n%.1500s", what, piece, text)
		}
	}
}
