package handlers

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"sync"
	"testing"
	"time"

	"graphmetric/handlers/internal/apptest"
	"graphmetric/handlers/service"
)

const (
	loadClients  = 50
	loadRequests = 100 // for each client
)

// loadMix is what each client asks for in turn. Model 1 is finished, and model 2 is training.
var loadMix = []apptest.Scenario{
	{Request: "GET /"},
	{Request: "GET /datasets/1"},
	{Request: "GET /models/1"},
	{Request: "GET /models/2"},
	{Request: "GET /healthz"},
	{Request: "GET /api/v1/datasets"},
	{Request: "GET /api/v1/models/2"},
	{Request: "GET /api/v1/models/1/patterns"},
	{Request: "GET /api/v1/models/1/metric.json"},
	{Request: "POST /api/v1/models/1/predictions", Form: []apptest.Field{apptest.File("new.txt", apptest.NewChains)}},
}

// BenchmarkLoadDuringTraining has 50 clients use a server on loopback while it
// trains on every core. They wait between requests as people do, or not at all.
// Run it with -benchtime 1x.
func BenchmarkLoadDuringTraining(b *testing.B) {
	for _, pause := range []time.Duration{250 * time.Millisecond, 0} {
		b.Run(fmt.Sprint("pause=", pause), func(b *testing.B) {
			server, svc := trainingServer(b)
			var times []time.Duration
			for b.Loop() {
				times = append(times, applyLoad(b, server, pause)...)
			}
			if m, err := svc.Model(b.Context(), 2); err != nil || m.Status != service.Running {
				b.Fatalf("training did not outlast the load: %+v, error %v", m.Run, err)
			}
			slices.Sort(times)
			b.ReportMetric(float64(len(times))/b.Elapsed().Seconds(), "requests/s")
			b.ReportMetric(times[len(times)/2].Seconds()*1000, "p50-ms")
			b.ReportMetric(times[len(times)*99/100].Seconds()*1000, "p99-ms")
		})
	}
}

// trainingServer has a finished model of MUTAG, and a long fit of NCI1 under way.
func trainingServer(b *testing.B) (*httptest.Server, *service.Service) {
	svc, err := service.Open(b.Context(), service.Options{DataDir: b.TempDir()})
	if err != nil {
		b.Fatal(err)
	}
	router := NewRouter(svc, Options{})
	server := httptest.NewServer(router)
	b.Cleanup(func() {
		server.Close()
		if err := svc.Close(); err != nil {
			b.Error(err)
		}
	})
	for _, name := range []string{"MUTAG.zip", "NCI1.zip"} {
		content, err := os.ReadFile(apptest.Path(b, "data/tu/"+name))
		if err != nil {
			b.Fatal(err)
		}
		apptest.Scenario{Request: "POST /api/v1/datasets", Form: []apptest.Field{apptest.File(name, string(content))}, Status: 201}.Run(b, router)
	}
	for _, s := range []apptest.Scenario{
		{Request: "POST /api/v1/models", JSON: `{"dataset_id": 1}`, Status: 202},
		{Request: "GET /api/v1/models/1/events", Status: 200, Want: []string{`"status":"done"`}},
		{Request: "POST /api/v1/models", JSON: `{"dataset_id": 2, "config": {"max_size": 20, "steps": 1000, "time_limit": "10m"}}`, Status: 202},
	} {
		s.Run(b, router)
	}
	for m, err := range svc.WatchModel(b.Context(), 2) {
		if err != nil || m.Progress.Step > 0 {
			break
		}
	}
	return server, svc
}

func applyLoad(b *testing.B, server *httptest.Server, pause time.Duration) []time.Duration {
	times := make([]time.Duration, loadClients*loadRequests)
	var clients sync.WaitGroup
	for c := range loadClients {
		clients.Go(func() {
			client := &http.Client{Transport: &http.Transport{}, Timeout: 30 * time.Second}
			defer client.CloseIdleConnections()
			time.Sleep(pause * time.Duration(c) / loadClients)
			for i := 0; i < loadRequests && !b.Failed(); i++ {
				s, start := loadMix[(c+i)%len(loadMix)], time.Now()
				if err := fetchWhole(client, s.NewRequest(b, server.URL)); err != nil {
					b.Errorf("%s: %v", s.Request, err)
				}
				times[c*loadRequests+i] = time.Since(start)
				time.Sleep(pause)
			}
		})
	}
	clients.Wait()
	return times
}

func fetchWhole(client *http.Client, r *http.Request) error {
	reply, err := client.Do(r)
	if err != nil {
		return err
	}
	defer reply.Body.Close()
	if reply.StatusCode != http.StatusOK {
		return fmt.Errorf("status %d", reply.StatusCode)
	}
	_, err = io.Copy(io.Discard, reply.Body)
	return err
}
