package handlers

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"graphmetric/handlers/internal/apptest"
	"graphmetric/handlers/service"
	"graphmetric/igml"
)

// nitroTable writes molecules whose column "toxic" says whether they have a nitro group.
func nitroTable(tb testing.TB) string {
	tb.Helper()
	table := "smiles,toxic,ring\n"
	for i := range 60 {
		core, group := []string{"c1ccccc1", "C1CCCCC1", "CC(C)"}[i%3], []string{"O", "[N+](=O)[O-]"}[i%2]
		table += fmt.Sprintf("%s%s%s,%s,%t\n", strings.Repeat("C", i/6), core, group, []string{"safe", "toxic"}[i%2], i%3 < 2)
	}
	path := filepath.Join(tb.TempDir(), "nitro.csv")
	if err := os.WriteFile(path, []byte(table), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

func (t tab) upload(path string) {
	t.tb.Helper()
	t.visit("/")
	inTab(t, chromedp.SetUploadFiles(chromedp.CSS("#files"), []string{path}))
	t.click("#upload .primary")
}

// trainWithDefaults goes from a dataset's page to its finished model's.
func (t tab) trainWithDefaults() {
	t.tb.Helper()
	t.click(`.primary[href$="/train"]`)
	t.click(`form[action$="/train"] .primary`)
	t.await("#patterns .card svg.drawing")
}

func (t tab) savedModel() *igml.Model {
	t.tb.Helper()
	m, err := igml.ReadModel(bytes.NewReader(t.save(`a[href*="metric.json"]`)))
	if err != nil {
		t.tb.Fatal(err)
	}
	return m
}

func TestBrowserWalksFromUploadToDownload(t *testing.T) {
	b := openTab(newSite(t, service.Options{}))
	b.upload(nitroTable(t))
	b.click(`input[type=radio][value=toxic]`)
	b.click("#answer .primary")
	b.says("#report", "table")
	b.trainWithDefaults()
	b.says(".headline", "100%")

	b.click("#patterns .cover")
	b.await("#records .card")
	b.says("h1", "Pattern 1")
	b.click("#records .cover")
	b.await("#mark-1:checked")
	b.click("#neighbours .above")
	b.await("#parts")

	b.click(`.crumbs a[href="/models/1"]`)
	b.click(`.tabs a[href$="/predict"]`)
	b.await("#text")
	inTab(b, chromedp.SendKeys(chromedp.CSS("#text"), "CCc1ccccc1[N+](=O)[O-] nitroarene"))
	b.click("#predict .primary")
	b.says(".predicted", "toxic")
	if file := b.save("[data-download]"); !bytes.Contains(file, []byte("nitroarene,toxic,")) {
		t.Errorf("the predictions are\n%s", file)
	}

	b.click(`.tabs a[href="/models/1"]`)
	b.await("#step")
	inTab(b, chromedp.SendKeys(chromedp.CSS("#step"), kb.End))
	b.await(`#step[value="99"]:focus`)
	if address := inTab(b, chromedp.Location()); !strings.Contains(address, "step=99") {
		t.Errorf("the slider left the address at %s", address)
	}
	if m := b.savedModel(); m.Step != 99 || len(m.Patterns) == 0 {
		t.Errorf("the download is of step %d and has %d patterns", m.Step, len(m.Patterns))
	}

	t.Run("dropped file", func(t *testing.T) {
		b := tab{b.in(t), b.ctx}
		b.visit("/")
		inTab(b, chromedp.Evaluate[chromedp.Void](`{
			const dataTransfer = new DataTransfer();
			dataTransfer.items.add(new File([">a x\nGATTACA\n>b y\nCATTAGA\n"], "dropped.fasta"));
			document.querySelector(".drop").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
		}`))
		b.says("#report", "fasta")
	})
	t.Run("MUTAG", func(t *testing.T) {
		b := tab{b.in(t), b.ctx}
		b.upload(apptest.Path(t, "data/tu/MUTAG.zip"))
		b.trainWithDefaults()
		if m := b.savedModel(); len(m.Patterns) == 0 || m.Names.Label("0") != "C" {
			t.Errorf("the model has %d patterns, and calls label 0 %q", len(m.Patterns), m.Names.Label("0"))
		}
	})
}

// audit reports what axe-core finds serious on the page, and anything that is
// wider than the window: in light on a wide screen, and in dark on a phone.
func (t tab) audit(axe, name string) {
	t.tb.Helper()
	inTab(t, chromedp.Evaluate[chromedp.Void](axe))
	for scheme, width := range map[string]int64{"light": 1280, "dark": 400} {
		inTab(t, chromedp.EmulateViewport(width, 900))
		if _, err := chromedp.Call(t.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
			Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
		}); err != nil {
			t.tb.Fatal(err)
		}
		found := inTab(t, chromedp.Evaluate[[]json.RawMessage](`axe.run({resultTypes: ["violations"], preload: false}).then(({violations}) => violations
			.filter((v) => v.impact === "serious" || v.impact === "critical")
			.map((v) => [v.id, v.nodes[0].target, v.nodes[0].failureSummary]))`, chromedp.EvalAwaitPromise))
		for _, violation := range found {
			t.tb.Errorf("%s, %s at %d px: %s", name, scheme, width, violation)
		}
		if over := inTab(t, chromedp.Evaluate[int](`document.documentElement.scrollWidth - innerWidth`)); over > 0 {
			t.tb.Errorf("%s is %d px too wide at %d px", name, over, width)
		}
	}
}

func TestBrowserFindsPagesAccessible(t *testing.T) {
	path := os.Getenv("IGML_TEST_AXE")
	if path == "" {
		t.Skip("needs axe-core: set IGML_TEST_AXE to the path of axe.min.js")
	}
	axe, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	b := openTab(newSite(t, service.Options{}))
	question := b.post("/datasets", sent{"file@solvents.csv": twoTargets}).path
	data := b.post("/datasets/example", sent{"kind": "graph"}).path
	model := b.train(data, sent{"steps": "12", "max_size": "4", "full": "true"}).path
	evaluation := b.settled(b.post(data+"/evaluate", sent{"repeats": "2", "steps": "4", "max_size": "3"}).path).path
	for _, page := range []string{
		"/", "/docs", question, data, data + "/train", data + "/settings", evaluation, model, model + "/tree", model + "/records",
		model + "/patterns/1", model + "/records/1", model + "/records/1/distance?to=2", model + "/export", model + "/predict",
	} {
		b.visit(page)
		if strings.HasSuffix(page, "/predict") {
			inTab(b, chromedp.SendKeys(chromedp.CSS("#text"), "O=C1CCN1\nC1CC\n[Xe]"))
			b.click("#predict .primary")
			b.await(".predicted")
		}
		b.audit(string(axe), page)
	}
}

// A browser drops a rule that it cannot parse, and says nothing.
func TestBrowserKeepsEveryStyleRule(t *testing.T) {
	b := openTab(newSite(t, service.Options{}))
	b.visit("/")
	source := b.get("/static/style.css").has(http.StatusOK).body
	kept := inTab(b, chromedp.Evaluate[int](`(function count(list) {
		return [...list.cssRules ?? []].reduce((n, rule) => n + 1 + count(rule), 0);
	})(document.styleSheets[0])`))
	if written := strings.Count(source, "{") - strings.Count(source, "::-moz-"); kept != written {
		t.Errorf("the browser kept %d of %d rules", kept, written)
	}
}
