package chem

import (
	"fmt"
	"regexp"
	"strconv"
	"testing"

	"graphmetric/igml/dataset"
)

func TestSMARTS(t *testing.T) {
	for smiles, want := range map[string]string{
		"C":         "[#6+0]",
		"CN(=O)=O":  "[#6+0]-[#7+1](-[#8-1])=[#8+0]",
		"C#N.[U+6]": "[#6+0]#[#7+0].[#92+6]",
		"c1ccoc1":   "[#6+0]1:[#6+0]:[#6+0]:[#8+0]:[#6+0]:1",
		"C1CC12OO2": "[#6+0]1-[#6+0]-[#6+0]-12-[#8+0]-[#8+0]-2",
	} {
		if got := SMARTS(mustParse(t, smiles)); got != want {
			t.Errorf("%s gives %s, want %s", smiles, got, want)
		}
	}
}

func TestSMARTSOfOtherLabels(t *testing.T) {
	pair := func(atom, bond string) dataset.Graph {
		return dataset.Graph{Vertices: []string{"C", atom}, Edges: []dataset.Edge{{U: 0, V: 1, Label: bond}}}
	}
	if got := SMARTS(pair("N", "")); got != "[#6+0]~[#7+0]" {
		t.Errorf("an ignored bond gives %s", got)
	}
	for _, g := range []dataset.Graph{pair("7", "1"), pair("N+x", "1"), pair("N", "peptide")} {
		if got := SMARTS(g); got != "" {
			t.Errorf("%s gives %s, want nothing", describe(g), got)
		}
	}
}

// A fan holds 120 ring bonds open at once, which takes all three forms of ring number.
func TestSMARTSReadsBackAsTheSameGraph(t *testing.T) {
	fan := dataset.Graph{Vertices: []string{"U"}}
	for v := 1; v <= 121; v++ {
		fan.Vertices = append(fan.Vertices, atomLabel(element(21+v%10), v/10))
		fan.Edges = append(fan.Edges, dataset.Edge{U: v - 1, V: v, Label: "1"})
		if v > 1 {
			fan.Edges = append(fan.Edges, dataset.Edge{U: 0, V: v, Label: "2"})
		}
	}
	for _, g := range []dataset.Graph{fan, mustParse(t, "C12C3C4C1C5C2C3C45"), mustParse(t, "CN1CCC23C4C1CC(C=C2)C(=O)OC3C=C4")} {
		smiles := regexp.MustCompile(`\[#\d+`).ReplaceAllStringFunc(SMARTS(g), func(atom string) string {
			z, _ := strconv.Atoi(atom[2:])
			return fmt.Sprint("[", symbols[z])
		})
		if !isomorphic(g, mustParse(t, smiles)) {
			t.Errorf("%s is written as %s", describe(g), smiles)
		}
	}
}
