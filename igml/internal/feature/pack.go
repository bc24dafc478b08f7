package feature

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
)

// The memory of one exact count. Past the first limit it fails with ErrOverlaps;
// past the second it only forgets what it has solved.
const (
	maxSetBytes  = 64 << 20
	maxMemoBytes = 16 << 20
	// entryBytes is roughly what a set or a memo entry costs beside its contents.
	entryBytes = 80
)

// A packer finds the most sets that can be taken together, where a set draws
// on a stock of vertices. Twins are one class with a stock above 1, and a set
// may name a class several times. This is a maximum independent set, solved by
// branch and bound: it splits what is left into connected components at every
// node, remembers those it has met, and bounds them by counting and by the
// linear relaxation.
//
// Lists of live sets are reordered in place, so depth costs little memory.
type packer struct {
	*watch
	stock []int32
	// Set i is classes[ends[i]:ends[i+1]], in ascending order.
	classes, ends []int32
	known         map[string]struct{}
	memo          map[string]bounds
	memoBytes     int

	// Scratch by class, then by set.
	uses, root, smallest []int32
	rank                 []float64
	present, taken       []int32
	key                  []byte
	relaxation           relaxation
}

// bounds holds the least and the most that a component's optimum can be.
type bounds struct{ low, high int }

func (p *packer) reset(w *watch, classes int) {
	p.watch = w
	p.stock, p.uses = resized(p.stock, classes), resized(p.uses, classes)
	p.root, p.smallest = resized(p.root, classes), resized(p.smallest, classes)
	clear(p.stock)
	clear(p.uses)
	p.classes, p.ends, p.present = p.classes[:0], append(p.ends[:0], 0), p.present[:0]
	p.known, p.memo, p.memoBytes = emptied(p.known), emptied(p.memo), 0
}

// emptied reuses a small map. A large one would be slow to clear each time.
func emptied[V any](m map[string]V) map[string]V {
	if m == nil || len(m) > 256 {
		return map[string]V{}
	}
	clear(m)
	return m
}

// add sorts a set and keeps a copy, unless it is known.
func (p *packer) add(set []int32) {
	slices.Sort(set)
	p.key = p.key[:0]
	for _, c := range set {
		p.key = binary.AppendUvarint(p.key, uint64(c))
	}
	if _, ok := p.known[string(p.key)]; ok {
		return
	}
	if 6*len(p.classes)+entryBytes*len(p.ends) > maxSetBytes {
		p.err = cmp.Or(p.err, ErrOverlaps)
		return
	}
	p.known[string(p.key)] = struct{}{}
	p.classes = append(p.classes, set...)
	p.ends = append(p.ends, int32(len(p.classes)))
}

func (p *packer) set(i int32) []int32 { return p.classes[p.ends[i]:p.ends[i+1]] }

func (p *packer) all() []int32 {
	live := make([]int32, len(p.ends)-1)
	for i := range live {
		live[i] = int32(i)
	}
	p.rank = resized(p.rank, len(live))
	return live
}

// draw takes a set from the stock, or with -1 puts it back.
func (p *packer) draw(i, times int32) {
	for _, c := range p.set(i) {
		p.stock[c] -= times
	}
}

func (p *packer) inStock(i int32) bool {
	previous, wanted := int32(-1), int32(0)
	for _, c := range p.set(i) {
		if c != previous {
			previous, wanted = c, 0
		}
		if wanted++; wanted > p.stock[c] {
			return false
		}
	}
	return true
}

// most returns the size of a packing of the given sets: the largest, where that
// is at least need.
func (p *packer) most(sets []int32, need int) int {
	n := 0
	for at, i := range sets {
		if p.inStock(i) {
			sets[n], sets[at] = i, sets[n]
			n++
		}
	}
	if p.spend(len(sets)) || n == 0 {
		return 0
	}
	parts := p.components(sets[:n])
	total := 0
	for _, part := range parts[1:] {
		total += p.connected(part, 0)
	}
	return total + p.connected(parts[0], need-total)
}

