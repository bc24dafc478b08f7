package guard

import (
	"bytes"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"time"
)

const testStall = 200 * time.Millisecond

var testLimits = Limits{UploadBytes: 100, BodyBytes: 10, Stall: testStall, Body: time.Minute}

func TestBodiesAreLimited(t *testing.T) {
	h := Limit(testLimits, plainRefusal)(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if _, err := io.ReadAll(r.Body); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
		}
	}))
	for _, c := range []struct {
		media     string
		size      int
		announced bool
		want      int
	}{
		{"application/json", 10, true, http.StatusOK},
		{"application/json", 11, true, http.StatusRequestEntityTooLarge},
		{"application/json", 11, false, http.StatusBadRequest},
		{"multipart/form-data; boundary=x", 100, false, http.StatusOK},
		{"multipart/form-data; boundary=x", 101, true, http.StatusRequestEntityTooLarge},
		{"multipart/form-data; boundary=x", 101, false, http.StatusBadRequest},
	} {
		r := httptest.NewRequest(http.MethodPost, "/", bytes.NewReader(make([]byte, c.size)))
		r.Header.Set("Content-Type", c.media)
		if !c.announced {
			r.ContentLength = -1
		}
		if got := record(h, r).Code; got != c.want {
			t.Errorf("%+v: status %d", c, got)
		}
	}
}

// errorOfIdleClient sends raw to a limited server, then neither writes nor reads.
// It returns the error that ends the handler.
func errorOfIdleClient(t *testing.T, raw string, handle func(http.ResponseWriter, *http.Request) error) error {
	t.Helper()
	ended := make(chan error, 1)
	server := httptest.NewServer(Limit(testLimits, plainRefusal)(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ended <- handle(w, r)
	})))
	defer server.Close()
	conn, err := net.Dial("tcp", server.Listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	if _, err := io.WriteString(conn, raw); err != nil {
		t.Fatal(err)
	}
	select {
	case err := <-ended:
		return err
	case <-time.After(30 * time.Second):
		return errors.New("the handler is still waiting")
	}
}

func TestStalledBodyTimesOut(t *testing.T) {
	t.Parallel()
	err := errorOfIdleClient(t, "POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 5\r\n\r\nab", func(_ http.ResponseWriter, r *http.Request) error {
		_, err := io.ReadAll(r.Body)
		return err
	})
	if !errors.Is(err, os.ErrDeadlineExceeded) {
		t.Errorf("error %v, want a timeout", err)
	}
}

func TestUnreadReplyTimesOut(t *testing.T) {
	t.Parallel()
	err := errorOfIdleClient(t, "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n", func(w http.ResponseWriter, _ *http.Request) error {
		_, err := w.Write(make([]byte, 64<<20))
		return err
	})
	if !errors.Is(err, os.ErrDeadlineExceeded) {
		t.Errorf("error %v, want a timeout", err)
	}
}

func TestSlowHandlerIsNotTimedOut(t *testing.T) {
	t.Parallel()
	server := httptest.NewServer(Limit(testLimits, plainRefusal)(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		_, _ = r.Body.Read(make([]byte, 1))
		_, _ = w.Write(body)
		time.Sleep(2 * testStall)
		if r.Context().Err() == nil {
			_, _ = io.WriteString(w, " lived")
		}
	})))
	defer server.Close()
	reply, err := server.Client().Post(server.URL, "text/plain", strings.NewReader("it"))
	if err != nil {
		t.Fatal(err)
	}
	defer reply.Body.Close()
	if body, err := io.ReadAll(reply.Body); string(body) != "it lived" {
		t.Errorf("reply %q, error %v", body, err)
	}
}
