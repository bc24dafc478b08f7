package igml

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"graphmetric/igml/internal/dtree"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/neighbor"
)

// Tree is a decision tree that asks about the smallest member of each group.
type Tree struct {
	// Nodes starts with the root, and lists each node before its children.
	Nodes []TreeNode `json:"nodes"`
	Test  *Score     `json:"test,omitempty"`
}

// TreeNode is a question or, where Leaf reports so, an answer.
type TreeNode struct {
	// Class is the commonest among the node's training records, which Counts gives for each of Model.Classes.
	Class  string `json:"class"`
	Counts []int  `json:"counts"`
	// A record goes to node Yes if its feature of Group is above Threshold, and otherwise to node No.
	Group     int     `json:"group"`
	Threshold float64 `json:"threshold"`
	Yes       int     `json:"yes"`
	No        int     `json:"no"`
	// Has and Lacks word the two answers, to stand before the pattern: "has" and
	// "lacks", or "has at least 3 of" and "has fewer than 3 of".
	Has   string `json:"has,omitempty"`
	Lacks string `json:"lacks,omitempty"`
}

// Leaf reports whether the node asks no question.
func (n TreeNode) Leaf() bool { return n.Yes == 0 }

// Rule is the way to one leaf: Correct of the Total training records that meet all Conditions are of Class.
type Rule struct {
	Conditions     []Condition
	Class          string
	Correct, Total int
}

// Condition is one answer on the way to a leaf.
type Condition struct {
	Group int
	Has   bool
	// Words stands before the pattern, such as "lacks".
	Words string
}

// Tree returns the decision tree of the step in use. It is nil if a stopped fit
// had no time for it, or AtStep no dataset.
func (m *Model) Tree() *Tree { return m.tree }

// Rules returns a rule for each leaf, those that cover the most records first.
// A condition that a later one implies is left out.
func (t *Tree) Rules() []Rule {
	var rules []Rule
	var walk func(at int, conditions []Condition)
	walk = func(at int, conditions []Condition) {
		n := t.Nodes[at]
		if n.Leaf() {
			rule := Rule{Conditions: conditions, Class: n.Class, Correct: slices.Max(n.Counts)}
			for _, count := range n.Counts {
				rule.Total += count
			}
			rules = append(rules, rule)
			return
		}
		and := func(c Condition) []Condition {
			implied := func(earlier Condition) bool { return earlier.Group == c.Group && earlier.Has == c.Has }
			return append(slices.DeleteFunc(slices.Clone(conditions), implied), c)
		}
		walk(n.Yes, and(Condition{Group: n.Group, Has: true, Words: n.Has}))
		walk(n.No, and(Condition{Group: n.Group, Words: n.Lacks}))
	}
	walk(0, nil)
	slices.SortStableFunc(rules, func(a, b Rule) int { return cmp.Compare(b.Total, a.Total) })
	return rules
}

// growTree grows a tree on the training records, prunes it on the validation records and scores it on the test ones.
func (t *task) growTree(ctx context.Context, m *Model, test *part) (*Tree, error) {
	validation, err := t.validation.treeData(ctx, m)
	if err != nil {
		return nil, err
	}
	training := dtree.Data{Columns: m.trainingVectors().Columns, Classes: m.references.Class}
	root := dtree.Grow(len(t.validation.classes), training, validation)
	tree := &Tree{}
	tree.add(m, root)
	if len(test.records) == 0 {
		return tree, nil
	}
	data, err := test.treeData(ctx, m)
	if err != nil {
		return nil, err
	}
	var out neighbor.Outcome
	for row := range test.records {
		leaf := root.Find(data.Columns, row)
		out.Class, out.Shares = append(out.Class, leaf.Class), append(out.Shares, sharesOf(leaf.Counts[:len(m.Classes)]))
	}
	tree.Test = new(test.judge(out, true))
	return tree, nil
}

func sharesOf(counts []int) []float64 {
	total := 0
	for _, count := range counts {
		total += count
	}
	shares := make([]float64, len(counts))
	for i, count := range counts {
		shares[i] = float64(count) / float64(total)
	}
	return shares
}

func (p *part) treeData(ctx context.Context, m *Model) (dtree.Data, error) {
	if len(p.records) == 0 {
		return dtree.Data{}, context.Cause(ctx)
	}
	var smallest []feature.Pattern
	for _, g := range m.activeGroups() {
		smallest = append(smallest, g.patterns[0])
	}
	columns, err := p.probe.indexed().Columns(ctx, smallest, p.probe.threads)
	return dtree.Data{Columns: columns, Classes: p.truth}, err
}

// add appends a node and all below it, and returns its index.
func (t *Tree) add(m *Model, n *dtree.Node) int {
	at := len(t.Nodes)
	node := TreeNode{Class: m.Classes[n.Class], Counts: n.Counts[:len(m.Classes)]}
	t.Nodes = append(t.Nodes, node)
	if !n.Leaf() {
		node.Group, node.Threshold = m.weights()[n.Column].Group, n.Threshold
		node.Has, node.Lacks = answers(m.spec.Name, n.Threshold)
		node.Yes = t.add(m, n.Yes)
		node.No = t.add(m, n.No)
		t.Nodes[at] = node
	}
	return at
}

// answers words that a feature is above a threshold, and that it is not.
func answers(name feature.Name, threshold float64) (has, lacks string) {
	switch {
	case name == feature.SimASIF && threshold > 0:
		return fmt.Sprintf("has a match above %.3g with", threshold), fmt.Sprintf("has no match above %.3g with", threshold)
	case name == feature.SimASIF || name == feature.ASIF:
		return "has something like", "has nothing like"
	case name == feature.LogCount || name == feature.ExactLogCount:
		threshold = math.Expm1(threshold)
	}
	if least := int(threshold+1e-9) + 1; least > 1 {
		return fmt.Sprintf("has at least %d of", least), fmt.Sprintf("has fewer than %d of", least)
	}
	return "has", "lacks"
}
