package cli

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"graphmetric/handlers/internal/apptest"
	"graphmetric/igml"
	"graphmetric/igml/format"
)

// invocation is a command line and what must come of it.
type invocation struct {
	args, stdin string
	status      int
	// out and err must occur in standard output and standard error. Without out, standard output must be empty.
	out, err []string
}

func has(pieces ...string) []string { return pieces }

func (c invocation) run(t *testing.T) {
	t.Helper()
	var out, errOut strings.Builder
	status := run(t.Context(), strings.Fields(c.args), console{in: strings.NewReader(c.stdin), out: &out, err: &errOut})
	if status != c.status {
		t.Errorf("%s: exit status %d, want %d\n%s", c.args, status, c.status, errOut.String())
	}
	if c.out == nil && out.Len() > 0 {
		t.Errorf("%s: standard output has %.200q", c.args, out.String())
	}
	apptest.Contains(t, c.args+": standard output", out.String(), c.out, has("\x1b"))
	apptest.Contains(t, c.args+": standard error", errOut.String(), c.err, has("\x1b"))
}

// workspace moves to a new folder of small data files, in an environment without settings.
func workspace(t *testing.T) {
	t.Helper()
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "GRAPHMETRIC_") {
			t.Setenv(name, "")
			if err := os.Unsetenv(name); err != nil {
				t.Fatal(err)
			}
		}
	}
	t.Setenv("GRAPHMETRIC_ADDR", "127.0.0.1:0")
	t.Setenv("GRAPHMETRIC_TU_URL", apptest.TUServer(t))
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"chains.txt": apptest.Chains(), "new.txt": apptest.NewChains, "assay.csv": apptest.AmbiguousTable,
		"folder/a.txt": apptest.Chains(), "folder/deep/b.txt": apptest.Chains(), "folder/.hidden/c.txt": apptest.Chains(),
		"pairs.csv": "sample,neighbor\n0,1\n0,2\n", "empty.csv": "",
	} {
		writeFile(t, name, content)
	}
}

