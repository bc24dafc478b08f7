package dtree

import (
	"cmp"
	"slices"

	"graphmetric/igml/internal/feature"
)

// The limits keep a tree small enough to read.
const (
	maxLeaves = 16
	// plainLeaves is the limit where no validation records can choose the size.
	plainLeaves = 8
	maxDepth    = 6
	minRecords  = 2
	// minGain keeps rounding from making or choosing a split.
	minGain = 1e-9
)

// Grow returns a tree for the training records. It always splits the leaf
// that gains most, and keeps the fewest splits that do best on the validation
// records, which may be empty. Between equal splits the earlier column wins,
// so list the heaviest patterns first.
func Grow(classes int, training, validation Data) *Node {
	g := grower{Data: training, at: make([]*Node, len(training.Classes))}
	counts := make([]int, classes)
	for _, class := range training.Classes {
		counts[class]++
	}
	root := newNode(counts, 0)
	for row := range g.at {
		g.at[row] = root
	}
	leaves := maxLeaves
	if len(validation.Classes) == 0 {
		leaves = plainLeaves
	}
	kept := g.grow(root, leaves)
	if len(validation.Classes) > 0 {
		kept = bestSize(root, kept, validation)
	}
	prune(root, kept)
	return root
}

func newNode(counts []int, tie int) *Node {
	n := &Node{Counts: counts, Class: tie}
	for class, count := range counts {
		if count > counts[n.Class] {
			n.Class = class
		}
	}
	return n
}

type grower struct {
	Data
	// at holds the leaf that each record is in.
	at []*Node
}

// split is the best question for a leaf, with the class counts of its "yes" side.
type split struct {
	leaf            *Node
	depth, column   int
	threshold, gain float64
	yes             []int
}

// grow splits leaves, best first, and returns how many splits it made.
func (g *grower) grow(root *Node, leaves int) int {
	open := []split{g.bestSplit(root, 0)}
	for len(open) < leaves {
		best := 0
		for i, s := range open {
			if s.gain > open[best].gain+minGain {
				best = i
			}
		}
		s := open[best]
		if s.yes == nil {
			break
		}
		g.apply(s, len(open)-1)
		open[best] = g.bestSplit(s.leaf.Yes, s.depth+1)
		open = append(open, g.bestSplit(s.leaf.No, s.depth+1))
	}
	return len(open) - 1
}

func (g *grower) apply(s split, order int) {
	n := s.leaf
	no := slices.Clone(n.Counts)
	for class, count := range s.yes {
		no[class] -= count
	}
	n.Column, n.Threshold, n.order = s.column, s.threshold, order
	n.Yes, n.No = newNode(s.yes, n.Class), newNode(no, n.Class)
	for row, at := range g.at {
		if at == n {
			g.at[row] = n.next(g.Columns, row)
		}
	}
}

type entry struct {
	value float64
	class int
}

// entries returns the non-zero values of a column in one leaf, largest first.
func (g *grower) entries(leaf *Node, c feature.Column, buffer []entry) []entry {
	for k, row := range c.Rows {
		if g.at[row] == leaf {
			buffer = append(buffer, entry{c.Value(k), g.Classes[row]})
		}
	}
	if c.Values != nil {
		slices.SortFunc(buffer, func(a, b entry) int { return cmp.Compare(b.value, a.value) })
	}
	return buffer
}

func (g *grower) bestSplit(leaf *Node, depth int) split {
	best := split{leaf: leaf, depth: depth}
	if depth >= maxDepth {
		return best
	}
	var entries []entry
	yes := make([]int, len(leaf.Counts))
	for column, c := range g.Columns {
		entries = g.entries(leaf, c, entries[:0])
		clear(yes)
		for k, e := range entries {
			yes[e.class]++
			var threshold float64
			if k+1 < len(entries) {
				if entries[k+1].value == e.value {
					continue
				}
				threshold = (e.value + entries[k+1].value) / 2
			}
			if gain := giniGain(leaf.Counts, yes); gain > best.gain+minGain {
				best.column, best.threshold, best.gain, best.yes = column, threshold, gain, slices.Clone(yes)
			}
		}
	}
	return best
}

// giniGain returns how far the impurity, summed over records, falls when yes is parted from all.
func giniGain(all, yes []int) float64 {
	var nYes, nNo, squaresYes, squaresNo, squaresAll float64
	for class, count := range all {
		y, n := float64(yes[class]), float64(count-yes[class])
		nYes, nNo = nYes+y, nNo+n
		squaresYes, squaresNo, squaresAll = squaresYes+y*y, squaresNo+n*n, squaresAll+(y+n)*(y+n)
	}
	if min(nYes, nNo) < minRecords {
		return 0
	}
	return squaresYes/nYes + squaresNo/nNo - squaresAll/(nYes+nNo)
}

// bestSize returns the least number of splits that classes most validation records rightly.
func bestSize(root *Node, splits int, validation Data) int {
	right := make([]int, splits+1)
	for row, class := range validation.Classes {
		n := root
		for size := range right {
			if !n.Leaf() && n.order < size {
				n = n.next(validation.Columns, row)
			}
			if n.Class == class {
				right[size]++
			}
		}
	}
	return slices.Index(right, slices.Max(right))
}

// prune undoes all but the first splits, and then those whose answer changes no class.
func prune(n *Node, splits int) {
	if n.Leaf() {
		return
	}
	prune(n.Yes, splits)
	prune(n.No, splits)
	if n.order >= splits || n.Yes.Leaf() && n.No.Leaf() && n.Yes.Class == n.No.Class {
		*n = Node{Counts: n.Counts, Class: n.Class}
	}
}
