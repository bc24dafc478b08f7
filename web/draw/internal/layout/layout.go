// Package layout places the vertices of a graph in the plane: as a chemist would,
// or by stress majorization. Both are deterministic, and bound their own work.
package layout

import "graphmetric/igml/dataset"

// Past these sizes a component is no molecule that anyone would read atom by
// atom, and goes to stress majorization.
const (
	maxSkeletonAtoms  = 1000
	maxSkeletonRings  = 100
	maxSkeletonDegree = 12
)

// allowance is the number of atoms that a graph's components may still have drawn as skeletons.
type allowance int

func (a *allowance) take(atoms int) bool {
	if atoms > int(*a) {
		return false
	}
	*a -= allowance(atoms)
	return true
}

// Molecule lays out a graph whose vertex labels are elements, without charges,
// and whose edge labels are "1", "2", "3", "ar", or anything else for other bonds.
func Molecule(g dataset.Graph) []Point {
	left := allowance(maxSkeletonAtoms)
	return byComponent(g, 2, func(c graph) []Point {
		if c.cycles() > min(maxSkeletonRings, c.size()) || c.maxDegree() > maxSkeletonDegree || !left.take(c.size()) {
			return stress(c)
		}
		return skeleton(c)
	})
}

// Network lays out any graph by stress majorization. Molecules often come with
// numbers for labels, so a component that is as sparse as one is drawn as one,
// wherever that leaves every vertex clear.
func Network(g dataset.Graph) []Point {
	left := allowance(maxSkeletonAtoms)
	return byComponent(g, 1.2, func(c graph) []Point {
		if c.isMoleculeShaped() && left.take(c.size()) {
			c.Graph = withoutLabels(c.Graph)
			if pos := skeleton(c); Measure(c.Graph, pos, 0.7) == (Faults{}) {
				return pos
			}
		}
		return stress(c)
	})
}

// Faults counts what is wrong with a layout.
type Faults struct{ Overlaps, Crossings int }

// Measure counts the pairs of vertices closer than the given distance, and the
// pairs of edges that cross. It takes quadratic time.
func Measure(g dataset.Graph, pos []Point, distance float64) Faults {
	var f Faults
	for v, p := range pos {
		for _, q := range pos[:v] {
			if square(p-q) < distance*distance {
				f.Overlaps++
			}
		}
	}
	for i, e := range g.Edges {
		for _, d := range g.Edges[:i] {
			if Crosses(pos[e.U], pos[e.V], pos[d.U], pos[d.V]) {
				f.Crossings++
			}
		}
	}
	return f
}
