package handlers

import (
	"slices"
	"strings"

	"graphmetric/igml/dataset"
	"graphmetric/web"
)

const gallerySize = 12

// newGallery returns the page that an address asks for of the records at the
// given positions, filtered by its parameters class and name. They open under base.
func newGallery(at, base web.Address, look web.Look, records []dataset.Record, positions []int) web.Gallery {
	class, name := at.Query.Get("class"), strings.ToLower(strings.TrimSpace(at.Query.Get("name")))
	positions = slices.DeleteFunc(slices.Clone(positions), func(i int) bool {
		return class != "" && records[i].Class != class || name != "" && !strings.Contains(strings.ToLower(records[i].ID), name)
	})
	g := web.Gallery{Look: look, Base: base, Pager: web.NewPager(at, "page", gallerySize, len(positions))}
	for _, i := range web.PageOf(g.Pager, positions) {
		g.Tiles = append(g.Tiles, web.Tile{Position: i, Record: records[i]})
	}
	return g
}

func allPositions(records []dataset.Record) []int {
	positions := make([]int, len(records))
	for i := range positions {
		positions[i] = i
	}
	return positions
}
