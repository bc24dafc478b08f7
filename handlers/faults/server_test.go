//go:build unix

package faults

import (
	"bytes"
	"database/sql"
	"errors"
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"graphmetric/igml"
	"graphmetric/store"
	"graphmetric/store/storetest"
)

// endless takes minutes, in short steps.
const endless = `"config": {"max_size": 12, "steps": 10000, "threads": 1}`

func TestInterruptedRunGoesOnFromItsCheckpoint(t *testing.T) {
	for name, signal := range map[string]syscall.Signal{"SIGKILL": syscall.SIGKILL, "SIGTERM": syscall.SIGTERM} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			p := serve(t, nil, "--data", dir)
			model := storetest.Must(p.start("/models", storetest.Must(p.upload(molecules())), endless))
			solved := p.await(model, func(r resource) bool { return r.Progress.Step > 0 }).Progress.Step
			if signal == syscall.SIGKILL {
				solved = 1
				awaitCheckpoint(t, dir)
			}
			if status := p.end(signal); signal == syscall.SIGTERM && (status != 0 || strings.Contains(p.written(), "ERROR")) {
				t.Errorf("exit status %d, or errors in the log", status)
			}

			p = serve(t, nil, "--data", dir)
			p.awaitOutput(`resumed\W+true`)
			storetest.Must(p.post(model+"/cancel", ""))
			if r := p.await(model, nil); r.Status != store.Stopped {
				t.Fatalf("%+v", r)
			}
			if m := storetest.Must(igml.ReadModel(bytes.NewReader(p.get(model + "/metric.json")))); len(m.Path) < solved {
				t.Errorf("%d steps are left of %d", len(m.Path), solved)
			}
		})
	}
}

func awaitCheckpoint(t *testing.T, dir string) {
	db := storetest.Must(sql.Open("sqlite", filepath.Join(dir, store.FileName)+"?_busy_timeout=10000"))
	defer db.Close()
	storetest.Await(t, "a checkpoint", func() (stored bool) {
		storetest.Check(db.QueryRow(`SELECT count(*) > 0 FROM run_checkpoints`).Scan(&stored))
		return stored
	})
}

func TestRunThatKeepsDyingFails(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	p := serve(t, nil, "--data", dir)
	// Its first step would take hours, so it never leaves a checkpoint.
	model := storetest.Must(p.start("/models", storetest.Must(p.upload(cliques())), `"config": {"max_size": 30, "feature": "exact-count", "threads": 1}`))
	for range store.MaxCrashes {
		p.awaitOutput("run started")
		p.end(syscall.SIGKILL)
		p = serve(t, nil, "--data", dir)
	}
	if r := p.await(model, nil); r.Status != store.Failed || !strings.Contains(r.Message, "the process died") {
		t.Errorf("%+v", r)
	}
}

// cliques is complete graphs, with more matches of every pattern than can be listed.
func cliques() string {
	var text strings.Builder
	for i := range 20 {
		fmt.Fprintln(&text, "t #", i, i%2)
		for v := range 30 + i {
			fmt.Fprintln(&text, "v", v, 0)
			for u := range v {
				fmt.Fprintln(&text, "e", u, v, 0)
			}
		}
	}
	return text.String()
}

func TestSecondServerIsRefusedAndBackupIsNot(t *testing.T) {
	t.Parallel()
	dir, copies := t.TempDir(), t.TempDir()
	p := serve(t, nil, "--data", dir)
	model := storetest.Must(p.start("/models", storetest.Must(p.upload(molecules())), `"config": {"max_size": 3, "steps": 5}`))
	if second := spawnServer(t, nil, "--data", dir); second.wait() != 1 || !strings.Contains(second.written(), "already in use") {
		t.Error("a second server was not refused")
	}
	if backup := spawn(t, nil, "backup", "--data", dir, copies); backup.wait() != 0 {
		t.Fatal("the backup failed")
	}
	restored := serve(t, nil, "--data", copies)
	p.await(model, nil)
	restored.await(model, nil)
	if !bytes.Equal(restored.get(model+"/metric.json"), p.get(model+"/metric.json")) {
		t.Error("the copy has another model")
	}
}

func TestFullDisk(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	p := serve(t, []string{smallDisk + "=1"}, "--data", dir)
	var acknowledged []int64
	id, err := p.upload(molecules())
	for ; err == nil && len(acknowledged) < 200; id, err = p.upload(molecules()) {
		acknowledged = append(acknowledged, id)
	}
	if r, _ := errors.AsType[refused](err); r.status != http.StatusInsufficientStorage || !strings.Contains(r.body, "disk is full") {
		t.Fatalf("after %d uploads: error %v", len(acknowledged), err)
	}
	p.get("/datasets/1")
	p.end(syscall.SIGKILL)
	checkDatasets(t, dir, acknowledged, readMolecules(t))
}
