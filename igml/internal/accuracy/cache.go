package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"

	"graphmetric/igml"
)

// measurement is one split of one experiment on one source.
type measurement struct {
	Result igml.SplitResult `json:"result"`
	// Failure says why there is no result.
	Failure string  `json:"failure,omitempty"`
	Seconds float64 `json:"seconds"`
	Machine string  `json:"machine"`
}

// cache is a folder with a file for each measurement.
type cache string

func (c cache) path(s source, e experiment, index int) string {
	return filepath.Join(string(c), fmt.Sprintf("%s.%s.%d.json", s.name, e.name, index+1))
}

// load returns the measurements of the first splits, up to the first that is missing.
func (c cache) load(s source, e experiment) ([]measurement, error) {
	var list []measurement
	for {
		path := c.path(s, e, len(list))
		data, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			return list, nil
		}
		var m measurement
		if err == nil {
			err = json.Unmarshal(data, &m)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		list = append(list, m)
	}
}

// save stores a measurement whole or not at all.
func (c cache) save(s source, e experiment, index int, m measurement) error {
	data, err := json.Marshal(m)
	if err != nil {
		return err
	}
	path := c.path(s, e, index)
	if err := os.MkdirAll(string(c), 0o755); err != nil {
		return err
	}
	if err := os.WriteFile(path+".tmp", data, 0o644); err != nil {
		return err
	}
	return os.Rename(path+".tmp", path)
}

// machine describes the hardware, with the processor's name where the system tells it.
func machine() string {
	processor := runtime.GOARCH
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if name := regexp.MustCompile(`model name\s*: (.+)`).FindSubmatch(info); name != nil {
			processor = string(name[1])
		}
	}
	return fmt.Sprintf("%s with GOMAXPROCS=%d, %s, %s", processor, runtime.GOMAXPROCS(0), runtime.GOOS, runtime.Version())
}