func writeFile(t *testing.T, name, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestInspect(t *testing.T) {
	workspace(t)
	for _, c := range []invocation{
		{args: "inspect chains.txt", out: has("gspan", "-1 (20), 1 (20)", "C (140)")},
		{args: "inspect chains.txt --json", out: has(`"records": 40`, `"skipped": []`)},
		{args: "inspect folder chains.txt --json", out: has(`"records": 120`)},
		{args: "inspect -", stdin: apptest.NewChains, out: has("Skipped", "standard input")},
		{args: "inspect -", stdin: "t # 0 a\x1bb\nv 0 C\n", out: has("a b")},
		{args: "inspect --tu PAIRS --json", out: has(`"format": "tu"`)},
		{args: "inspect --tu ABSENT", status: exitFailed, err: has("ABSENT")},
		{args: "inspect assay.csv", status: exitFailed, err: has("--class-column toxic", "--class-column soluble")},
		{args: "inspect assay.csv --class-column 2", out: has("molecules", "0 (3), 1 (3)")},
		{args: "inspect - --class-column logs --threshold -3", stdin: "smiles,logs\nCCO,-1.5\nCCC,-4.2\nCCN,-2.5\n", out: has("≥ -3 (2), < -3 (1)")},
		{args: "inspect absent.txt", status: exitFailed, err: has("absent.txt")},
	} {
		c.run(t)
	}
}

func TestUsage(t *testing.T) {
	workspace(t)
	invocation{args: "--version", out: has("graphmetric ")}.run(t)
	invocation{args: "--help", out: has("serve", "worker", "inspect", "fit", "evaluate", "predict", "transform", "backup")}.run(t)
	for args, cause := range map[string]string{
		"learn":                                      "learn",
		"inspect":                                    "--tu",
		"inspect chains.txt --tu PAIRS":              "either",
		"inspect chains.txt --kind tree":             "--kind must be one of",
		"inspect chains.txt --max-size 3":            "graphmetric inspect --help",
		"fit chains.txt":                             "--output",
		"fit absent.txt -o m.json --max-size x":      "--max-size must be",
		"fit chains.txt -o m.json --steps":           "--steps",
		"fit chains.txt -o m.json --gapped":          "gapped",
		"fit chains.txt -o ./chains.txt":             "both an input and the output",
		"fit chains.txt -o m.json --patterns m.json": "the same file",
		"evaluate chains.txt --repeats 0":            "--repeats",
		"evaluate absent.txt --folds 1":              "--folds",
		"predict":                                    "model",
		"worker":                                     "--database",
		"backup copy.db --database postgres://":      "pg_dump",
	} {
		invocation{args: args, status: exitUsage, err: has(cause)}.run(t)
	}
	if _, err := os.Stat("m.json"); err == nil {
		t.Error("a wrong command line left a model file")
	}
}

func TestEveryOptionIsAFlag(t *testing.T) {
	var flags []string
	for _, o := range igml.OptionList() {
		flags = append(flags, flagOf(o.Name))
	}
	for _, o := range format.OptionList() {
		flags = append(flags, flagOf(o.Name))
	}
	invocation{args: "fit --help", out: flags}.run(t)
	invocation{args: "evaluate --help", out: flags}.run(t)
}

func TestFitPredictTransformEvaluate(t *testing.T) {
	workspace(t)
	for _, c := range []invocation{
		{args: "fit chains.txt -o m.json --max-size 3 --steps 10 --patterns p.csv", out: has("Test", "1.000", "majority class", "100%"), err: has("10/10 steps")},
		{args: "predict m.json new.txt", out: has("id,predicted,", "\nfirst,1,", "\nbroken,,", "\n'=1+1,-1,"), err: has("skipped new.txt")},
		{args: "predict m.json chains.txt --json", out: has(`"predictions": [`), err: has("40 of 40")},
		{args: "predict m.json assay.csv -o out.csv"},
		{args: "transform m.json new.txt", out: has("id,x0,", "\nfirst,")},
		{args: "predict chains.txt new.txt", status: exitFailed, err: has("chains.txt: ", "model file")},
		{args: "fit chains.txt -o - -q --steps 3 --whole-path --preset paper --ignore-edge-labels=false",
			out: has(`"ignore_edge_labels": false`, `"largest_component": true`, `"archive"`)},
		{args: "fit chains.txt -o n.json --split 100,0,0 --steps 3 --neighbors pairs.csv", out: has("Step 2 ")},
		{args: "fit chains.txt -o n.json --neighbors empty.csv", status: exitFailed, err: has("--neighbors", "empty")},
		{args: "fit absent.txt -o no/such/folder/m.json", status: exitFailed, err: has("cannot write no/such/folder/m.json")},
		{args: "fit chains.txt -o folder", status: exitFailed, err: has("is a folder")},
		{args: "evaluate chains.txt --repeats 2 --steps 3", out: has("2 of 2 splits", "1.000 ± 0.000"), err: has("split 2/2")},
		{args: "evaluate chains.txt --folds 2 --steps 3 --json", out: has(`"repeats": 1`, `"folds": 2`, `"baselines"`, `"runs"`)},
		{args: "--cpu-profile cpu.prof inspect new.txt", out: has("Records")},
	} {
		c.run(t)
	}
	apptest.Contains(t, "p.csv", readFile(t, "p.csv"), has("number,group,weight"), nil)
	if rows := strings.Count(readFile(t, "out.csv"), "\n"); rows != 7 || readFile(t, "cpu.prof") == "" {
		t.Errorf("%d rows of predictions, or an empty profile", rows)
	}
}

// interrupter acts as Ctrl-C when the first step is reported.
type interrupter struct {
	strings.Builder
	interrupt func()
}

func (w *interrupter) Write(line []byte) (int, error) {
	if strings.Contains(string(line), " steps") {
		w.interrupt()
	}
	return w.Builder.Write(line)
}

func TestInterruptKeepsTheSolvedSteps(t *testing.T) {
	workspace(t)
	ctx, cancel := context.WithCancel(t.Context())
	errOut := &interrupter{interrupt: cancel}
	if status := run(ctx, strings.Fields("fit chains.txt -o m.json"), console{out: io.Discard, err: errOut}); status != exitStopped {
		t.Fatalf("exit status %d\n%s", status, errOut)
	}
	var file struct {
		Path    []igml.PathStep
		Stopped igml.Stop
	}
	if err := json.Unmarshal([]byte(readFile(t, "m.json")), &file); err != nil {
		t.Fatal(err)
	}
	if len(file.Path) == 0 || len(file.Path) == 100 || file.Stopped.Reason != igml.StopCanceled {
		t.Errorf("%d steps, stopped: %+v", len(file.Path), file.Stopped)
	}
	invocation{args: "predict m.json new.txt", out: has("\nfirst,")}.run(t)
	invocation{args: "fit chains.txt -o never.json --time-limit 1ns", status: exitStopped, err: has("time")}.run(t)
}
