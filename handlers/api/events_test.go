package api

import (
	"bufio"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"graphmetric/handlers/service"
)

// watchQueuedModel returns a way to open event streams, over real connections, of a model that never starts.
func watchQueuedModel(t *testing.T) (h *harness, open func() (status int, events *bufio.Reader)) {
	h = newHarness(t, service.Options{NoWorkers: true})
	h.run(uploadChains, startModel)
	server := httptest.NewServer(h.router)
	t.Cleanup(server.Close)
	return h, func() (int, *bufio.Reader) {
		reply, err := server.Client().Get(server.URL + Prefix + "/models/1/events")
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = reply.Body.Close() })
		return reply.StatusCode, bufio.NewReader(reply.Body)
	}
}

func TestEventsArriveAsTheyHappen(t *testing.T) {
	h, open := watchQueuedModel(t)
	_, events := open()
	if first, err := events.ReadString('\n'); !strings.Contains(first, `"status":"queued"`) {
		t.Fatalf("first event %q, error %v", first, err)
	}
	h.run(scenario{Request: "POST /models/1/cancel", Status: 200})
	if rest, err := io.ReadAll(events); err != nil || !strings.Contains(string(rest), `"status":"stopped"`) {
		t.Errorf("later events %q, error %v", rest, err)
	}
}

func TestStreamsAreBoundedAndEndAtShutdown(t *testing.T) {
	h, open := watchQueuedModel(t)
	streams := make([]*bufio.Reader, maxStreams)
	for i := range streams {
		var status int
		if status, streams[i] = open(); status != http.StatusOK {
			t.Fatalf("stream %d: status %d", i, status)
		}
	}
	if status, _ := open(); status != http.StatusServiceUnavailable {
		t.Errorf("past the limit: status %d", status)
	}
	h.shutDown()
	for i, events := range streams {
		if _, err := io.ReadAll(events); err != nil {
			t.Fatalf("stream %d: %v", i, err)
		}
	}
	if status, _ := open(); status != http.StatusOK {
		t.Errorf("after the streams ended: status %d", status)
	}
}
