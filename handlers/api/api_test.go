package api

import (
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"

	"graphmetric/handlers/internal/apptest"
	"graphmetric/handlers/service"
)

// TestEveryOperation does the main job over REST, and requires that it took in every route.
func TestEveryOperation(t *testing.T) {
	h := newHarness(t, service.Options{})
	for _, stage := range []func(*harness){manageDatasets, train, explain, predict, evaluate, tidyUp} {
		if stage(h); t.Failed() {
			return
		}
	}
	for _, route := range routes(h) {
		if !h.succeeded[route] {
			t.Errorf("no scenario succeeds on %s", route)
		}
	}
}

func manageDatasets(h *harness) {
	h.run(
		scenario{Request: "GET /datasets", Status: 200, Want: has(`"items":[],"total":0`)},
		scenario{Request: "POST /datasets", Form: form(chains, value("name", "Chains")), Status: 201,
			Want: has("Location: /api/v1/datasets/1", `"id":1,"name":"Chains"`, `"records":40`, `"classes":{"-1":20,"1":20}`, `"skipped":[]`), Never: has("null")},
		scenario{Request: "POST /datasets", Form: form(chains, apptest.File("more.txt", apptest.Chains())), Status: 201, Want: has(`"records":80`)},
		scenario{Request: "POST /datasets/example", JSON: `{"kind": "sequence"}`, Status: 201, Want: has(`"kind":"sequence"`)},
		scenario{Request: "POST /datasets/tu", JSON: `{"name": "PAIRS", "options": {"degree_labels": true}}`, Status: 201,
			Want: has(`"format":"tu"`, `"vertex_labels":{"1":4}`)},
		scenario{Request: "GET /datasets?offset=1&limit=1", Status: 200, Want: has(`"id":3`, `"total":4,"offset":1,"limit":1`), Never: has(`"id":4`, `"id":2`)},
		scenario{Request: "PATCH /datasets/1", JSON: `{"name": "Renamed", "names": {"classes": {"1": "amine"}}}`, Status: 200},
		scenario{Request: "PATCH /datasets/1", JSON: `{"name": "Lost", "names": {"classes": {"1": "` + strings.Repeat("x", 999) + `"}}}`,
			Status: 422, Want: has(`"field":"names"`, "display name of")},
		scenario{Request: "GET /datasets/1", Status: 200, Want: has(`"name":"Renamed"`, `"1":"amine"`)},
		scenario{Request: "GET /datasets/1/records?offset=1&limit=1", Status: 200,
			Want: has(`[{"position":1,"id":"1","class":"-1","vertices":["O","C","C"],"edges":[[0,1,"1"],[1,2,"1"]]}]`)},
		scenario{Request: "GET /datasets/1/records?offset=99", Status: 200, Want: has(`"items":[],"total":40`)},
		scenario{Request: "GET /datasets/3/records?limit=1", Status: 200, Want: has(`"items":["`), Never: has("vertices")},
	)
}

func train(h *harness) {
	events := h.run(startModel, scenario{Request: "GET /models/1/events", Status: 200, Want: has("text/event-stream")})
	list := strings.Split(strings.TrimSuffix(events, "\n\n"), "\n\n")
	apptest.Contains(h, "the last event", list[len(list)-1], has(`data: {"id":1`, `"status":"done"`), nil)
	h.run(
		scenario{Request: "GET /models/1", Status: 200, Want: has(`"status":"done"`, `"max_size":3`, `"test":{"micro_f1":1,`)},
		scenario{Request: "POST /models/1/cancel", Status: 200, Want: has(`"status":"done"`)},
		scenario{Request: "GET /models?dataset_id=2", Status: 200, Want: has(`"total":0`)},
		scenario{Request: "GET /models/1/metric.json?step=0", Status: 200, Want: has(`"igml-model"`, `"patterns": []`, `filename="model-1-step-0-metric.json"`)},
		scenario{Request: "GET /models/1/metric.json?step=10", Status: 422, Want: has(`"field":"step"`, "from 0 to 9")},
		scenario{Request: "GET /model.schema.json", Status: 200, Want: has("igml-model")},
		scenario{Request: "GET /models/1/full?step=9", Status: 404},
		scenario{Request: "POST /models/1/full?step=9", Status: 202, Want: has(`"step":9`)},
	)
	h.await("/models/1/full?step=9")
	h.run(scenario{Request: "GET /models/1/metric.json?step=9", Status: 200, Want: has(`"transform"`)})
}

