package api

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strconv"

	"github.com/danielgtaylor/huma/v2"

	"graphmetric/web"
)

// Description is the API as its OpenAPI document has it.
type Description struct {
	operations []*huma.Operation
	schemas    huma.Registry
}

// Reference lays the API out for its reference page.
func (d Description) Reference() web.Reference {
	view := web.Reference{Overview: overview, Document: DocumentPath}
	for _, op := range d.operations {
		if n := len(view.Sections); n == 0 || view.Sections[n-1].Title != op.Tags[0] {
			view.Sections = append(view.Sections, web.ReferenceSection{Title: op.Tags[0]})
		}
		section := &view.Sections[len(view.Sections)-1]
		section.Operations = append(section.Operations, d.operation(op))
	}
	schemas := d.schemas.Map()
	for _, name := range slices.Sorted(maps.Keys(schemas)) {
		view.Schemas = append(view.Schemas, web.ReferenceSchema{Name: name, Fields: fields(schemas[name], "")})
	}
	return view
}

func (d Description) operation(op *huma.Operation) web.ReferenceOperation {
	view := web.ReferenceOperation{Method: op.Method, Path: op.Path, Summary: op.Summary, Status: op.DefaultStatus}
	for _, p := range op.Parameters {
		view.Parameters = append(view.Parameters, field(p.Name, p.Schema, p.Required))
	}
	if op.RequestBody != nil {
		for media, content := range op.RequestBody.Content {
			view.BodyMedia, view.Body = media, fields(cmp.Or(d.schemas.SchemaFromRef(content.Schema.Ref), content.Schema), "")
		}
	}
	for media, content := range op.Responses[strconv.Itoa(op.DefaultStatus)].Content {
		view.ReplyMedia = media
		if content.Schema != nil {
			_, view.Reply = typeOf(content.Schema)
		}
	}
	return view
}

// fields lists an object's properties, required ones first, with those of each object of options after it.
func fields(s *huma.Schema, prefix string) []web.ReferenceField {
	properties := s.Properties
	if options, ok := s.Extensions["properties"].(map[string]*huma.Schema); ok {
		properties = options
	}
	names := slices.Clone(s.Required)
	for _, name := range slices.Sorted(maps.Keys(properties)) {
		if !slices.Contains(s.Required, name) {
			names = append(names, name)
		}
	}
	var list []web.ReferenceField
	for i, name := range names {
		list = append(list, field(prefix+name, properties[name], i < len(s.Required)))
		list = append(list, fields(properties[name], name+".")...)
	}
	return list
}

func field(name string, s *huma.Schema, required bool) web.ReferenceField {
	f := web.ReferenceField{Name: name, Required: required, Help: s.Description}
	f.Type, f.Schema = typeOf(s)
	for _, value := range s.Enum {
		if text, ok := value.(string); ok {
			f.Choices = append(f.Choices, text)
		}
	}
	return f
}

// typeOf words a type. A named schema at its end is returned apart, to be linked.
func typeOf(s *huma.Schema) (words, schema string) {
	values, isMap := s.AdditionalProperties.(*huma.Schema)
	switch {
	case s.Ref != "":
		return "", path.Base(s.Ref)
	case s.Type == huma.TypeArray:
		words, schema = typeOf(s.Items)
		return "list of " + words, schema
	case isMap:
		words, schema = typeOf(values)
		return "map of " + words, schema
	case s.Format == "binary":
		return "file", ""
	}
	return cmp.Or(s.Type, "values"), ""
}