// components divides the sets into those that overlap, the largest part first.
func (p *packer) components(live []int32) [][]int32 {
	p.survey(live)
	for _, c := range p.present {
		p.root[c] = c
	}
	find := func(c int32) int32 {
		for p.root[c] != c {
			c, p.root[c] = p.root[c], p.root[p.root[c]]
		}
		return c
	}
	count := len(p.present)
	for _, i := range live {
		set := p.set(i)
		first := find(set[0])
		for _, c := range set[1:] {
			if other := find(c); other != first {
				p.root[other] = first
				count--
			}
		}
	}
	if count == 1 {
		return [][]int32{live}
	}
	for _, i := range live {
		p.rank[i] = float64(find(p.set(i)[0]))
	}
	p.sortByRank(live)
	parts := make([][]int32, 0, count)
	for from, to := 0, 1; to <= len(live); to++ {
		if to == len(live) || p.rank[live[to]] != p.rank[live[from]] {
			parts, from = append(parts, live[from:to]), to
		}
	}
	slices.SortFunc(parts, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	return parts
}

// survey lists the classes that the sets use, with how often, and the size of
// the smallest set on each.
func (p *packer) survey(live []int32) {
	for _, c := range p.present {
		p.uses[c] = 0
	}
	p.present = p.present[:0]
	for _, i := range live {
		set := p.set(i)
		for _, c := range set {
			if p.uses[c] == 0 {
				p.present, p.smallest[c] = append(p.present, c), math.MaxInt32
			}
			p.uses[c]++
			p.smallest[c] = min(p.smallest[c], int32(len(set)))
		}
	}
}

func (p *packer) sortByRank(live []int32) {
	slices.SortFunc(live, func(i, j int32) int {
		switch a, b := p.rank[i], p.rank[j]; {
		case a < b:
			return -1
		case a > b:
			return 1
		}
		return int(i - j)
	})
}

// connected is most for one component, whose sets are all in stock.
func (p *packer) connected(live []int32, need int) int {
	if p.spend(len(live)) {
		return 0
	}
	p.survey(live)
	key := p.state()
	b, met := p.memo[key]
	if !met {
		b = p.estimate(live)
	}
	open := func() bool { return b.low < b.high && need <= b.high }
	if open() {
		b = p.relax(live, b)
	}
	if open() {
		b = p.branch(live, b, need)
	}
	if p.memoBytes += len(key) + entryBytes; p.memoBytes > maxMemoBytes {
		clear(p.memo)
		p.memoBytes = 0
	}
	p.memo[key] = b
	return b.low
}

// state names the surveyed component. Its stock decides which sets it has.
func (p *packer) state() string {
	slices.Sort(p.present)
	p.key = p.key[:0]
	for _, c := range p.present {
		p.key = binary.AppendUvarint(binary.AppendUvarint(p.key, uint64(c)), uint64(p.stock[c]))
	}
	return string(p.key)
}

// branch settles the least used class: one of its sets is taken, or none is.
// It narrows b to the optimum, or shows that to be below need.
func (p *packer) branch(live []int32, b bounds, need int) bounds {
	class := slices.MinFunc(p.present, func(c, d int32) int { return cmp.Compare(p.uses[c], p.uses[d]) })
	var choices []int32
	for _, i := range live {
		if slices.Contains(p.set(i), class) {
			choices = append(choices, i)
		}
	}
	for _, i := range choices {
		p.draw(i, 1)
		b.low = max(b.low, 1+p.most(live, max(need, b.low+1)-1))
		p.draw(i, -1)
		if b.low == b.high || p.err != nil {
			return b
		}
	}
	stock := p.stock[class]
	p.stock[class] = 0
	b.low = max(b.low, p.most(live, max(need, b.low+1)))
	p.stock[class] = stock
	return bounds{b.low, max(b.low, need-1)}
}
