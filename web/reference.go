package web

// Reference is the REST API, laid out for reading.
type Reference struct {
	Overview string
	// Document is the address of the OpenAPI document.
	Document string
	Sections []ReferenceSection
	Schemas  []ReferenceSchema
}

// ReferenceSection is the operations on one subject.
type ReferenceSection struct {
	Title      string
	Operations []ReferenceOperation
}

// ReferenceOperation is one route.
type ReferenceOperation struct {
	Method, Path, Summary string
	Parameters, Body      []ReferenceField
	BodyMedia             string
	// Status and ReplyMedia are those of success. Reply names the schema of a JSON reply.
	Status            int
	ReplyMedia, Reply string
}

// ReferenceSchema is a named JSON document.
type ReferenceSchema struct {
	Name   string
	Fields []ReferenceField
}

// ReferenceField is a parameter, or a field of a form or a document.
type ReferenceField struct {
	Name, Help string
	// Type, followed by the name of a Schema if there is one, says what the field holds.
	Type, Schema string
	Required     bool
	Choices      []string
}
