package main

import (
	"strconv"

	"graphmetric/igml"
)

// source is a public dataset with the paper's settings and mean micro-F1 for it.
type source struct {
	name, file     string
	read           map[string]string
	maxSize        int
	diagonal, full float64
}

var sources = []source{
	{"AIDS", "tu/AIDS.zip", nil, 30, 0.976, 0.977},
	{"BZR", "tu/BZR.zip", nil, 15, 0.860, 0.830},
	{"COX2", "tu/COX2.zip", nil, 15, 0.777, 0.773},
	{"DBLP_v1", "tu/DBLP_v1.zip", nil, 30, 0.860, 0.856},
	{"DD", "other/DD.txt.gz", nil, 30, 0.778, 0.783},
	{"DHFR", "tu/DHFR.zip", nil, 15, 0.797, 0.794},
	{"FRANKENSTEIN", "tu/FRANKENSTEIN.zip", nil, 15, 0.696, 0.699},
	{"Mutagenicity", "tu/Mutagenicity.zip", nil, 10, 0.783, 0.790},
	{"NCI1", "tu/NCI1.zip", nil, 15, 0.775, 0.782},
	{"car", "itemset/car.data", map[string]string{"kind": "itemset", "class_column": "7"}, 30, 0.936, 0.948},
	{"dna", "itemset/dna", nil, 30, 0.908, 0.931},
	{"nursery", "itemset/nursery.data", map[string]string{"kind": "itemset", "class_column": "9"}, 30, 0.982, 0.993},
	{"promoters", "sequence/promoters.data", nil, 30, 0.800, 0.886},
	{"splice", "sequence/splice.data", nil, 30, 0.651, 0.694},
}

// experiment is a way to fit, on every source or on those for which it lists the paper's figure.
type experiment struct {
	name, title string
	// options go on top of the paper preset and the source's size, unless they name another preset.
	options   map[string]string
	clustered bool
	paper     map[string]float64
}

var (
	paperRun    = experiment{name: "paper", options: map[string]string{"full": "true"}}
	bestRun     = experiment{name: "best", options: map[string]string{"preset": igml.PresetBest}}
	comparisons = []experiment{
		{"triplet", "Triplet loss, size 10", map[string]string{"loss": "triplet", "max_size": "10"}, false,
			map[string]float64{"AIDS": 0.968, "Mutagenicity": 0.808}},
		{"log-count", "Log counts", map[string]string{"feature": "log-count"}, false,
			map[string]float64{"AIDS": 0.982, "Mutagenicity": 0.779}},
		{"clustered", "Clustered split", nil, true,
			map[string]float64{"AIDS": 0.574, "Mutagenicity": 0.720}},
		{"clustered-8", "Clustered split, size 8", map[string]string{"max_size": "8"}, true,
			map[string]float64{"AIDS": 0.572, "Mutagenicity": 0.705}},
		{"sim-asif", "Clustered split, size 8, sim-ASIF", map[string]string{"max_size": "8", "feature": "sim-asif"}, true,
			map[string]float64{"AIDS": 0.663, "Mutagenicity": 0.702}},
	}
	experiments = append([]experiment{paperRun, bestRun}, comparisons...)
)

func (e experiment) covers(s source) bool {
	_, listed := e.paper[s.name]
	return listed || e.paper == nil
}

// values returns the fit options for a source.
func (e experiment) values(s source) map[string]string {
	values := map[string]string{}
	if e.options["preset"] == "" {
		values["preset"], values["max_size"] = igml.PresetPaper, strconv.Itoa(s.maxSize)
	}
	for name, value := range e.options {
		values[name] = value
	}
	return values
}
