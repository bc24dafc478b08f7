// Accuracy measures the presets on the paper's datasets and rewrites the tables
// of docs/accuracy.md. From the top of the repository:
//
//	IGML_TESTDATA=DIR go run ./igml/internal/accuracy
//
// Each split is cached as it ends, so the command can be stopped and run again.
// It takes the first split of everything before any second one. With -splits 0
// it only writes the tables. Empty the cache after a change to the library.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

type settings struct {
	data, page        string
	cache             cache
	sources           []source
	experiments       []experiment
	splits            int
	budget, timeLimit time.Duration
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	s, err := parse(os.Args[1:])
	if err == nil {
		err = s.run(ctx)
	}
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func parse(args []string) (settings, error) {
	s := settings{data: os.Getenv("IGML_TESTDATA")}
	home, _ := os.UserCacheDir() // Without one, the default is below the current folder.
	flags := flag.NewFlagSet("accuracy", flag.ExitOnError)
	datasets := flags.String("datasets", "", "the datasets to measure, separated by commas (default all)")
	runs := flags.String("runs", "", "some of paper, best, triplet, log-count, clustered, clustered-8, sim-asif (default all)")
	folder := flags.String("cache", filepath.Join(home, "graphmetric", "accuracy"), "the folder of results")
	flags.StringVar(&s.page, "o", "docs/accuracy.md", "the page whose tables are rewritten")
	flags.IntVar(&s.splits, "splits", 10, "the number of splits, with seeds from 1")
	flags.DurationVar(&s.budget, "budget", 15*time.Minute, "start no split that would take one dataset's run past this, but for the first")
	flags.DurationVar(&s.timeLimit, "time-limit", 0, "the time limit of each fit (default none)")
	if err := flags.Parse(args); err != nil {
		return s, err
	}
	s.cache = cache(*folder)
	var err error
	if s.sources, err = choose(sources, *datasets, func(s source) string { return s.name }); err != nil {
		return s, err
	}
	s.experiments, err = choose(experiments, *runs, func(e experiment) string { return e.name })
	return s, err
}

// choose returns the items in a list of names, in its order, or all for an empty list.
func choose[T any](all []T, list string, name func(T) string) ([]T, error) {
	if list == "" {
		return all, nil
	}
	var chosen []T
	for wanted := range strings.SplitSeq(list, ",") {
		at := slices.IndexFunc(all, func(item T) bool { return strings.EqualFold(name(item), wanted) })
		if at < 0 {
			return nil, fmt.Errorf("there is no dataset or run named %q", wanted)
		}
		chosen = append(chosen, all[at])
	}
	return chosen, nil
}

func (s settings) run(ctx context.Context) error {
	if err := s.writePage(); err != nil {
		return err
	}
	for index := range s.splits {
		for _, e := range s.experiments {
			for _, src := range s.sources {
				if err := s.measure(ctx, src, e, index); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// measure runs a split if it is the next one and fits the budget, and rewrites the page.
func (s settings) measure(ctx context.Context, src source, e experiment, index int) error {
	done, err := s.cache.load(src, e)
	if err != nil || !e.covers(src) || len(done) != index {
		return err
	}
	if index > 0 && meanSeconds(done)*float64(index+1) > s.budget.Seconds() {
		return nil
	}
	d, err := s.read(ctx, src)
	if err != nil {
		return fmt.Errorf("%s: %w", src.name, err)
	}
	c, err := igml.ParseConfig(e.values(src))
	if err != nil {
		return err
	}
	c.TimeLimit = s.timeLimit
	began := time.Now()
	result, err := igml.EvaluateSplit(ctx, d, c, igml.Plan{Repeats: s.splits, Clustered: e.clustered}, index)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	result.Selected = nil
	m := measurement{Result: result, Seconds: time.Since(began).Seconds(), Machine: machine()}
	if err != nil {
		m.Failure = err.Error()
	}
	log.Printf("%s, %s, split %d: %s in %s", src.name, e.name, index+1, m.outcome(), seconds(m.Seconds))
	if err := s.cache.save(src, e, index, m); err != nil {
		return err
	}
	return s.writePage()
}

func (s settings) read(ctx context.Context, src source) (*dataset.Dataset, error) {
	if s.data == "" {
		return nil, errors.New("set IGML_TESTDATA to the folder of public datasets")
	}
	options, err := format.ParseOptions(src.read)
	if err != nil {
		return nil, err
	}
	file, err := os.Open(filepath.Join(s.data, "data", filepath.FromSlash(src.file)))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	d, _, err := format.Read(ctx, []format.File{{Name: filepath.Base(src.file), Reader: file}}, options)
	return d, err
}
