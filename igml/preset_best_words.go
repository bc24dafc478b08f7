package igml

import (
	"fmt"
	"strings"

	"graphmetric/igml/dataset"
)

// choiceWords puts the options that PresetBest varies into words, by name, in the order in which to list them.
func choiceWords(c Config, kind dataset.Kind) [][2]string {
	unit := map[dataset.Kind]string{dataset.Graphs: "vertices", dataset.Itemsets: "items", dataset.Sequences: "letters"}[kind]
	size := fmt.Sprintf("patterns of up to %d %s", c.MaxSize, unit)
	if c.MaxSize == 1 {
		size = "single " + unit
	}
	words := [][2]string{{"max_size", size}}
	if c.Positional {
		words = append(words, [2]string{"positional", "tied to their position"})
	} else if kind != dataset.Itemsets {
		words = append(words, [2]string{"feature", "measured by " + c.Feature})
	}
	words = append(words, [2]string{"loss", "the " + c.Loss + " loss"})
	if c.Eta != DefaultConfig().Eta {
		words = append(words, [2]string{"eta", fmt.Sprintf("weight spread over more patterns (η = %g)", c.Eta)})
	}
	return words
}

// describeTrial lists a trial's options, but for those that skip marks.
func describeTrial(c Config, kind dataset.Kind, skip func(name string) bool) string {
	var list []string
	for _, w := range choiceWords(c, kind) {
		if !skip(w[0]) {
			list = append(list, w[1])
		}
	}
	return strings.Join(list, ", ")
}

// choices says in words what the search chose.
func (s *search) choices() []string {
	m := s.best.model
	var choices []string
	if words := describeTrial(m.Config, m.Kind, s.base.config.isGiven); words != "" {
		choices = append(choices, fmt.Sprintf("%s: the best on validation of %d tried", words, len(s.tried)))
	}
	if s.choosesPath() {
		choices = append(choices, fmt.Sprintf("a path of %d steps, down to %.2g of the first penalty", m.Config.Steps, m.Config.MinRatio))
	}
	if m.SVM != nil && !s.base.config.isGiven("classifier") {
		choices = append(choices, "a support vector machine on the learned distance")
	}
	return choices
}
