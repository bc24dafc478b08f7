package api

import (
	"bytes"
	"encoding/json"
	"net/http"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humachi"

	"graphmetric/handlers/internal/upload"
	"graphmetric/igml"
	"graphmetric/igml/format"
)

const formMedia = "multipart/form-data"

// optionSchema describes one of the library's options.
func optionSchema(kind, help string, choices []string) *huma.Schema {
	s := &huma.Schema{Type: huma.TypeString, Description: help}
	switch kind {
	case "int":
		s.Type = huma.TypeInteger
	case "float":
		s.Type = huma.TypeNumber
	case "bool":
		s.Type = huma.TypeBoolean
	case "file":
		s.Description += " Send the file's content, not its name."
	}
	if len(choices) > 0 {
		s.Description += " One of: " + strings.Join(choices, ", ") + "."
	}
	return s
}

func readOptionSchemas() map[string]*huma.Schema {
	schemas := map[string]*huma.Schema{}
	for _, o := range format.OptionList() {
		schemas[o.Name] = optionSchema(o.Type, o.Help, o.Choices)
	}
	return schemas
}

// optionsSchema describes an object of options. The properties are given as an
// extension, which Huma publishes but does not check: the library does, in better words.
func optionsSchema(properties map[string]*huma.Schema) *huma.Schema {
	return &huma.Schema{Type: huma.TypeObject, Nullable: true, Extensions: map[string]any{"properties": properties}}
}

// fitOptions is an object of fit options that has not been parsed yet.
type fitOptions struct{ json.RawMessage }

// Schema implements huma.SchemaProvider.
func (fitOptions) Schema(huma.Registry) *huma.Schema {
	properties := map[string]*huma.Schema{}
	for _, o := range igml.OptionList() {
		properties[o.Name] = optionSchema(o.Type, o.Help, o.Choices)
		if o.Default != "" {
			properties[o.Name].Description += " Default: " + o.Default + "."
		}
	}
	return optionsSchema(properties)
}

func (o fitOptions) parse() (igml.Config, error) {
	config := igml.DefaultConfig()
	if len(o.RawMessage) == 0 {
		return config, nil
	}
	err := json.Unmarshal(o.RawMessage, &config)
	return config, err
}

// readOptions is an object of read options that has not been parsed yet.
type readOptions map[string]json.RawMessage

// Schema implements huma.SchemaProvider.
func (readOptions) Schema(huma.Registry) *huma.Schema { return optionsSchema(readOptionSchemas()) }

func (o readOptions) parse() (format.Options, error) {
	values := make(map[string]string, len(o))
	for name, raw := range o {
		var text string
		if json.Unmarshal(raw, &text) != nil {
			text = string(bytes.TrimSpace(raw))
		}
		values[name] = text
	}
	return format.ParseOptions(values)
}

// Multipart gives a handler the unread body. Huma would parse the form itself,
// before the resource is known to exist and with no bound on uploads in hand.
type Multipart struct{ request *http.Request }

// Resolve implements huma.Resolver.
func (m *Multipart) Resolve(ctx huma.Context) []error {
	m.request, _ = humachi.Unwrap(ctx)
	return nil
}

// form receives a form with at least one file. The caller closes it.
func (m *Multipart) form() (*upload.Form, error) {
	form, err := upload.Read(m.request)
	if err == nil && len(form.Files) == 0 {
		form.Close()
		return nil, invalid(upload.FileField, "the form has no field named "+upload.FileField+" with a file in it")
	}
	return form, err
}

var fileSchema = &huma.Schema{Type: huma.TypeString, Format: "binary"}

// dataForm describes a form of data files and read options.
func dataForm() *huma.Schema {
	s := &huma.Schema{Type: huma.TypeObject, Properties: readOptionSchemas(), Required: []string{upload.FileField}}
	s.Properties[upload.FileField] = &huma.Schema{Type: huma.TypeArray, Items: fileSchema, Description: "A data file or an archive. Repeat it for several."}
	return s
}

// withName adds the field that names what a form creates.
func withName(form *huma.Schema) *huma.Schema {
	form.Properties["name"] = &huma.Schema{Type: huma.TypeString, Description: "What to call it."}
	return form
}
