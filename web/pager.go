package web

import "strconv"

// Pager is one page of a long list.
type Pager struct {
	// Address is that of the list, and Key the query parameter that holds Page.
	Address Address
	Key     string
	// Page counts from 1. Size is the length of a page, and Total that of the list.
	Page, Size, Total int
}

// NewPager returns the page that the address asks for, or the nearest that exists.
func NewPager(a Address, key string, size, total int) Pager {
	p := Pager{Address: a, Key: key, Size: size, Total: total}
	asked, _ := strconv.Atoi(a.Query.Get(key)) // anything but a number is the first page
	p.Page = max(min(asked, p.pages()), 1)
	return p
}

// Offset is the number of items before the page.
func (p Pager) Offset() int { return (p.Page - 1) * p.Size }

func (p Pager) pages() int { return (p.Total + p.Size - 1) / p.Size }

// PageOf cuts the page out of the whole list.
func PageOf[T any](p Pager, list []T) []T { return first(list[p.Offset():], p.Size) }
