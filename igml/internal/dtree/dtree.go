// Package dtree grows a small decision tree (CART, by Gini impurity) on
// pattern features.
package dtree

import (
	"slices"

	"graphmetric/igml/internal/feature"
)

// Data is a list of records, by their features and classes.
type Data struct {
	Columns []feature.Column
	// Classes holds the class index of each record.
	Classes []int
}

// Node is a question about one feature, or a leaf.
type Node struct {
	// Counts holds the training records that reach the node, by class.
	Counts []int
	// Class is the commonest of them; a tie goes to the parent's class, then to the lower index.
	Class int
	// Column and Threshold ask whether that feature exceeds the threshold.
	// A threshold of 0 asks whether the record has the pattern at all.
	Column    int
	Threshold float64
	// Yes and No are both nil in a leaf.
	Yes, No *Node

	// order counts the splits made before this node's.
	order int
}

// Leaf reports whether the node asks no question.
func (n *Node) Leaf() bool { return n.Yes == nil }

// Find returns the leaf that one row of the columns reaches.
func (n *Node) Find(columns []feature.Column, row int) *Node {
	for !n.Leaf() {
		n = n.next(columns, row)
	}
	return n
}

func (n *Node) next(columns []feature.Column, row int) *Node {
	c := columns[n.Column]
	if k, ok := slices.BinarySearch(c.Rows, int32(row)); ok && c.Value(k) > n.Threshold {
		return n.Yes
	}
	return n.No
}

// Condition is the answer to one question.
type Condition struct {
	Column    int
	Threshold float64
	// Above is true where the feature exceeds the threshold.
	Above bool
}

// Rule is the way from the root to one leaf.
type Rule struct {
	Conditions []Condition
	Leaf       *Node
}

// Rules returns one rule for each leaf, "yes" before "no". A condition that a
// later one implies is left out.
func (n *Node) Rules() []Rule { return n.rules(nil) }

func (n *Node) rules(way []Condition) []Rule {
	if n.Leaf() {
		return []Rule{{Conditions: way, Leaf: n}}
	}
	answer := func(above bool) []Condition {
		kept := slices.DeleteFunc(slices.Clone(way), func(c Condition) bool {
			return c.Column == n.Column && c.Above == above
		})
		return append(kept, Condition{Column: n.Column, Threshold: n.Threshold, Above: above})
	}
	return append(n.Yes.rules(answer(true)), n.No.rules(answer(false))...)
}
