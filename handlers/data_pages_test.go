package handlers

import (
	"archive/zip"
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"graphmetric/handlers/service"
)

// twoTargets is a table with two columns that could hold the class.
const twoTargets = `name,smiles,toxic,soluble
ethanol,CCO,no,yes
ether,CCOCC,no,yes
benzene,c1ccccc1,yes,no
broken,C1CC,yes,no
toluene,Cc1ccccc1,yes,no
alcohol,OCC,yes,yes
hexane,CCCCCC,no,no
`

func TestAnAmbiguousUploadIsAnsweredWithoutASecondUpload(t *testing.T) {
	s := newSite(t, service.Options{NoWorkers: true})
	question := s.post("/datasets", sent{"file@solvents.csv": twoTargets}).
		has(http.StatusOK, "One question about solvents", `value="toxic"`, `value="soluble"`, "<td>c1ccccc1</td>")
	s.post(question.path, sent{"class_column": "toxic", "attribute_bins": "many"}).
		has(http.StatusUnprocessableEntity, "attribute_bins", `aria-invalid="true"`)
	s.post(question.path, sent{"class_column": "toxic"}).
		has(http.StatusOK, "6 molecules in 2 classes", "1 skipped", "never closed", "Equal records with different classes")
	s.get(question.path).has(http.StatusNotFound, "read already")
}

func TestABadUploadIsExplainedAndNothingIsStored(t *testing.T) {
	s := newSite(t, service.Options{NoWorkers: true})
	s.post("/datasets", sent{"file@paper.pdf": "%PDF-1.7", "name": "My study"}).
		has(http.StatusUnprocessableEntity, "PDF document", `value="My study"`)
	s.post("/datasets", sent{}).has(http.StatusUnprocessableEntity, `role="alert"`)
	s.post("/models", sent{"file@model.json": `{"format": "other"}`}).has(http.StatusUnprocessableEntity, `role="alert"`)
	s.post("/datasets/example", sent{"kind": "tree"}).has(http.StatusUnprocessableEntity, "must be graph")
	s.get("/").has(http.StatusOK, "Find the substructures").lacks(`href="/datasets/1"`, `href="/models/1"`)
}

func TestADatasetIsBrowsedRenamedAndDeleted(t *testing.T) {
	s := newSite(t, service.Options{NoWorkers: true})
	path := s.post("/datasets/example", sent{"kind": "graph"}).has(http.StatusOK, "300 molecules", "Page 1 of 25").path
	s.get(path+"?page=999").has(http.StatusOK, "Page 25 of 25", path+`/records/300"`).lacks(path + `/records/1"`)
	s.get(path+"?class=inactive&page=x").has(http.StatusOK, "Page 1 of 13")
	s.get(path+"?name=nothing").has(http.StatusOK, "No record fits")
	s.get(path+"/records/300").has(http.StatusOK, "Train a model")
	s.get(path+"/records/301").has(http.StatusNotFound, "from 1 to 300")

	s.post(path+"/settings", sent{"name": " ", "class:active": "Binder"}).has(http.StatusUnprocessableEntity, "cannot be empty", `value="Binder"`)
	s.get(path).lacks("Binder")
	s.post(path+"/settings", sent{"name": "Screen 7", "class:active": "Binder"}).has(http.StatusOK, "<h1>Screen 7</h1>", "Binder")
	s.post(path+"/settings", sent{"name": "Screen 7", "class:inactive": "Decoy"}).has(http.StatusOK, "Binder", "Decoy")
	s.post(path+"/delete", nil).has(http.StatusOK).lacks("Screen 7")
	s.get(path).has(http.StatusNotFound)
}

func TestATUDatasetIsFetchedByName(t *testing.T) {
	var archive bytes.Buffer
	members := zip.NewWriter(&archive)
	for name, content := range map[string]string{
		"TINY_A.txt": "1, 2\n3, 4\n", "TINY_graph_indicator.txt": "1\n1\n2\n2\n", "TINY_graph_labels.txt": "0\n1\n",
	} {
		member, err := members.Create(name)
		if err == nil {
			_, err = io.WriteString(member, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := members.Close(); err != nil {
		t.Fatal(err)
	}
	routes := http.NewServeMux()
	routes.HandleFunc("/TINY.zip", func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(archive.Bytes()) })
	collection := httptest.NewServer(routes)
	defer collection.Close()

	s := newSite(t, service.Options{NoWorkers: true, TUBaseURL: collection.URL})
	s.post("/datasets/tu", sent{"name": "TINY"}).has(http.StatusOK, "<h1>TINY</h1>", "2 graphs in 2 classes")
	if page := s.post("/datasets/tu", sent{"name": "ABSENT"}); page.status < 400 || !strings.Contains(page.alert(), "ABSENT") {
		t.Errorf("an unknown name gave status %d and the message %q", page.status, page.alert())
	}
}

func TestAQueuedRunWaitsAndCanBeCancelled(t *testing.T) {
	s := newSite(t, service.Options{NoWorkers: true})
	data := s.post("/datasets/example", sent{"kind": "itemset"}).path
	model := s.post(data+"/train", nil).has(http.StatusOK, "Waiting for its turn", "data-live", `http-equiv="refresh"`).path
	evaluation := s.post(data+"/evaluate", sent{"repeats": "2"}).has(http.StatusOK, "0 of 2 splits done").path
	s.get(model+"/tree").has(http.StatusConflict, "still queued")
	s.post(data+"/delete", nil).has(http.StatusConflict, "cancel them")
	for _, run := range []string{model, evaluation} {
		s.post(run+"/cancel", nil).has(http.StatusOK, "stopped before it had a result", "Repeat with changes")
		s.post(run+"/delete", nil).has(http.StatusOK).lacks(`href="` + run + `"`)
	}
}

func TestTheTrainingFormNamesWhatIsWrongAndKeepsTheRest(t *testing.T) {
	s := newSite(t, service.Options{NoWorkers: true})
	data := s.post("/datasets/example", sent{"kind": "sequence"}).path
	s.get(data+"/train").has(http.StatusOK, "Best accuracy (slower)", `name="gapped"`).lacks(`name="ignore_edge_labels"`, "<details open")
	s.post(data+"/train", sent{"max_size": "5", "eta": "-1", "neighbors@pairs.csv": "0,1\n"}).
		has(http.StatusUnprocessableEntity, `value="5"`, "<details open", `aria-invalid="true"`, `name="kept_neighbors" value="0,1`)
	s.post(data+"/evaluate", sent{"folds": "two"}).has(http.StatusUnprocessableEntity, "must be a whole number")

	model := s.post(data+"/train", sent{"max_size": "5", "gapped": "true", "seed": "1"}).has(http.StatusOK).path
	s.get(model+"/repeat").has(http.StatusOK, `value="5" placeholder="8"`, `value="true" checked`, `value="" placeholder="1"`)

	graphs := s.post("/datasets/example", sent{"kind": "graph"}).path
	model = s.post(graphs+"/train", sent{"preset": "paper", "ignore_edge_labels": "false"}).has(http.StatusOK).path
	s.get(model+"/repeat").has(http.StatusOK, `value="paper" checked`, `<option value="false" selected>`)
}

func TestStaticFilesAreCheckedByTheirContent(t *testing.T) {
	s := newSite(t, service.Options{NoWorkers: true})
	request := s.request(http.MethodGet, "/static/style.css", nil)
	request.Header.Set("If-None-Match", s.get("/static/style.css").has(http.StatusOK, "--accent").header.Get("ETag"))
	s.do(request).has(http.StatusNotModified)
	s.get("/static/static.go").has(http.StatusNotFound)
}
