package handlers

import (
	"bytes"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"graphmetric/handlers/service"
)

// site is the whole application on a loopback port, with a database of its own.
type site struct {
	tb  testing.TB
	svc *service.Service
	url string
}

func newSite(tb testing.TB, opts service.Options) site {
	tb.Helper()
	opts.DataDir = tb.TempDir()
	svc, err := service.Open(tb.Context(), opts)
	if err != nil {
		tb.Fatal(err)
	}
	server := httptest.NewServer(NewRouter(svc, Options{}))
	tb.Cleanup(func() {
		server.Close()
		if err := svc.Close(); err != nil {
			tb.Error(err)
		}
	})
	return site{tb, svc, server.URL}
}

// in returns the site reporting to a subtest.
func (s site) in(tb testing.TB) site {
	s.tb = tb
	return s
}

// shown is the page that a request ended on, after any redirects.
type shown struct {
	tb         testing.TB
	status     int
	path, body string
	header     http.Header
}

func (s site) do(request *http.Request) shown {
	s.tb.Helper()
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		s.tb.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		s.tb.Fatal(err)
	}
	return shown{s.tb, response.StatusCode, response.Request.URL.Path, string(body), response.Header}
}

func (s site) get(path string) shown {
	s.tb.Helper()
	return s.do(s.request(http.MethodGet, path, nil))
}

func (s site) request(method, path string, body io.Reader) *http.Request {
	s.tb.Helper()
	request, err := http.NewRequestWithContext(s.tb.Context(), method, s.url+path, body)
	if err != nil {
		s.tb.Fatal(err)
	}
	return request
}

// sent is a form. A key "field@name" sends its value as a file of that name.
type sent map[string]string

func (s site) post(path string, form sent) shown {
	s.tb.Helper()
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	for key, value := range form {
		create := parts.CreateFormField
		if field, name, isFile := strings.Cut(key, "@"); isFile {
			create = func(string) (io.Writer, error) { return parts.CreateFormFile(field, name) }
		}
		part, err := create(key)
		if err == nil {
			_, err = io.WriteString(part, value)
		}
		if err != nil {
			s.tb.Fatal(err)
		}
	}
	if err := parts.Close(); err != nil {
		s.tb.Fatal(err)
	}
	request := s.request(http.MethodPost, path, &body)
	request.Header.Set("Content-Type", parts.FormDataContentType())
	return s.do(request)
}

// settled returns a page once it no longer follows a run.
func (s site) settled(path string) shown {
	s.tb.Helper()
	for start := time.Now(); time.Since(start) < 8*time.Minute; time.Sleep(30*time.Millisecond + time.Since(start)/10) {
		if page := s.get(path); !strings.Contains(page.body, "data-live") {
			return page
		}
	}
	s.tb.Fatalf("%s never finished", path)
	return shown{}
}

// quick holds options that train in a moment.
var quick = sent{"steps": "12", "max_size": "4"}

// train returns the page of a model of a dataset, once it is finished.
func (s site) train(datasetPath string, options sent) shown {
	s.tb.Helper()
	return s.settled(s.post(datasetPath+"/train", options).has(http.StatusOK).path).has(http.StatusOK, "What matters")
}

// has checks the status, and that the page holds each text.
func (p shown) has(status int, texts ...string) shown {
	p.tb.Helper()
	if p.status != status {
		p.tb.Fatalf("%s: status %d, want %d:\n%s", p.path, p.status, status, p.alert())
	}
	for _, text := range texts {
		if !strings.Contains(p.body, text) {
			p.tb.Errorf("%s lacks %q\n%s", p.path, text, p.alert())
		}
	}
	return p
}

func (p shown) lacks(texts ...string) shown {
	p.tb.Helper()
	for _, text := range texts {
		if strings.Contains(p.body, text) {
			p.tb.Errorf("%s holds %q", p.path, text)
		}
	}
	return p
}

// alert returns the error that the page shows, if any.
func (p shown) alert() string {
	_, rest, _ := strings.Cut(p.body, `role="alert">`)
	message, _, _ := strings.Cut(rest, "<")
	return message
}
