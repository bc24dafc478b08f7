package api

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"graphmetric/handlers/internal/apptest"
	"graphmetric/handlers/internal/upload"
	"graphmetric/handlers/service"
)

func TestBadUploadsNameTheCauseAndStoreNothing(t *testing.T) {
	table := apptest.File("assay.csv", apptest.AmbiguousTable)
	newHarness(t, service.Options{NoWorkers: true}).run(
		scenario{Request: "POST /datasets", JSON: `{}`, Status: 422, Want: has("multipart/form-data")},
		scenario{Request: "POST /datasets", Form: form(value("name", "x")), Status: 422, Want: has(`"field":"file"`)},
		scenario{Request: "POST /datasets", Form: form(apptest.File("empty.txt", "")), Status: 422, Want: has("empty")},
		scenario{Request: "POST /datasets", Form: form(chains, value("class_col", "y")), Status: 422, Want: has("class_col")},
		scenario{Request: "POST /datasets", Form: form(chains, value("kind", "tree")), Status: 422, Want: has(`"field":"kind"`)},
		scenario{Request: "POST /datasets", Form: form(table), Status: 422,
			Want: has(`"code":"ambiguous"`, `"field":"class_column"`, `"choices":["toxic","soluble"]`, `"preview"`)},
		scenario{Request: "POST /datasets/example", JSON: `{"kind": "tree"}`, Status: 422, Want: has(`"field":"kind"`)},
		scenario{Request: "POST /datasets/tu", JSON: `{"name": "ABSENT"}`, Status: 422, Want: has("ABSENT")},
		scenario{Request: "POST /datasets/tu", JSON: `{"name": "../PAIRS"}`, Status: 422},
		scenario{Request: "POST /datasets/tu", JSON: `{"name": "PAIRS", "url": "elsewhere"}`, Status: 422, Want: has(`"field":"url"`)},
		scenario{Request: "POST /models/import", Form: form(chains), Status: 422, Want: has("model file")},
		scenario{Request: "POST /models/import", Form: form(apptest.File("m.json", `{"format": "igml-model", "version": 99}`)), Status: 422, Want: has("99")},
		scenario{Request: "GET /datasets", Status: 200, Want: has(`"total":0`)},
		scenario{Request: "GET /models", Status: 200, Want: has(`"total":0`)},
		scenario{Request: "POST /datasets", Form: form(table, value("class_column", "toxic")), Status: 201, Want: has(`"classes":{"0":3,"1":3}`)},
	)
}

func TestBadRequestsNameTheField(t *testing.T) {
	config := func(options string) string { return `{"dataset_id": 1, "config": ` + options + `}` }
	newHarness(t, service.Options{NoWorkers: true}).run(
		uploadChains,
		scenario{Request: "POST /models", Status: 400},
		scenario{Request: "POST /models", JSON: `{"dataset_id": `, Status: 400},
		scenario{Request: "POST /models", JSON: `{}`, Header: map[string]string{"Content-Type": "text/plain"}, Status: 415, Want: has("application/json")},
		scenario{Request: "POST /models", JSON: `{}`, Status: 422, Want: has("dataset_id")},
		scenario{Request: "POST /models", JSON: `{"dataset_id": 7}`, Status: 404, Want: has("no dataset 7")},
		scenario{Request: "POST /models", JSON: `{"dataset_id": 1, "max_size": 3}`, Status: 422, Want: has(`"field":"max_size"`)},
		scenario{Request: "POST /models", JSON: config(`{"max_size": 0}`), Status: 422, Want: has(`"field":"max_size"`)},
		scenario{Request: "POST /models", JSON: config(`{"maxsize": 3}`), Status: 422, Want: has(`"field":"maxsize"`)},
		scenario{Request: "POST /models", JSON: config(`{"gapped": true}`), Status: 422, Want: has(`"field":"gapped"`)},
		scenario{Request: "POST /models", JSON: config(`[]`), Status: 422, Want: has(`"field":"config"`)},
		scenario{Request: "POST /models", JSON: config(`"` + strings.Repeat("x", upload.MaxValueBytes) + `"`), Status: 413},
		scenario{Request: "POST /evaluations", JSON: `{"dataset_id": 1, "repeats": 0}`, Status: 422, Want: has(`"field":"repeats"`)},
		scenario{Request: "POST /evaluations", JSON: `{"dataset_id": 1, "folds": 1}`, Status: 422, Want: has(`"field":"folds"`)},
		scenario{Request: "GET /models/one", Status: 422, Want: has(`"field":"id"`)},
		scenario{Request: "GET /models?limit=1001", Status: 422, Want: has(`"field":"limit"`)},
		scenario{Request: "GET /models?limt=5", Status: 422, Want: has(`"field":"limt"`)},
		scenario{Request: "GET /models/1/events", Status: 404},
		scenario{Request: "POST /models/1/predictions", Form: form(newChains), Status: 404},
		scenario{Request: "GET /models", Status: 200, Want: has(`"total":0`)},
	)
}

func TestAFileOptionIsContentNeverAPath(t *testing.T) {
	const pairs = "0,1\n0,2\n"
	path := filepath.Join(t.TempDir(), "pairs.csv")
	if err := os.WriteFile(path, []byte(pairs), 0o600); err != nil {
		t.Fatal(err)
	}
	request := func(neighbors string) string {
		return `{"dataset_id": 1, "config": {"split": "100,0,0", "neighbors": "` + strings.ReplaceAll(neighbors, "\n", `\n`) + `"}}`
	}
	newHarness(t, service.Options{NoWorkers: true}).run(
		uploadChains,
		scenario{Request: "POST /models", JSON: request(filepath.ToSlash(path)), Status: 422, Want: has(`"field":"neighbors"`)},
		// Over Huma's default limit of 1 MB.
		scenario{Request: "POST /models", JSON: request(strings.Repeat(pairs, 120_000)), Status: 202, Never: has("0,1")},
	)
}

func TestUnfinishedWork(t *testing.T) {
	newHarness(t, service.Options{NoWorkers: true, QueueLimit: 3}).run(
		uploadChains,
		scenario{Request: "POST /models", JSON: `{"dataset_id": 1, "config": null}`, Status: 202, Want: has(`"status":"queued"`, `"max_size":8`), Never: has(`"result"`)},
		scenario{Request: "POST /evaluations", JSON: `{"dataset_id": 1, "folds": 2}`, Status: 202, Want: has(`"repeats":1,"folds":2`), Never: has(`"test"`)},
		scenario{Request: "POST /models", JSON: `{"dataset_id": 1}`, Status: 503, Want: has(`"code":"queue_full"`)},
		scenario{Request: "GET /models/1/metric.json", Status: 409, Want: has("still queued")},
		scenario{Request: "DELETE /datasets/1", Status: 409, Want: has(`"code":"conflict"`)},
		scenario{Request: "POST /models/1/cancel", Status: 200, Want: has(`"status":"stopped"`)},
		scenario{Request: "POST /evaluations/1/cancel", Status: 200, Want: has(`"status":"stopped"`)},
		scenario{Request: "DELETE /datasets/1", Status: 204},
	)
}
