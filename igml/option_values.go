package igml

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"graphmetric/igml/dataset"
)

// optionValue converts one field of Config from and to text. The errors of parse
// continue a sentence that starts with the option's name. A field without a
// value has the empty text.
type optionValue struct {
	parse func(c *Config, text string) error
	text  func(c Config) string
}

// wordValue is a string, where the word none stands for the empty one.
func wordValue(field func(*Config) *string, none string) optionValue {
	return optionValue{
		parse: func(c *Config, text string) error {
			if text == none {
				text = ""
			}
			*field(c) = text
			return nil
		},
		text: func(c Config) string { return *field(&c) },
	}
}

func boolValue(field func(*Config) *bool) optionValue {
	return optionValue{
		parse: func(c *Config, text string) error {
			switch strings.ToLower(text) {
			case "true", "on", "yes", "1":
				*field(c) = true
			case "false", "off", "no", "0":
				*field(c) = false
			default:
				return errors.New("must be true or false")
			}
			return nil
		},
		text: func(c Config) string { return strconv.FormatBool(*field(&c)) },
	}
}

func parseInt(text string, least, most int) (int, error) {
	x, err := strconv.ParseFloat(text, 64) // JSON writers may spell 8 as 8.0
	if err != nil || x != math.Trunc(x) || x < float64(least) || x > float64(most) {
		return 0, fmt.Errorf("must be a whole number from %d to %d", least, most)
	}
	return int(x), nil
}

func intValue(field func(*Config) *int, least, most int) optionValue {
	return optionValue{
		parse: func(c *Config, text string) (err error) {
			*field(c), err = parseInt(text, least, most)
			return err
		},
		text: func(c Config) string { return strconv.Itoa(*field(&c)) },
	}
}

// optionalIntValue is a whole number for which 0 means no value.
func optionalIntValue(field func(*Config) *int, least, most int) optionValue {
	v := intValue(field, least, most)
	v.text = func(c Config) string {
		if *field(&c) == 0 {
			return ""
		}
		return strconv.Itoa(*field(&c))
	}
	return v
}

func seedValue() optionValue {
	return optionValue{
		parse: func(c *Config, text string) (err error) {
			if c.Seed, err = strconv.ParseInt(text, 10, 64); err != nil {
				return errors.New("must be a whole number")
			}
			return nil
		},
		text: func(c Config) string { return strconv.FormatInt(c.Seed, 10) },
	}
}

func stepValue() optionValue {
	return optionValue{
		parse: func(c *Config, text string) error {
			if text == "best" {
				c.Step = nil
				return nil
			}
			step, err := parseInt(text, 0, maxSteps-1)
			c.Step = &step
			return err
		},
		text: func(c Config) string {
			if c.Step == nil {
				return ""
			}
			return strconv.Itoa(*c.Step)
		},
	}
}

func formatFloat(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// floatValue is a finite number for which valid holds, as the words in want say.
func floatValue(field func(*Config) *float64, want string, valid func(float64) bool) optionValue {
	return optionValue{
		parse: func(c *Config, text string) error {
			x, err := strconv.ParseFloat(text, 64)
			if err != nil || math.IsInf(x, 0) || !valid(x) {
				return errors.New("must be a number " + want)
			}
			*field(c) = x
			return nil
		},
		text: func(c Config) string { return formatFloat(*field(&c)) },
	}
}

func sharesValue() optionValue {
	return optionValue{
		parse: func(c *Config, text string) (err error) {
			c.Split, err = parseShares(text)
			return err
		},
		text: func(c Config) string {
			return formatFloat(c.Split.Train) + "," + formatFloat(c.Split.Validation) + "," + formatFloat(c.Split.Test)
		},
	}
}

// parseShares reads three percentages, or three fractions of 1.
func parseShares(text string) (dataset.Shares, error) {
	malformed := errors.New("must be three percentages that add up to 100, such as 60,20,20")
	parts := strings.Split(strings.ReplaceAll(text, "/", ","), ",")
	if len(parts) != 3 {
		return dataset.Shares{}, malformed
	}
	var x [3]float64
	for i, part := range parts {
		var err error
		if x[i], err = strconv.ParseFloat(strings.TrimSpace(part), 64); err != nil || !(x[i] >= 0) {
			return dataset.Shares{}, malformed
		}
	}
	if sum := x[0] + x[1] + x[2]; math.Abs(sum-100) > 1e-6 && math.Abs(sum-1) > 1e-8 {
		return dataset.Shares{}, malformed
	}
	if x[0] == 0 {
		return dataset.Shares{}, errors.New("must give training a share above 0")
	}
	return dataset.Shares{Train: x[0], Validation: x[1], Test: x[2]}, nil
}

func memoryValue() optionValue {
	return optionValue{
		parse: func(c *Config, text string) error {
			size, err := humanize.ParseBytes(text)
			if err != nil || size == 0 || size > math.MaxInt64 {
				return errors.New("must be a size above 0, such as 512MiB or 4GiB")
			}
			c.MaxMemory = int64(size)
			return nil
		},
		text: func(c Config) string { return formatBytes(c.MaxMemory) },
	}
}

// formatBytes uses the largest unit that loses nothing.
func formatBytes(size int64) string {
	for _, unit := range []struct {
		name string
		size int64
	}{{"GiB", 1 << 30}, {"MiB", 1 << 20}, {"GB", 1e9}, {"MB", 1e6}, {"KiB", 1 << 10}} {
		if size > 0 && size%unit.size == 0 {
			return strconv.FormatInt(size/unit.size, 10) + unit.name
		}
	}
	return strconv.FormatInt(size, 10) + "B"
}

func timeValue() optionValue {
	return optionValue{
		parse: func(c *Config, text string) (err error) {
			if text == "none" {
				text = "0"
			}
			if _, err := strconv.ParseFloat(text, 64); err == nil {
				text += "s"
			}
			if c.TimeLimit, err = time.ParseDuration(text); err != nil || c.TimeLimit < 0 {
				return errors.New("must be a length of time, such as 90s or 10m")
			}
			return nil
		},
		text: func(c Config) string {
			if c.TimeLimit == 0 {
				return ""
			}
			return c.TimeLimit.String()
		},
	}
}
