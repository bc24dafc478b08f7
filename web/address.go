package web

import (
	"maps"
	"net/url"
	"strconv"
)

// Address is a path on this server with its query. Its methods return copies.
type Address struct {
	Path  string
	Query url.Values
}

// DatasetAddress is the address of a dataset's page.
func DatasetAddress(id int64) Address { return resource("/datasets/", id) }

// ModelAddress is the address of a model's page.
func ModelAddress(id int64) Address { return resource("/models/", id) }

// EvaluationAddress is the address of an evaluation's page.
func EvaluationAddress(id int64) Address { return resource("/evaluations/", id) }

func resource(collection string, id int64) Address {
	return Address{Path: collection + strconv.FormatInt(id, 10)}
}

// Join appends to the path and keeps the query.
func (a Address) Join(path string) Address {
	a.Path += path
	return a
}

// Item is the address of a numbered member of a collection under a, such as "records".
func (a Address) Item(collection string, number int) Address {
	return a.Join("/" + collection + "/" + strconv.Itoa(number))
}

// With sets one parameter of the query. An empty value removes it.
func (a Address) With(key, value string) Address {
	query := url.Values{}
	maps.Copy(query, a.Query)
	query.Del(key)
	if value != "" {
		query.Set(key, value)
	}
	a.Query = query
	return a
}

// WithInt sets one parameter of the query to a number.
func (a Address) WithInt(key string, value int) Address { return a.With(key, strconv.Itoa(value)) }

// API is the address of the same resource in the REST API.
func (a Address) API() Address {
	a.Path = "/api/v1" + a.Path
	return a
}

func (a Address) String() string {
	if len(a.Query) == 0 {
		return a.Path
	}
	return a.Path + "?" + a.Query.Encode()
}
