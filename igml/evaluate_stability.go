package igml

import (
	"cmp"
	"encoding/binary"
	"slices"

	"graphmetric/igml/internal/digest"
)

const (
	mostStablePatterns = 100
	// nominees is how many of a split's heaviest groups put a pattern up for the list of stable ones.
	nominees = 200
	keyBytes = 8
)

// Selection is a group of patterns that had weight in one split.
type Selection struct {
	Weight float64 `json:"weight"`
	// Members holds an 8-byte hash of each member.
	Members []byte `json:"members"`
	// Smallest is the first member. It is set for the heaviest groups only.
	Smallest *Pattern `json:"smallest,omitempty"`
}

// StablePattern is a pattern with how often it was selected. Groups differ from
// split to split, so a pattern counts wherever it is any member of a group.
type StablePattern struct {
	// Pattern has the mean weight of its group over all runs, 0 where it was not
	// selected. Its Group is its place in the list.
	Pattern Pattern `json:"pattern"`
	// Selected counts the runs in which it had weight, and Share is that as a part of all runs.
	Selected int     `json:"selected"`
	Share    float64 `json:"share"`
}

func selections(groups []Group) []Selection {
	var list []Selection
	for i, g := range groups {
		s := Selection{Weight: g.Weight}
		for _, p := range g.Members {
			s.Members = binary.BigEndian.AppendUint64(s.Members, p.identity())
		}
		if i < nominees {
			s.Smallest = new(g.Members[0])
		}
		list = append(list, s)
	}
	return list
}

// identity hashes a pattern's canonical form, which is the same in every split.
func (p Pattern) identity() uint64 {
	h := uint64(p.Position)
	for _, label := range slices.Concat(p.Vertices, p.Items) {
		h = digest.Pair(h, digest.Text(label))
	}
	for _, e := range p.Edges {
		h = digest.Pair(digest.Pair(h, uint64(e.U)<<32|uint64(e.V)), digest.Text(e.Label))
	}
	return h
}

// stablePatterns lists the nominees that most runs selected, the heavier first among equals.
func stablePatterns(runs []SplitResult) []StablePattern {
	list, places := []StablePattern{}, map[uint64]int{}
	for _, run := range runs {
		for _, s := range run.Selected {
			if s.Smallest == nil {
				continue
			}
			p := *s.Smallest
			if _, listed := places[p.identity()]; !listed {
				places[p.identity()], p.Weight = len(list), 0
				list = append(list, StablePattern{Pattern: p})
			}
		}
	}
	for _, run := range runs {
		for _, s := range run.Selected {
			for ; len(s.Members) >= keyBytes; s.Members = s.Members[keyBytes:] {
				if at, listed := places[binary.BigEndian.Uint64(s.Members)]; listed {
					list[at].Selected++
					list[at].Pattern.Weight += s.Weight / float64(len(runs))
				}
			}
		}
	}
	slices.SortStableFunc(list, func(a, b StablePattern) int {
		return cmp.Or(cmp.Compare(b.Selected, a.Selected), cmp.Compare(b.Pattern.Weight, a.Pattern.Weight))
	})
	list = list[:min(len(list), mostStablePatterns)]
	for i := range list {
		list[i].Pattern.Group, list[i].Share = i, float64(list[i].Selected)/float64(len(runs))
	}
	return list
}
