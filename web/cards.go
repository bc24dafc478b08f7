package web

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
)

// A page has defaultCards cards unless "top" asks for another number, up to mostCards.
const (
	defaultCards = 12
	mostCards    = 96
)

// cards returns the page of groups that the address asks for, by its parameters
// class, size, label, sort, top and page.
func (m Model) cards(here Address) ([]igml.Group, Pager) {
	class, size, label := here.Query.Get("class"), here.Query.Get("size"), here.Query.Get("label")
	groups := slices.DeleteFunc(slices.Clone(m.Groups), func(g igml.Group) bool {
		labels := patternLabels(g.Members[0])
		return class != "" && m.Metric.Classes[m.byShare(g)[0]] != class ||
			size != "" && strconv.Itoa(len(labels)) != size ||
			label != "" && !slices.Contains(labels, label)
	})
	if key := m.sortKey(here.Query.Get("sort")); key != nil {
		descending(groups, key)
	}
	top, err := strconv.Atoi(here.Query.Get("top"))
	if err != nil || top < 1 {
		top = defaultCards
	}
	pager := NewPager(here, "page", min(top, mostCards), len(groups))
	return PageOf(pager, groups), pager
}

var sortChoices = []Choice{
	{"", "Weight"}, {"contrast", "Class contrast"}, {"common", "Most common"}, {"large", "Largest"}, {"small", "Smallest"},
}

var topChoices = []Choice{{"", strconv.Itoa(defaultCards)}, {"24", "24"}, {"48", "48"}, {strconv.Itoa(mostCards), strconv.Itoa(mostCards)}}

// sortKey returns what one of sortChoices sorts by, or nil to keep the order of weight.
func (m Model) sortKey(name string) func(igml.Group) float64 {
	switch name {
	case "contrast":
		return func(g igml.Group) float64 {
			low, high := 1.0, 0.0
			for class := range g.Counts {
				low, high = min(low, m.share(g, class)), max(high, m.share(g, class))
			}
			return high - low
		}
	case "common":
		return func(g igml.Group) float64 { return float64(sum(g.Counts)) }
	case "large":
		return func(g igml.Group) float64 { return float64(len(patternLabels(g.Members[0]))) }
	case "small":
		return func(g igml.Group) float64 { return -float64(len(patternLabels(g.Members[0]))) }
	default:
		return nil
	}
}

func (m Model) sizeChoices() []Choice {
	sizes := map[int]bool{}
	for _, g := range m.Groups {
		sizes[len(patternLabels(g.Members[0]))] = true
	}
	choices := []Choice{{Text: "Any"}}
	for _, size := range slices.Sorted(maps.Keys(sizes)) {
		choices = append(choices, Choice{strconv.Itoa(size), m.Look.size(size)})
	}
	return choices
}

func (m Model) labelChoices() []Choice {
	seen := map[string]bool{}
	for _, g := range m.Groups {
		for _, label := range patternLabels(g.Members[0]) {
			seen[label] = true
		}
	}
	labels := slices.Collect(maps.Keys(seen))
	dataset.SortLabels(labels)
	choices := []Choice{{Text: "Anything"}}
	for _, label := range labels {
		choices = append(choices, Choice{label, m.Look.Names.Label(label)})
	}
	return choices
}

// patternLabels returns the label of each vertex or item.
func patternLabels(p igml.Pattern) []string {
	if len(p.Vertices) > 0 {
		return p.Vertices
	}
	return p.Items
}

// descending sorts a list in place by a key, largest first, and keeps the order of ties.
func descending[T any](list []T, key func(T) float64) []T {
	slices.SortStableFunc(list, func(a, b T) int { return cmp.Compare(key(b), key(a)) })
	return list
}

func sum(counts []int) int {
	total := 0
	for _, n := range counts {
		total += n
	}
	return total
}
