package format

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
)

// tuServer serves a dataset, and a name for each way to fail. It counts its requests.
func tuServer(t *testing.T, onSlow func()) (*httptest.Server, *atomic.Int32) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		body := zipped(inFolder("DS/", tu()))
		switch r.URL.Path {
		case "/sets/DS.zip":
		case "/sets/busy.zip":
			w.WriteHeader(http.StatusServiceUnavailable)
		case "/sets/page.zip":
			body = "<html>Sign in</html>"
		case "/sets/huge.zip":
			w.Header().Set("Content-Length", strconv.Itoa(MaxUploadBytes+1))
		case "/sets/cut.zip":
			w.Header().Set("Content-Length", "100000")
		case "/sets/slow.zip":
			onSlow()
			<-r.Context().Done()
		default:
			w.WriteHeader(http.StatusNotFound)
		}
		_, _ = io.WriteString(w, body) // the client may have hung up
	}))
	t.Cleanup(server.Close)
	return server, &requests
}

func TestFetchTU(t *testing.T) {
	server, _ := tuServer(t, nil)
	file, err := FetchTU(t.Context(), server.Client(), server.URL+"/sets/", "DS")
	if err != nil {
		t.Fatal(err)
	}
	if d, _, err := Read(t.Context(), []File{file}, Options{}); err != nil || show(d) != tuRecords {
		t.Errorf("got %q and %v, want %q", show(d), err, tuRecords)
	}
}

func TestFetchTUFailures(t *testing.T) {
	server, _ := tuServer(t, nil)
	for name, want := range map[string]string{
		"ds": "no dataset named ds", "busy": "503", "page": "not a zip", "huge": "past the limit", "cut": "unexpected EOF",
	} {
		_, err := FetchTU(t.Context(), server.Client(), server.URL+"/sets", name)
		if known, ok := errors.AsType[*Error](err); !ok || !strings.Contains(known.Message, want) {
			t.Errorf("%s gives %v, want %q in it", name, err, want)
		}
	}
}

func TestFetchTUSendsNothingForABadNameOrBase(t *testing.T) {
	server, requests := tuServer(t, nil)
	for _, name := range []string{"", "../DS", "a/b", "DS.zip", "DS?x", "a b"} {
		if _, err := FetchTU(t.Context(), server.Client(), server.URL+"/sets", name); err == nil {
			t.Errorf("the name %q is accepted", name)
		}
	}
	if _, err := FetchTU(t.Context(), server.Client(), "sets", "DS"); err == nil || requests.Load() != 0 {
		t.Errorf("got %v after %d requests, want an error and none", err, requests.Load())
	}
}

func TestFetchTUStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	server, _ := tuServer(t, cancel)
	if _, err := FetchTU(ctx, server.Client(), server.URL+"/sets", "slow"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}
