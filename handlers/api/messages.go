package api

import (
	"fmt"

	"graphmetric/handlers/service"
)

// The parts that requests are made of. Huma sees an embedded struct only if its type is exported.
type (
	// ByID names the resource of a request.
	ByID struct {
		ID int64 `path:"id"`
	}

	// Paging selects a stretch of a list.
	Paging struct {
		Offset int `query:"offset" minimum:"0" doc:"How many items to leave out."`
		Limit  int `query:"limit" minimum:"1" maximum:"1000" default:"50" doc:"The most items to return."`
	}

	// AtStep names a model and a step of its path.
	AtStep struct {
		ByID
		Step int `query:"step" minimum:"-1" default:"-1" doc:"A step of the path, from 0. By default the one that the fit chose."`
	}

	// OfDataset pages a list that can be narrowed to one dataset.
	OfDataset struct {
		DatasetID int64 `query:"dataset_id" minimum:"1" doc:"List only those of this dataset."`
		Paging
	}
)

func (p Paging) page() service.Page { return service.Page{Offset: p.Offset, Limit: p.Limit} }

// reply is a JSON document.
type reply[T any] struct{ Body T }

// created is a JSON document of a new resource.
type created[T any] struct {
	Location string `header:"Location" doc:"The address of the new resource."`
	Body     T
}

func newCreated[T any](collection string, id int64, body T) *created[T] {
	return &created[T]{Location: fmt.Sprintf("%s/%s/%d", Prefix, collection, id), Body: body}
}

// list is one page of a list.
type list[T any] struct {
	Items  []T `json:"items"`
	Total  int `json:"total" doc:"The number of items on all pages."`
	Offset int `json:"offset"`
	Limit  int `json:"limit"`
}

// newList makes a page from the items that the service selected.
func newList[Item, Document any](p Paging, items []Item, total int, describe func(Item) Document) *reply[list[Document]] {
	page := list[Document]{Items: make([]Document, len(items)), Total: total, Offset: p.Offset, Limit: p.Limit}
	for i, item := range items {
		page.Items[i] = describe(item)
	}
	return &reply[list[Document]]{page}
}

// stretch returns the part of a list in memory that p selects.
func stretch[T any](p Paging, all []T) []T {
	rest := all[min(p.Offset, len(all)):]
	return rest[:min(p.Limit, len(rest))]
}
