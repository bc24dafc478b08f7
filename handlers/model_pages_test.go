package handlers

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"graphmetric/handlers/service"
)

var (
	linkPattern  = regexp.MustCompile(`href="(/[^"#]*)`)
	digitPattern = regexp.MustCompile(`\d+`)
)

// crawl follows one link of each shape from a page, and returns all that it reached.
func (s site) crawl(start string) map[string]shown {
	s.tb.Helper()
	reached := map[string]shown{}
	for queue := []string{start}; len(queue) > 0; queue = queue[1:] {
		shape := digitPattern.ReplaceAllString(queue[0], "N")
		if _, seen := reached[shape]; seen {
			continue
		}
		reached[shape] = s.get(queue[0]).has(http.StatusOK)
		for _, link := range linkPattern.FindAllStringSubmatch(reached[shape].body, -1) {
			queue = append(queue, html.UnescapeString(link[1]))
		}
	}
	return reached
}

func wellFormed(document string) error {
	for tokens := xml.NewDecoder(strings.NewReader(document)); ; {
		if _, err := tokens.Token(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func TestEveryLinkWorksForEachKindOfData(t *testing.T) {
	for kind, pasted := range map[string]string{"graph": "CCO", "itemset": "flour, eggs, butter", "sequence": "GGTATAATCC"} {
		t.Run(kind, func(t *testing.T) {
			s := newSite(t, service.Options{})
			model := s.train(s.post("/datasets/example", sent{"kind": kind}).path, quick).path
			s.post(model+"/predict", sent{"text": pasted}).has(http.StatusOK, "1 result", "The vote").lacks("No result", "first word")
			reached := s.crawl("/")
			for _, shape := range []string{
				"/datasets/N/records/N", "/models/N/tree", "/models/N/patterns/N", "/models/N/records/N/distance?to=N",
				"/models/N/charts/map.pdf", "/models/N/patterns/N/drawing.svg", "/api/vN/models/N/distances.csv",
			} {
				if _, found := reached[shape]; !found {
					t.Errorf("no link leads to %s", shape)
				}
			}
			for shape, start := range map[string]string{"weights.png": "\x89PNG", "weights.pdf": "%PDF", "weights.svg": "<svg"} {
				if !strings.HasPrefix(reached["/models/N/charts/"+shape].body, start) {
					t.Errorf("%s does not start with %q", shape, start)
				}
			}
		})
	}
}

// markedGraphs has markup in every name, class and label.
func markedGraphs() string {
	var text strings.Builder
	for i := range 40 {
		fmt.Fprintf(&text, "t # <mark>%d <mark>class%d\nv 0 <mark>a\nv 1 \"><mark>%d\nv 2 <mark>&%d\ne 0 1 <mark>e\ne 1 2 <mark>f\n", i, i%2, i%2, i%3)
	}
	return text.String()
}

func TestMarkupStaysText(t *testing.T) {
	s := newSite(t, service.Options{})
	data := s.post("/datasets", sent{"file@<mark>.txt": markedGraphs(), "name": "<mark>set"}).has(http.StatusOK, "&lt;mark&gt;set").path
	s.post(data+"/settings", sent{"name": "<mark>set", "label:<mark>a": "</text><mark>", "class:<mark>class0": `"><mark>`})
	model := s.train(data, sent{"name": "<mark>model", "steps": "6", "full": "true"}).path
	s.settled(s.post(data+"/evaluate", sent{"repeats": "2", "steps": "4"}).path).has(http.StatusOK, "2 of 2 splits")

	reached := s.crawl("/")
	reached["predictions"] = s.post(model+"/predict", sent{"text": markedGraphs() + "t # </textarea><mark>\nv 0 <mark>new\n"}).has(http.StatusOK, "41 results")
	reached["filter"] = s.get(data + `?name="><mark>&class=<mark>`).has(http.StatusOK)
	reached["refusal"] = s.get(model + "/records/1/distance?name=<mark>").has(http.StatusNotFound)
	for shape, page := range reached {
		media := page.header.Get("Content-Type")
		if strings.Contains(media, "html") || strings.Contains(media, "svg") {
			page.lacks("<mark", " style=")
		}
		if strings.Contains(media, "svg") {
			if err := wellFormed(page.body); err != nil {
				t.Errorf("%s: %v", shape, err)
			}
		}
	}
	reached["/datasets/N/records/N/drawing.svg"].has(http.StatusOK, "&lt;")
}

func TestAModelsPages(t *testing.T) {
	s := newSite(t, service.Options{})
	model := s.train(s.post("/datasets/example", sent{"kind": "graph"}).path, quick).path
	for name, test := range map[string]func(site, string){
		"any step has its own address and download": checkSteps,
		"the full metric comes on request":          checkFullMetric,
		"every input record gets a row":             checkPredictions,
		"a downloaded model predicts alike":         checkModelFile,
		"a match is marked where it is asked for":   checkMarks,
	} {
		t.Run(name, func(t *testing.T) { test(s.in(t), model) })
	}
}

func checkSteps(s site, model string) {
	s.get(model+"?step=0").has(http.StatusOK, "This is step 0", "No pattern has weight", "metric.json?step=0", model+"/tree?step=0")
	for _, page := range []string{"/tree", "/records", "/records/1", "/records/1/distance?to=2&", "/export", "/charts/weights.png"} {
		if !strings.HasSuffix(page, "&") {
			page += "?"
		}
		s.get(model + page + "step=0").has(http.StatusOK)
	}
	s.get(model+"/patterns/1?step=0").has(http.StatusNotFound, "at step 0")
	s.get(model+"?step=12").has(http.StatusUnprocessableEntity, "from 0 to 11")
	s.get(model + "?step=-1").has(http.StatusUnprocessableEntity)
	s.get(model + "/charts/weights.gif").has(http.StatusNotFound)
	s.get(model + "/patterns/1/drawing.svg?equivalent=9999").has(http.StatusNotFound)
}

func checkFullMetric(s site, model string) {
	s.get(model+"?step=2").has(http.StatusOK, "<button>Learn the full metric")
	s.get(model + "/charts/heatmap.svg?step=2").has(http.StatusNotFound)
	s.post(model+"/full?step=2", nil).has(http.StatusOK, "This is step 2")
	s.settled(model+"?step=2").has(http.StatusOK, "charts/heatmap.pdf?step=2", "Weights alone").lacks("<button>Learn the full metric")
}

const newMolecules = "name,smiles\n=1+1,O=C1CCN1\nbroken,C1CC\nsalt,[Xe].[Au]\n"

func checkPredictions(s site, model string) {
	s.post(model+"/predict", sent{"text": " "}).has(http.StatusUnprocessableEntity, "Paste some records")
	s.post(model+"/predict", sent{"file@new.csv": newMolecules}).has(http.StatusOK, "3 results", "1 not read", "never closed", "Xe")
	s.post(model+"/predict", sent{"text": strings.Repeat("CCO\n", 21), "page": "2"}).has(http.StatusOK, "Page 2 of 2", "<h3>Molecule 21</h3>")

	twoColumns := "smiles_a,smiles_b\nCCO,CC=O\nCCCO,CCC=O\nCCCCO,CCCC=O\n"
	s.post(model+"/predict", sent{"file@r.csv": twoColumns}).has(http.StatusOK, `name="data_column" form="predict" value="smiles_b"`)
	s.post(model+"/predict", sent{"file@r.csv": twoColumns, "data_column": "smiles_b"}).has(http.StatusOK, "3 results")

	file := s.post(model+"/predict", sent{"file@new.csv": newMolecules, "as": "csv"}).has(http.StatusOK)
	rows, err := csv.NewReader(strings.NewReader(file.body)).ReadAll()
	if err != nil {
		s.tb.Fatal(err)
	}
	if ids := convert(rows, func(row []string) string { return row[0] }); !slices.Equal(ids, []string{"id", "'=1+1", "broken", "salt"}) {
		s.tb.Errorf("the file's first column is %q", ids)
	}
}

func checkModelFile(s site, model string) {
	file := s.get("/api/v1" + model + "/metric.json").has(http.StatusOK).body
	if !json.Valid([]byte(file)) {
		s.tb.Fatal("the metric is not JSON")
	}
	again := s.post("/models", sent{"file@shared.json": file}).has(http.StatusOK, "<h1>shared</h1>", "From a model file").lacks(`type="range"`).path
	for _, page := range []string{"/tree", "/patterns/1", "/export"} {
		s.get(again + page).has(http.StatusOK).lacks(again + "/records")
	}
	s.get(again+"/records/1").has(http.StatusConflict, "came from a file")
	form := sent{"file@new.csv": newMolecules, "as": "csv"}
	if got, want := s.post(again+"/predict", form).body, s.post(model+"/predict", form).body; got != want {
		s.tb.Errorf("the uploaded model predicts\n%s\nand the original\n%s", got, want)
	}
}

func checkMarks(s site, model string) {
	record := regexp.MustCompile(model + `/records/\d+`).FindString(s.get(model + "/patterns/1").body)
	s.get(record).has(http.StatusOK, `name="mark" value="1" checked`)
	s.get(record + "?mark=0").has(http.StatusOK).lacks(" checked")
	if marked, plain := s.get(record+"/drawing.svg?mark=1").body, s.get(record+"/drawing.svg?mark=0").body; len(marked) <= len(plain) {
		s.tb.Errorf("the drawing has %d bytes with a mark and %d without", len(marked), len(plain))
	}
}

func TestAnEvaluationShowsBaselinesAndStablePatterns(t *testing.T) {
	s := newSite(t, service.Options{})
	data := s.post("/datasets/example", sent{"kind": "itemset"}).path
	page := s.settled(s.post(data+"/evaluate", sent{"folds": "3", "steps": "6", "max_size": "3"}).path).
		has(http.StatusOK, "3-fold cross-validation", "Largest class", "3 of 3 splits", "±")
	s.get(page.path+"/repeat").has(http.StatusOK, "Start evaluation", `value="6"`)
	s.get(data).has(http.StatusOK, `href="`+page.path+`"`)
}
