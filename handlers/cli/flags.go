package cli

import (
	"fmt"
	"os"
	"reflect"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"graphmetric/igml"
	"graphmetric/igml/format"
)

// optionFlags makes a flag of each of the library's options, so that those are
// defined once. Values stay text: the library parses and checks them.
type optionFlags struct {
	// Plugins holds a struct, built at run time, for each flag.
	kong.Plugins
	given map[string]func() string
}

// add declares the flag of one option, whose kind is a type of OptionInfo.
func (f *optionFlags) add(name, kind, help, byDefault string, choices []string) {
	if len(choices) > 0 {
		help += " One of: " + strings.Join(choices, ", ") + "."
	}
	placeholder := map[string]string{"int": "N", "float": "X", "file": "FILE", "string": "TEXT"}[kind]
	if byDefault != "" {
		placeholder = byDefault
	}
	field := reflect.StructField{
		Name: "Value", Type: reflect.TypeFor[flagText](),
		Tag: reflect.StructTag(fmt.Sprintf("name:%q help:%q placeholder:%q", flagOf(name)[2:], help, placeholder)),
	}
	if kind == "bool" {
		field.Type = reflect.TypeFor[*bool]()
	}
	holder := reflect.New(reflect.StructOf([]reflect.StructField{field}))
	f.Plugins = append(f.Plugins, holder.Interface())

	if f.given == nil {
		f.given = map[string]func() string{}
	}
	f.given[name] = func() string {
		if value := reflect.Indirect(holder.Elem().Field(0)); value.IsValid() {
			return fmt.Sprint(value)
		}
		return ""
	}
}

// values returns the text of each option by name: empty where its flag was not given.
func (f *optionFlags) values() map[string]string {
	values := make(map[string]string, len(f.given))
	for name, text := range f.given {
		values[name] = text()
	}
	return values
}

func flagOf(option string) string { return "--" + strings.ReplaceAll(option, "_", "-") }

// flagText is a flag's value. Unlike a string it may be a negative number, as in "--threshold -3".
type flagText string

// Decode implements kong.MapperValue.
func (t *flagText) Decode(ctx *kong.DecodeContext) error {
	if _, err := strconv.ParseFloat(ctx.Scan.Peek().String(), 64); err == nil {
		*t = flagText(ctx.Scan.Pop().String())
		return nil
	}
	token, err := ctx.Scan.PopValue("option")
	*t = flagText(token.String())
	return err
}

// readFlags are the read options.
type readFlags struct {
	Flags optionFlags `embed:"" group:"Read options"`
}

func (f *readFlags) declare() {
	for _, o := range format.OptionList() {
		f.Flags.add(o.Name, o.Type, o.Help, "", o.Choices)
	}
}

func (f *readFlags) parse() (format.Options, error) {
	opts, err := format.ParseOptions(f.Flags.values())
	if err != nil {
		return opts, usageError{err}
	}
	return opts, nil
}

// fitFlags are the fit options.
type fitFlags struct {
	Flags optionFlags `embed:"" group:"Fit options"`
}

func (f *fitFlags) declare() {
	for _, o := range igml.OptionList() {
		f.Flags.add(o.Name, o.Type, o.Help, o.Default, o.Choices)
	}
}

// parse returns the Config, with the content of the files that its options name.
func (f *fitFlags) parse() (igml.Config, error) {
	values := f.Flags.values()
	for _, o := range igml.OptionList() {
		path := values[o.Name]
		if o.Type != "file" || path == "" {
			continue
		}
		content, err := os.ReadFile(path)
		if err != nil {
			return igml.Config{}, fmt.Errorf("%s: %w", flagOf(o.Name), err)
		}
		if strings.TrimSpace(string(content)) == "" {
			return igml.Config{}, fmt.Errorf("%s: %s is empty", flagOf(o.Name), path)
		}
		values[o.Name] = string(content)
	}
	return igml.ParseConfig(values)
}
