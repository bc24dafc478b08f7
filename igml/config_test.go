package igml

import (
	"encoding/json"
	"maps"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"graphmetric/igml/dataset"
)

func TestBadOptionsAreRefusedWithTheReason(t *testing.T) {
	for text, want := range map[string]string{
		"colour=red":                    "colour is not an option",
		"max_size=0":                    "max_size must be a whole number from 1",
		"max_size=2.5":                  "max_size must be a whole number",
		"k=0":                           "k must be",
		"eta=0":                         "eta must be a number above 0",
		"eta=NaN":                       "eta must be",
		"eta=Inf":                       "eta must be",
		"min_ratio=1":                   "min_ratio must be",
		"split=60,20":                   "split must be three",
		"split=60,30,20":                "add up to 100",
		"split=0,50,50":                 "training a share",
		"split=120,-10,-10":             "split must be",
		"loss=hinge":                    "loss must be one of pairwise, triplet",
		"full=perhaps":                  "full must be true or false",
		"max_memory=lots":               "max_memory must be a size",
		"time_limit=-1s":                "time_limit must be a length of time",
		"step=100":                      "step must be from 0 to 99",
		"rho=2":                         "rho applies only to feature sim-asif",
		"levels=2":                      "levels applies only to",
		"feature=asif max_size=1":       "have an edge",
		"gapped=true positional=true":   "no fixed place",
		"positional=true feature=count": "at most once",
		"preset=best split=80,0,20":     "needs a validation share",
	} {
		_, err := configOf(text)
		wantError(t, err, CodeOption, want)
	}
}

func TestOptionsMustSuitTheData(t *testing.T) {
	for _, c := range []struct {
		kind       dataset.Kind
		text, want string
	}{
		{dataset.Itemsets, "feature=count", "makes no sense for itemsets"},
		{dataset.Sequences, "feature=asif", "needs graphs"},
		{dataset.Sequences, "largest_component=true", "applies only to graphs"},
		{dataset.Graphs, "gapped=true", "applies only to sequences"},
		{dataset.Graphs, "max_size=65", "at most 64"},
		{dataset.Graphs, "feature=sim-asif dissimilarity=a,b,-1", "dissimilarity cannot be read"},
	} {
		wantError(t, quickConfig(t, c.text).ValidateFor(smallExample(c.kind, 20)), CodeOption, c.want)
	}
	if err := quickConfig(t, "preset=paper").ValidateFor(smallExample(dataset.Itemsets, 20)); err != nil {
		t.Errorf("the paper's preset is refused for itemsets: %v", err)
	}
}

func TestFieldsSetInGoAreValidated(t *testing.T) {
	wantError(t, Config{}.Validate(), CodeOption, "max_size")
	for want, change := range map[string]func(*Config){
		"tolerance":  func(c *Config) { c.Tolerance = math.NaN() },
		"loss":       func(c *Config) { c.Loss = "" },
		"k":          func(c *Config) { c.K = -1 },
		"step":       func(c *Config) { c.Step = new(-1) },
		"max_memory": func(c *Config) { c.MaxMemory = 0 },
	} {
		c := DefaultConfig()
		change(&c)
		wantError(t, c.Validate(), CodeOption, want)
	}
}

func TestConfigFromJSON(t *testing.T) {
	var c Config
	text := `{"preset": "paper", "largest_component": false, "split": [80, 10, 10], "max_size": "5", "step": 0, "k": null,
		"max_memory": "512MiB", "time_limit": 90, "seed": 9007199254740993}`
	if err := json.Unmarshal([]byte(text), &c); err != nil {
		t.Fatal(err)
	}
	if !c.IgnoreEdgeLabels || c.LargestComponent || c.Split.Train != 80 || c.MaxSize != 5 || *c.Step != 0 || c.K != 0 ||
		c.MaxMemory != 512<<20 || c.TimeLimit != 90*time.Second || c.Seed != 9007199254740993 || c.Steps != 100 {
		t.Errorf("got %+v", c)
	}
	wantError(t, json.Unmarshal([]byte(`{"maxsize": 5}`), &c), CodeOption, "maxsize")
	wantError(t, json.Unmarshal([]byte(`[1]`), &c), CodeOption, "object")
}

func TestConfigSurvivesJSONAndText(t *testing.T) {
	for _, text := range []string{"", "preset=paper ignore_edge_labels=false", "preset=best max_size=8", "step=0 eta=1e-7 max_memory=1500001 time_limit=1m30s neighbors=0,1"} {
		c := must(configOf(text))(t)
		var stored Config
		if err := json.Unmarshal(must(json.Marshal(c))(t), &stored); err != nil {
			t.Fatal(err)
		}
		for _, again := range []Config{stored, must(ParseConfig(c.Values()))(t)} {
			if !maps.Equal(again.allValues(), c.allValues()) {
				t.Errorf("%q came back as %v", text, again.allValues())
			}
			if c.Preset == PresetBest && (!again.isGiven("max_size") || again.isGiven("feature")) {
				t.Errorf("%q forgot which options were given", text)
			}
		}
	}
}

func TestOptionListMatchesTheDefaultsAndTheManual(t *testing.T) {
	manual := string(must(os.ReadFile("../docs/options.md"))(t))
	defaults := map[string]string{}
	for _, o := range OptionList() {
		defaults[o.Name] = o.Default
		if !strings.Contains(manual, "| `"+o.Name+"` |") {
			t.Errorf("docs/options.md has no row for %s", o.Name)
		}
	}
	if got := must(ParseConfig(defaults))(t).Values(); !maps.Equal(got, DefaultConfig().Values()) {
		t.Errorf("the listed defaults give %v", got)
	}
}