func explain(h *harness) {
	h.run(
		scenario{Request: "GET /models/1/patterns", Status: 200, Want: has(`"shares":{"-1":0,"1":1}`, `"vertices":["N"]`)},
		scenario{Request: "GET /models/1/patterns?step=0", Status: 200, Want: has(`"items":[]`)},
		scenario{Request: "GET /models/1/patterns/0/records?limit=1", Status: 200, Want: has(`"match":[0]`, `"total":20`)},
		scenario{Request: "GET /models/1/patterns/99/records", Status: 404},
		scenario{Request: "GET /models/1/tree", Status: 200, Want: has(`"words":"lacks"`, `"correct":12,"total":12`)},
		scenario{Request: "GET /models/1/tree?step=0", Status: 200, Want: has(`"conditions":[]`)},
		scenario{Request: "GET /models/1/neighbors?record=0&k=3", Status: 200, Want: has(`"class":"1","distance":0`), Never: has(`"class":"-1"`)},
		scenario{Request: "GET /models/1/neighbors?record=40", Status: 422, Want: has(`"field":"record"`)},
		scenario{Request: "GET /models/1/distance?a=0&b=8", Status: 200, Want: has(`{"distance":0,"parts":[]}`)},
		scenario{Request: "GET /models/1/distance?a=0&b=1", Status: 200, Want: has(`"a":1,"b":0`, `"a":0,"b":1`)},
		scenario{Request: "GET /models/1/distance?a=0&b=-1", Status: 422, Want: has(`"field":"b"`)},
		scenario{Request: "GET /models/1/patterns.csv", Status: 200, Want: has("number,group,weight", ",N,")},
		scenario{Request: "GET /models/1/vectors.csv", Status: 200, Want: has("id,x0,x1", "\n39,")},
		scenario{Request: "GET /models/1/distances.csv", Status: 200, Want: has("id,0,1,2,", "\n0,0,")},
	)
}

func predict(h *harness) {
	rows := has(`"id":"first","predicted":"1"`, `"id":"broken","predicted":""`, `"error":"new.txt`, `"id":"=1+1","predicted":"-1"`)
	file := h.run(
		scenario{Request: "POST /models/1/predictions", Form: form(newChains), Status: 200, Want: rows, Never: has("null")},
		scenario{Request: "POST /models/1/predictions.csv", Form: form(newChains), Status: 200, Want: has("\nfirst,1,", "\nbroken,,", "\n'=1+1,-1,")},
		scenario{Request: "POST /models/1/vectors.csv", Form: form(newChains), Status: 200, Want: has(",error\n", "\nbroken,,")},
		scenario{Request: "GET /models/1/metric.json?whole_path=true", Status: 200, Want: has(`"archive"`)},
		scenario{Request: "GET /models/1/metric.json", Status: 200, Never: has(`"archive"`)},
	)
	h.run(
		scenario{Request: "POST /models/import", Form: form(apptest.File("metric.json", file)), Status: 201, Want: has(`"id":2`, `"status":"done"`)},
		scenario{Request: "POST /models/2/predictions", Form: form(newChains), Status: 200, Want: rows},
		scenario{Request: "GET /models/2/vectors.csv", Status: 409},
	)
}

func evaluate(h *harness) {
	h.run(scenario{Request: "POST /evaluations", JSON: `{"dataset_id": 1, "repeats": 2, "config": {"max_size": 2, "steps": 5}}`, Status: 202,
		Want: has("Location: /api/v1/evaluations/1", `"repeats":2`)})
	h.await("/evaluations/1")
	h.run(
		scenario{Request: "POST /evaluations/1/cancel", Status: 200, Want: has(`"status":"done"`)},
		scenario{Request: "GET /evaluations?dataset_id=1", Status: 200,
			Want: has(`"test":{"micro_f1":{"mean":1,"std":0}`, `"baselines":{"majority"`, `"selected":2`, `"total":1`), Never: has("null")},
	)
}

func tidyUp(h *harness) {
	for _, path := range []string{"/evaluations/1", "/models/2", "/datasets/1"} {
		h.run(
			scenario{Request: "DELETE " + path, Status: 204},
			scenario{Request: "GET " + path, Status: 404, Want: has(problemMedia, `"code":"not_found"`)},
			scenario{Request: "DELETE " + path, Status: 404},
		)
	}
	h.run(scenario{Request: "GET /models", Status: 200, Want: has(`"total":0`)})
}

func routes(h *harness) []string {
	var list []string
	err := chi.Walk(h.router, func(method, route string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		if route != DocumentPath {
			list = append(list, method+" "+route)
		}
		return nil
	})
	if err != nil {
		h.Fatal(err)
	}
	slices.Sort(list)
	return list
}

func TestDocumentListsExactlyTheRoutes(t *testing.T) {
	h := newHarness(t, service.Options{NoWorkers: true})
	var document struct {
		Paths map[string]map[string]json.RawMessage
	}
	if err := json.Unmarshal(h.document(), &document); err != nil {
		t.Fatal(err)
	}
	var documented []string
	for path, operations := range document.Paths {
		for method := range maps.Keys(operations) {
			documented = append(documented, strings.ToUpper(method)+" "+path)
		}
	}
	slices.Sort(documented)
	if served := routes(h); !slices.Equal(documented, served) {
		t.Errorf("documented:\n%s\nserved:\n%s", strings.Join(documented, "\n"), strings.Join(served, "\n"))
	}
	apptest.Contains(t, "the options", string(h.document()), has(`"max_size":{`, `"class_column":{`, formMedia), nil)
}
