package igml

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
)

// The presets.
const (
	// PresetPaper follows the paper's protocol: no edge labels, largest components only.
	PresetPaper = "paper"
	// PresetBest chooses, on validation records, the options that were not given.
	PresetBest = "best"
)

// Config holds the options of a fit. Start from DefaultConfig or ParseConfig:
// the zero value is not valid. OptionList describes each field, under the name
// that it has in JSON.
type Config struct {
	Preset  string
	MaxSize int
	Split   dataset.Shares
	Seed    int64
	// K is the number of neighbours of each sort; 0 means 10, or 4 for triplets.
	K int
	// Neighbors is the text of a CSV file of the user's own pairs.
	Neighbors string
	Loss      string
	Feature   string

	IgnoreEdgeLabels bool
	LargestComponent bool
	Gapped           bool
	Positional       bool

	Levels         int
	Rho            float64
	MatchThreshold float64
	// Dissimilarity is the text of a CSV file of dissimilarities between labels.
	Dissimilarity string

	Full bool
	// Step is the path step that the model uses; nil means the best on validation.
	Step       *int
	SelectBy   string
	Vote       string
	Classifier string

	Steps     int
	MinRatio  float64
	Eta       float64
	Tolerance float64
	Strategy  string

	// Threads is the number of cores to use; 0 means all.
	Threads int
	// MaxMemory is in bytes.
	MaxMemory int64
	// TimeLimit is 0 for none.
	TimeLimit time.Duration

	// given has a bit for each row of the option table that was set by name.
	given uint64
}

// DefaultConfig returns the default of every option.
func DefaultConfig() Config {
	return Config{
		MaxSize: 8, Split: dataset.Shares{Train: 60, Validation: 20, Test: 20}, Seed: 1,
		Loss: lossPairwise, Feature: string(feature.Presence),
		Levels: feature.DefaultLevels, Rho: feature.DefaultRho, MatchThreshold: feature.DefaultThreshold,
		SelectBy: "micro_f1", Vote: voteEqual, Classifier: classifierKNN,
		Steps: 100, MinRatio: 0.01, Eta: 1, Tolerance: 1e-6,
		MaxMemory: 4 << 30,
	}
}

// ParseConfig reads and validates options given as text, by name. An empty value
// counts as not given. The value of a file option is the file's content.
func ParseConfig(values map[string]string) (Config, error) {
	c := DefaultConfig()
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if err := c.set(name, values[name]); err != nil {
			return Config{}, err
		}
	}
	c = c.withPreset()
	return c, c.Validate()
}

// set gives one option by name.
func (c *Config) set(name, text string) error {
	at := optionIndex(name)
	if at < 0 {
		return optionError(name, "is not an option")
	}
	trimmed := strings.TrimSpace(text)
	if trimmed == "" {
		return nil
	}
	if options[at].Type != typeFile {
		text = trimmed
	}
	if err := options[at].value.parse(c, text); err != nil {
		return optionError(name, "%v, not %.40q", err, text)
	}
	c.given |= 1 << at
	return nil
}

// isGiven reports whether an option was set by name or differs from its default.
// A preset leaves such options alone.
func (c Config) isGiven(name string) bool {
	at := optionIndex(name)
	return c.given&(1<<at) != 0 || options[at].differs(c, DefaultConfig())
}

// withPreset fills in what the preset fixes. PresetBest fixes nothing ahead of the fit.
func (c Config) withPreset() Config {
	if c.Preset == PresetPaper {
		c.IgnoreEdgeLabels = c.IgnoreEdgeLabels || !c.isGiven("ignore_edge_labels")
		c.LargestComponent = c.LargestComponent || !c.isGiven("largest_component")
	}
	return c
}

// neighborCount is K with its default filled in.
func (c Config) neighborCount() int {
	switch {
	case c.K > 0:
		return c.K
	case c.Loss == lossTriplet:
		return 4
	}
	return 10
}

// Values returns the options as the text that ParseConfig reads. It leaves out
// those without a value and, under PresetBest, those that the preset may choose.
func (c Config) Values() map[string]string {
	values := c.allValues()
	if c.Preset == PresetBest {
		maps.DeleteFunc(values, func(name, _ string) bool { return !c.isGiven(name) })
	}
	return values
}

func (c Config) allValues() map[string]string {
	c = c.withPreset()
	values := map[string]string{}
	for _, o := range options {
		if text := o.value.text(c); text != "" {
			values[o.Name] = text
		}
	}
	return values
}

// modelValues returns the options that shape a model, without those that only bound its fit.
func (c Config) modelValues() map[string]string {
	c.K = c.neighborCount()
	values := c.allValues()
	for _, name := range []string{"threads", "max_memory", "time_limit"} {
		delete(values, name)
	}
	return values
}

// MarshalJSON writes Values as an object, with numbers and booleans as such.
func (c Config) MarshalJSON() ([]byte, error) { return marshalOptions(c.Values()) }

func marshalOptions(values map[string]string) ([]byte, error) {
	out := []byte{'{'}
	for _, o := range options {
		text, ok := values[o.Name]
		if !ok {
			continue
		}
		if len(out) > 1 {
			out = append(out, ',')
		}
		encoded := []byte(text)
		if o.Type == typeString || o.Type == typeFile {
			var err error
			if encoded, err = json.Marshal(text); err != nil {
				return nil, err
			}
		}
		out = append(append(out, `"`+o.Name+`":`...), encoded...)
	}
	return append(out, '}'), nil
}

// UnmarshalJSON reads an object of options as ParseConfig does. Values may be
// strings, numbers or booleans, split may be a list, and null counts as not given.
func (c *Config) UnmarshalJSON(data []byte) error {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(data, &fields); err != nil {
		return optionError("config", "must be a JSON object of options")
	}
	values := make(map[string]string, len(fields))
	for name, raw := range fields {
		var text string
		if json.Unmarshal(raw, &text) != nil {
			if name == "split" {
				raw = bytes.Trim(raw, "[]")
			}
			text = string(raw)
		}
		values[name] = text
	}
	parsed, err := ParseConfig(values)
	if err == nil {
		*c = parsed
	}
	return err
}
