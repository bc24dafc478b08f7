package dataset

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

const (
	exampleRecords = 300
	// exampleNoise is the share of records that get another class's content.
	exampleNoise = 0.04
)

// Example returns a synthetic dataset of 300 records, the same on every call,
// or nil for an unknown kind. Motifs are planted in it, all classes hold near
// misses of them, and about 4% of the records are in the wrong class.
//
//   - Graphs: small molecules. "active" ones carry a β-lactam, a piperazine or
//     an aryl sulfonamide. The classes say nothing about real compounds.
//   - Itemsets: shopping baskets. "baking" ones hold flour, eggs and butter, and
//     "pasta" ones spaghetti, tomatoes and basil; the rest are "other".
//   - Sequences: DNA of 40 bases. A "promoter" holds TATAAT or TTGACA.
func Example(kind Kind) *Dataset {
	d := &Dataset{Kind: kind}
	switch kind {
	case Graphs:
		d.Molecules = true
		d.Records = generate("molecule", []string{"active", "inactive"}, exampleMolecules())
	case Itemsets:
		d.Records = generate("basket", []string{"baking", "pasta", "other"}, exampleBasket)
	case Sequences:
		d.Records = generate("sequence", []string{"promoter", "background"}, exampleDNA)
	default:
		return nil
	}
	return d
}

// generate makes classes of equal size from content, which gets a class's index.
func generate(noun string, classes []string, content func(rng *rand.Rand, class int) Record) []Record {
	rng := rand.New(rand.NewPCG(2021, 1))
	records := make([]Record, exampleRecords)
	for i, drawn := range rng.Perm(exampleRecords) {
		class := drawn % len(classes)
		like := class
		if rng.Float64() < exampleNoise {
			like = (class + 1) % len(classes)
		}
		records[i] = content(rng, like)
		records[i].ID = fmt.Sprintf("%s-%03d", noun, i+1)
		records[i].Class = classes[class]
	}
	return records
}

func pick[T any](rng *rand.Rand, choices []T) T { return choices[rng.IntN(len(choices))] }

var (
	recipes   = [][]string{{"flour", "eggs", "butter"}, {"spaghetti", "tomatoes", "basil"}}
	groceries = strings.Fields("apples bananas bread carrots cheese coffee honey lemons milk " +
		"oats olives onions potatoes rice salmon sugar tea yoghurt")
)

// exampleBasket holds all of its class's recipe, and part of each other one.
func exampleBasket(rng *rand.Rand, class int) Record {
	var items []string
	for r, recipe := range recipes {
		n := len(recipe)
		if r != class {
			n = min(1+rng.IntN(3), n-1)
		}
		for _, i := range rng.Perm(len(recipe))[:n] {
			items = append(items, recipe[i])
		}
	}
	for _, i := range rng.Perm(len(groceries))[:2+rng.IntN(4)] {
		items = append(items, groceries[i])
	}
	slices.Sort(items)
	return Record{Items: items}
}

var (
	bases = []string{"A", "C", "G", "T"}
	boxes = []string{"TATAAT", "TTGACA"}
)

// exampleDNA holds one box, which has a base changed outside the first class.
func exampleDNA(rng *rand.Rand, class int) Record {
	items := make([]string, 40)
	for i := range items {
		items[i] = pick(rng, bases)
	}
	box := strings.Split(pick(rng, boxes), "")
	if class != 0 {
		at := rng.IntN(len(box))
		box[at] = bases[(slices.Index(bases, box[at])+1+rng.IntN(len(bases)-1))%len(bases)]
	}
	copy(items[rng.IntN(len(items)-len(box)+1):], box)
	return Record{Items: items}
}
