package service

import (
	"bytes"
	"strings"
	"testing"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
	"graphmetric/store/storetest"
)

func open(tb testing.TB, opts Options) *Service {
	tb.Helper()
	s, err := Open(tb.Context(), opts)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { storetest.Check(s.Close()) })
	return s
}

// config parses options written as "max_size=3 steps=5".
func config(options string) igml.Config {
	values := map[string]string{}
	for option := range strings.FieldsSeq(options) {
		name, value, _ := strings.Cut(option, "=")
		values[name] = value
	}
	return storetest.Must(igml.ParseConfig(values))
}

const (
	quick = "max_size=3 steps=6"
	// endless takes minutes on the example molecules, in short steps.
	endless = "max_size=12 steps=10000 threads=1"
)

func file(name, content string) []format.File {
	return []format.File{{Name: name, Reader: strings.NewReader(content)}}
}

func example(tb testing.TB, s *Service, kind dataset.Kind) int64 {
	return storetest.Must(s.CreateExample(tb.Context(), kind)).ID
}

// finished follows a model until its fit ends.
func finished(tb testing.TB, s *Service, id int64) (last Model) {
	for m, err := range s.WatchModel(tb.Context(), id) {
		last = storetest.Must(m, err)
	}
	return last
}

func fit(tb testing.TB, s *Service, datasetID int64) int64 {
	tb.Helper()
	m := finished(tb, s, storetest.Must(s.StartModel(tb.Context(), datasetID, "", config(quick))).ID)
	if m.Status != Done {
		tb.Fatalf("the fit ended as %s: %s", m.Status, m.Message)
	}
	return m.ID
}

func modelFile(m *igml.Model) string {
	var out bytes.Buffer
	storetest.Check(m.WriteJSON(&out))
	return out.String()
}

// refusal is the error of a call whose result does not matter.
func refusal[T any](_ T, err error) error { return err }

func wantCode(t *testing.T, err error, code Code, text string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want %s %q", code, text)
	}
	e := AsError(err)
	if e.Code != code || !strings.Contains(e.Message, text) {
		t.Fatalf("%s %q (%v), want %s %q", e.Code, e.Message, err, code, text)
	}
}
