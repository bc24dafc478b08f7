package feature

import (
	"math"

	"graphmetric/igml/dataset"
)

// A symbol is a label at the first level: a vertex's, or a subdivided edge's.
type symbol struct {
	name string
	edge bool
}

// An alphabet numbers the records' symbols and prices a pattern's against them.
type alphabet struct {
	labels *Dissimilarity // empty under ASIF
	rho    float64
	// limit is the greatest cost whose value is above the threshold.
	limit cost
	// numbers lacks the labels that take their vector from their record: each
	// record's is a symbol of its own.
	numbers map[symbol]int32
	// squares holds the squared length of each symbol's vector, or noVector.
	squares []float64
	// adjacent lists the vectors' entries by coordinate.
	adjacent map[string][]coordinate
}

const noVector = -1

type coordinate struct {
	symbol int32
	count  float64
}

func newAlphabet(s Spec) *alphabet {
	a := &alphabet{labels: &Dissimilarity{}, numbers: map[symbol]int32{}, adjacent: map[string][]coordinate{}}
	if s.Name != SimASIF {
		return a
	}
	if s.Labels != nil {
		a.labels = s.Labels
	}
	const underflow = 700 // exp(−700) is about the least normal number
	a.rho = s.Rho
	a.limit = max(0, cost(math.Ceil(min(-math.Log(s.Threshold), underflow)*costScale))-1)
	return a
}

// add numbers the symbols of a record: its vertices', then if asked its edges'.
func (a *alphabet) add(g dataset.Graph, subdivide bool) []int32 {
	var own map[string]map[string]int
	var unseen map[symbol]int32
	symbols := symbolsOf(g, subdivide)
	numbers := make([]int32, len(symbols))
	for v, s := range symbols {
		table, vector := a.numbers, a.labels.Vectors[s.name]
		derived := a.labels.Vectors != nil && !s.edge
		if derived && vector == nil {
			if own == nil {
				own, unseen = map[string]map[string]int{}, map[symbol]int32{}
				countAdjacent(own, g)
			}
			table, vector = unseen, own[s.name]
		}
		number, ok := table[s]
		if !ok {
			number = int32(len(a.squares))
			table[s] = number
			a.squares = append(a.squares, noVector)
			if derived {
				a.setVector(number, vector)
			}
		}
		numbers[v] = number
	}
	return numbers
}

func symbolsOf(g dataset.Graph, subdivide bool) []symbol {
	symbols := make([]symbol, 0, len(g.Vertices)+len(g.Edges))
	for _, name := range g.Vertices {
		symbols = append(symbols, symbol{name: name})
	}
	if subdivide {
		for _, e := range g.Edges {
			symbols = append(symbols, symbol{name: e.Label, edge: true})
		}
	}
	return symbols
}

func (a *alphabet) setVector(number int32, vector map[string]int) {
	a.squares[number] = squaredLength(vector)
	for name, count := range vector {
		a.adjacent[name] = append(a.adjacent[name], coordinate{number, float64(count)})
	}
}

// squaredLength is exact, like the products below, since counts are whole
// numbers. So the order of a map does not show in the result.
func squaredLength(vector map[string]int) float64 {
	var sum float64
	for _, count := range vector {
		sum += float64(count) * float64(count)
	}
	return sum
}

// offers lists the symbols that a pattern's can match within the limit.
func (a *alphabet) offers(s symbol) []offer {
	var offers []offer
	self, present := a.numbers[s]
	if present {
		offers = append(offers, offer{0, self})
	}
	if s.edge {
		return offers
	}
	add := func(number int32, dissimilarity float64) {
		if c := math.Round(a.rho * dissimilarity * costScale); c <= float64(a.limit) && (!present || number != self) {
			offers = append(offers, offer{cost(c), number})
		}
	}
	for name, dissimilarity := range a.labels.Table[s.name] {
		if number, ok := a.numbers[symbol{name: name}]; ok {
			add(number, dissimilarity)
		}
	}
	if vector := a.labels.Vectors[s.name]; len(vector) > 0 {
		products := make([]float64, len(a.squares))
		for name, count := range vector {
			for _, c := range a.adjacent[name] {
				products[c.symbol] += float64(count) * c.count
			}
		}
		square := squaredLength(vector)
		for number, other := range a.squares {
			switch other {
			case noVector:
			case 0: // the label of lone vertices only
				add(int32(number), 1)
			default:
				add(int32(number), math.Sqrt(max(0, 2-2*products[number]/math.Sqrt(square*other))))
			}
		}
	}
	return offers
}
