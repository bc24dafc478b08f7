//go:build unix

package faults

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
	"graphmetric/store"
	"graphmetric/store/storetest"
)

func readMolecules(t *testing.T) *dataset.Dataset {
	d, _, err := format.Read(t.Context(), []format.File{{Name: "data.txt", Reader: strings.NewReader(molecules())}}, format.Options{})
	return storetest.Must(d, err)
}

func parseConfig(options string) (c igml.Config) {
	storetest.Check(c.UnmarshalJSON([]byte(options)))
	return c
}

// ledger is what the servers of a test have acknowledged.
type ledger struct {
	options  string
	datasets []int64
	// models holds each model's file as it was first downloaded, or nil.
	models map[string][]byte
}

// use starts a fit and uploads, until the server dies or there is enough.
func (l *ledger) use(p *process) error {
	for i := range 8 {
		id, err := p.upload(molecules())
		if err != nil {
			return err
		}
		l.datasets = append(l.datasets, id)
		if i == 0 {
			path, err := p.start("/models", id, `"config": `+l.options)
			if err != nil {
				return err
			}
			l.models[path] = nil
		}
	}
	return nil
}

// settle waits for all runs, and checks that each model is the wanted one and has never changed.
func (l *ledger) settle(t *testing.T, p *process, want *igml.Model) {
	t.Helper()
	for path, before := range l.models {
		if r := p.await(path, nil); r.Status != store.Done {
			t.Fatalf("%s ended as %s: %s", path, r.Status, r.Message)
		}
		l.models[path] = p.get(path + "/metric.json")
		if before != nil && !bytes.Equal(before, l.models[path]) {
			t.Fatalf("%s has changed", path)
		}
		got := storetest.Must(igml.ReadModel(bytes.NewReader(l.models[path])))
		if got.Step != want.Step || len(got.Path) != len(want.Path) || *got.Scores.Test != *want.Scores.Test {
			t.Fatalf("%s has step %d of %d and scores %v", path, got.Step, len(got.Path), got.Scores.Test)
		}
		for i, step := range want.Path {
			if math.Abs(got.Path[i].Objective-step.Objective) > 2*want.Config.Tolerance*step.Objective {
				t.Fatalf("%s has the objective %g at step %d, want %g", path, got.Path[i].Objective, i, step.Objective)
			}
		}
	}
}

// TestKillsLoseNothing kills a server as it starts, takes uploads, fits and
// stores results. IGML_TEST_KILLS sets the number of kills, and IGML_TEST_KILLS_CONFIG the fits' options.
func TestKillsLoseNothing(t *testing.T) {
	t.Parallel()
	kills := storetest.Must(strconv.Atoi(cmp.Or(os.Getenv("IGML_TEST_KILLS"), "4")))
	l := ledger{options: cmp.Or(os.Getenv("IGML_TEST_KILLS_CONFIG"), `{"max_size": 4, "steps": 20}`), models: map[string][]byte{}}
	dir, d, rng := t.TempDir(), readMolecules(t), rand.New(rand.NewPCG(8, 8))
	began := time.Now()
	want := storetest.Must(igml.Fit(t.Context(), d, parseConfig(l.options)))
	window := time.Since(began) + 300*time.Millisecond

	resumed := 0
	for kill := 1; kill <= kills; kill++ {
		if kill%5 == 1 {
			p := spawnServer(t, nil, "--data", dir)
			time.Sleep(time.Duration(rng.Float64() * float64(200*time.Millisecond)))
			p.end(syscall.SIGKILL)
			continue
		}
		p := serve(t, nil, "--data", dir)
		// A run that is killed MaxCrashes times with no progress between rightly fails.
		if kill%(store.MaxCrashes-2) == 0 {
			l.settle(t, p, want)
		}
		var client sync.WaitGroup
		client.Go(func() {
			if r, ok := errors.AsType[refused](l.use(p)); ok {
				t.Error(r)
			}
		})
		time.Sleep(time.Duration(rng.Float64() * float64(window)))
		p.end(syscall.SIGKILL)
		client.Wait()
		resumed += strings.Count(p.written(), "resumed=true")
	}

	p := serve(t, nil, "--data", dir)
	storetest.Check(l.use(p))
	l.settle(t, p, want)
	p.end(syscall.SIGKILL)
	checkDatasets(t, dir, l.datasets, d)
	t.Logf("%d kills; %d uploads and %d models acknowledged; %d runs resumed from a checkpoint",
		kills, len(l.datasets), len(l.models), resumed)
}

// checkDatasets wants the acknowledged datasets, and any others that were stored, to be whole.
func checkDatasets(t *testing.T, dir string, acknowledged []int64, want *dataset.Dataset) {
	s := storetest.Must(store.Open(t.Context(), dir, ""))
	defer s.Close()
	list, _, err := s.Datasets(t.Context(), store.Page{Limit: math.MaxInt32})
	whole := map[int64]bool{}
	for _, d := range storetest.Must(list, err) {
		if got, err := s.Records(t.Context(), d.ID); err != nil || !reflect.DeepEqual(got.Records, want.Records) {
			t.Errorf("dataset %d is not whole; error %v", d.ID, err)
		}
		whole[d.ID] = true
	}
	for _, id := range acknowledged {
		if !whole[id] {
			t.Errorf("dataset %d is lost, or its ID was given out twice", id)
		}
		delete(whole, id)
	}
}
