package api

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humachi"

	"graphmetric/handlers/service"
)

const (
	maxStreams = 128
	// streamLife bounds one stream. A browser then connects again by itself.
	streamLife = time.Hour
	// heartbeat is the longest silence on a stream, so that proxies keep it open and dead clients are noticed.
	heartbeat = 15 * time.Second

	eventMedia = "text/event-stream"
)

// Huma's sse package is not used: it has sent 200 by the time a handler could say 404 or 503.
func (a *api) addEvents() {
	add(a, modelsTag, route{id: "watch-model", method: http.MethodGet, path: "/models/{id}/events", media: eventMedia,
		summary: "Follow training as server-sent events: each is the model's status, and the last is final"}, a.watchModel)
}

func (a *api) watchModel(ctx context.Context, in *ByID) (*huma.StreamResponse, error) {
	if _, err := a.svc.Model(ctx, in.ID); err != nil {
		return nil, err
	}
	return &huma.StreamResponse{Body: func(hc huma.Context) {
		_, w := humachi.Unwrap(hc)
		select {
		case a.streams <- struct{}{}:
			defer func() { <-a.streams }()
		default:
			Refuse(w, http.StatusServiceUnavailable, fmt.Sprintf("%d event streams are open, which is the limit: poll the model instead", maxStreams))
			return
		}
		ctx, cancel := context.WithTimeout(ctx, streamLife)
		defer cancel()
		defer context.AfterFunc(a.lifetime, cancel)()

		w.Header().Set("Content-Type", eventMedia)
		w.Header().Set("Cache-Control", "no-cache")
		w.Header().Set("X-Accel-Buffering", "no")
		for more := true; more && ctx.Err() == nil; {
			more = a.sendChanges(ctx, w, in.ID)
		}
	}}, nil
}

// sendChanges sends the model's state, and then its changes for one heartbeat. It reports whether more may come.
func (a *api) sendChanges(ctx context.Context, w http.ResponseWriter, id int64) bool {
	ctx, cancel := context.WithTimeout(ctx, heartbeat)
	defer cancel()
	for m, err := range a.svc.WatchModel(ctx, id) {
		if err != nil || sendEvent(w, m) != nil || m.Status.Finished() {
			return false
		}
	}
	return true
}

func sendEvent(w http.ResponseWriter, m service.Model) error {
	data, err := json.Marshal(describeModel(m))
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintf(w, "data: %s\n\n", data); err != nil {
		return err
	}
	return http.NewResponseController(w).Flush()
}
