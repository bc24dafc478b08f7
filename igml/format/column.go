package format

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// column describes a table's column, or a field that records carry, well enough
// to tell what it is for.
type column struct {
	// name is empty where the file gives none.
	name     string
	position int
	filled   int
	numbers  int
	// fractions counts the numbers that are not whole.
	fractions int
	// values counts each value, until there are maxDistinct of them.
	values map[string]int
}

const (
	maxDistinct = 256
	// fewValues is the most classes that a column is taken to hold unasked.
	fewValues = 20
)

var (
	className = regexp.MustCompile(`^((graph|class|target)?(class|label|target)|classes|labels|targets|y)$`)
	// idNames lists the names of columns that identify records, the best first.
	idNames = []*regexp.Regexp{
		regexp.MustCompile(`(?i)^(id|identifier|accession|(mol|molecule|compound|cmpd|graph|seq|sequence|sample|record|chembl|zinc)[ _.-]?id)$`),
		regexp.MustCompile(`(?i)^((mol|molecule|compound|drug|chemical|graph|sample)[ _.-]?)?(name|title)$`),
		regexp.MustCompile(`(?i)^(.*[ _.-]id|[cst]id|cas|cas[ _.-]?(no|rn|number)|entry)$`),
		regexp.MustCompile(`(?i)^(num|number|no\.?|nr|#|index|idx|row|unnamed: 0)$`),
	}
)

func namedLikeClass(name string) bool { return className.MatchString(nameKey(name)) }

func namedLikeID(name string) bool {
	return slices.ContainsFunc(idNames, func(re *regexp.Regexp) bool { return re.MatchString(name) })
}

func (c *column) observe(value string) {
	if isMissing(value) {
		return
	}
	c.filled++
	if x, ok := parseNumber(value); ok {
		c.numbers++
		if x != math.Trunc(x) {
			c.fractions++
		}
	}
	if c.values == nil {
		c.values = map[string]int{}
	}
	if len(c.values) < maxDistinct {
		c.values[canonical(clip(value))]++
	}
}

// title is what the user can call the column.
func (c *column) title() string {
	if c.name == "" {
		return strconv.Itoa(c.position + 1)
	}
	return c.name
}

func (c *column) numeric() bool { return 2*c.numbers > c.filled }

// unique reports whether nearly every record has a value of its own.
func (c *column) unique() bool {
	counted := 0
	for _, n := range c.values {
		counted += n
	}
	return counted > 0 && 10*len(c.values) >= 9*counted
}

// flags reports whether the column holds nothing but yes and no, in some spelling.
func (c *column) flags() bool {
	for value := range c.values {
		switch strings.ToLower(value) {
		case "0", "1", "-1", "+", "-", "true", "false", "yes", "no", "pos", "neg", "positive", "negative", "active", "inactive":
		default:
			return false
		}
	}
	return c.filled > 0
}

// few reports whether the column has a few distinct values, as classes do.
func (c *column) few() bool {
	n := len(c.values)
	return n >= 2 && (c.flags() || n <= fewValues && n < c.filled && n <= (c.filled+1)/2 && !c.continuous())
}

// continuous reports whether the column holds measurements.
func (c *column) continuous() bool {
	n := len(c.values)
	return c.numeric() && c.fractions > 0 && (n > fewValues || n > 2 && 2*n > c.filled)
}

func filter(columns []*column, keep func(*column) bool) []*column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return !keep(c) })
}

func without(columns []*column, unwanted ...*column) []*column {
	return filter(columns, func(c *column) bool { return !slices.Contains(unwanted, c) })
}

// titles returns for each of some columns a value that findColumn resolves to it.
func titles(some, columns []*column) []string {
	first := map[string]*column{}
	for _, c := range slices.Backward(columns) {
		first[c.name] = c
	}
	names := make([]string, len(some))
	for i, c := range some {
		if names[i] = c.title(); first[c.name] != c {
			names[i] = strconv.Itoa(c.position + 1)
		}
	}
	return names
}

// findColumn resolves an option's value: a name, spelled exactly or loosely, or a position.
func findColumn(file, option, value string, columns []*column) (*column, error) {
	key := nameKey(value)
	for _, matches := range []func(*column) bool{
		func(c *column) bool { return c.name == value },
		func(c *column) bool { return strconv.Itoa(c.position+1) == value },
		func(c *column) bool { return strings.EqualFold(c.name, value) },
		func(c *column) bool { return key != "" && !isDigits(key) && nameKey(c.name) == key },
	} {
		if i := slices.IndexFunc(columns, matches); i >= 0 {
			return columns[i], nil
		}
	}
	err := errorAt(file, 0, "%s is %q, but the file has no columns or fields to choose from", option, clip(value))
	if len(columns) > 0 {
		err = errorAt(file, 0, "%s is %q, but the file has only %s", option, clip(value), list(titles(columns, columns)))
	}
	err.Option = option
	return nil, err
}

// idColumn returns the one of some columns that names the records, or nil.
func (r *reader) idColumn(file string, some, columns []*column) (*column, error) {
	switch r.opts.IDColumn {
	case noColumn:
		return nil, nil
	case "":
	default:
		return findColumn(file, "id_column", r.opts.IDColumn, columns)
	}
	for _, re := range idNames {
		if named := filter(some, func(c *column) bool { return re.MatchString(c.name) && c.filled > 0 && !c.few() }); len(named) > 0 {
			return named[0], nil
		}
	}
	return nil, nil
}
