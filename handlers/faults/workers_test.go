//go:build unix

package faults

import (
	"encoding/json"
	"strings"
	"syscall"
	"testing"

	"graphmetric/igml"
	"graphmetric/store"
	"graphmetric/store/storetest"
)

func TestEvaluationSurvivesAWorker(t *testing.T) {
	t.Parallel()
	const options = `{"max_size": 5, "steps": 30}`
	url := storetest.Postgres(t)
	server := serve(t, nil, "--database", url, "--no-workers")
	victim, survivor := spawn(t, nil, "worker", "--database", url, "--runs", "1"), spawn(t, nil, "worker", "--database", url, "--runs", "1")
	victim.awaitOutput("working")
	survivor.awaitOutput("working")

	evaluation := storetest.Must(server.start("/evaluations", storetest.Must(server.upload(molecules())), `"repeats": 4, "config": `+options))
	victim.awaitOutput("run started")
	victim.end(syscall.SIGKILL)
	if r := server.await(evaluation, nil); r.Status != store.Done {
		t.Fatalf("%+v", r)
	}
	if !strings.Contains(server.written()+survivor.written(), "run lost its process") {
		t.Error("the worker was not killed in the middle of a run")
	}

	var got igml.Evaluation
	storetest.Check(json.Unmarshal(server.get(evaluation), &got))
	want := storetest.Must(igml.Evaluate(t.Context(), readMolecules(t), parseConfig(options), igml.Plan{Repeats: 4}))
	if got, want := string(storetest.Must(json.Marshal(got))), string(storetest.Must(json.Marshal(want))); got != want {
		t.Errorf("two workers gave\n%s\nand one process\n%s", got, want)
	}
	if status := survivor.end(syscall.SIGTERM); status != 0 {
		t.Errorf("the other worker's exit status is %d", status)
	}
}
