//go:build unix

// Package faults tests real graphmetric processes under kills, signals and a full disk.
package faults

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"graphmetric/handlers/cli"
	"graphmetric/igml/dataset"
	"graphmetric/store"
	"graphmetric/store/storetest"
)

const (
	// asProgram makes the test binary act as graphmetric.
	asProgram = "IGML_TEST_AS_PROGRAM"
	// smallDisk keeps that program's files from growing past diskBytes.
	smallDisk = "IGML_TEST_SMALL_DISK"
	diskBytes = 2 << 20
)

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) == "" {
		os.Exit(m.Run())
	}
	if os.Getenv(smallDisk) != "" {
		storetest.Check(syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: diskBytes, Max: diskBytes}))
	}
	go func() { // so as not to outlive a test that dies
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(1)
	}()
	os.Exit(cli.Main())
}

// process is a running graphmetric.
type process struct {
	t     *testing.T
	cmd   *exec.Cmd
	ended chan struct{}
	url   string

	mu     sync.Mutex
	output strings.Builder
}

func spawn(t *testing.T, env []string, args ...string) *process {
	p := &process{t: t, cmd: exec.Command(storetest.Must(os.Executable()), args...), ended: make(chan struct{})}
	p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr = slices.Concat(env, []string{asProgram + "=1"}), p, p
	storetest.Must(p.cmd.StdinPipe())
	storetest.Check(p.cmd.Start())
	go func() {
		_ = p.cmd.Wait() // the tests look at ProcessState
		close(p.ended)
	}()
	t.Cleanup(func() {
		p.end(syscall.SIGKILL)
		if t.Failed() {
			t.Logf("%v wrote:\n%s", args, p.written())
		}
	})
	return p
}

func (p *process) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.Write(data)
}

func (p *process) written() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.String()
}

// wait returns the exit status.
func (p *process) wait() int {
	<-p.ended
	return p.cmd.ProcessState.ExitCode()
}

func (p *process) end(signal syscall.Signal) int {
	_ = p.cmd.Process.Signal(signal) // it may have ended already
	return p.wait()
}

// awaitOutput returns the first match of the pattern in what the process writes.
func (p *process) awaitOutput(pattern string) (match string) {
	p.t.Helper()
	storetest.Await(p.t, pattern, func() bool {
		if match = regexp.MustCompile(pattern).FindString(p.written()); match == "" {
			select {
			case <-p.ended:
				p.t.Fatalf("the process ended before it wrote %s", pattern)
			default:
			}
		}
		return match != ""
	})
	return match
}

func spawnServer(t *testing.T, env []string, args ...string) *process {
	return spawn(t, env, append([]string{"serve", "--addr", "127.0.0.1:0"}, args...)...)
}

// serve starts a server and waits until it listens.
func serve(t *testing.T, env []string, args ...string) *process {
	t.Helper()
	p := spawnServer(t, env, args...)
	p.url = strings.TrimSpace(p.awaitOutput(`http://127\.0\.0\.1:\d+\s`))
	return p
}

// call makes a request of the REST API. An answer that is no success is an error of the type refused.
func (p *process) call(method, path, contentType string, body io.Reader) ([]byte, error) {
	request := storetest.Must(http.NewRequest(method, p.url+"/api/v1"+path, body))
	request.Header.Set("Content-Type", contentType)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode >= 300 {
		err = refused{response.StatusCode, string(data)}
	}
	return data, err
}

type refused struct {
	status int
	body   string
}

func (r refused) Error() string { return fmt.Sprint(r.status, " ", r.body) }

// resource is what the tests read of a dataset, a model or an evaluation.
type resource struct {
	ID       int64
	Status   store.Status
	Message  string
	Progress store.Progress
}

func decode(data []byte, err error) (r resource, _ error) {
	if err != nil {
		return r, err
	}
	err = json.Unmarshal(data, &r)
	return r, err
}

func (p *process) get(path string) []byte {
	return storetest.Must(p.call(http.MethodGet, path, "", nil))
}

func (p *process) post(path, body string) (resource, error) {
	return decode(p.call(http.MethodPost, path, "application/json", strings.NewReader(body)))
}

// start posts to /models or /evaluations, and returns the path of what it made.
func (p *process) start(collection string, datasetID int64, fields string) (string, error) {
	r, err := p.post(collection, fmt.Sprintf(`{"dataset_id": %d, %s}`, datasetID, fields))
	return fmt.Sprint(collection, "/", r.ID), err
}

func (p *process) upload(content string) (int64, error) {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	storetest.Must(io.WriteString(storetest.Must(form.CreateFormFile("file", "data.txt")), content))
	storetest.Check(form.Close())
	r, err := decode(p.call(http.MethodPost, "/datasets", form.FormDataContentType(), &body))
	return r.ID, err
}

// await returns the model or evaluation once it is finished or the condition, if any, holds.
func (p *process) await(path string, condition func(resource) bool) (r resource) {
	p.t.Helper()
	storetest.Await(p.t, path, func() bool {
		r = storetest.Must(decode(p.get(path), nil))
		return r.Status.Finished() || condition != nil && condition(r)
	})
	return r
}

// molecules is the example molecules as a file.
var molecules = sync.OnceValue(func() string {
	var text strings.Builder
	for i, r := range dataset.Example(dataset.Graphs).Records {
		fmt.Fprintln(&text, "t #", i, map[string]int{"active": 1}[r.Class])
		for v, label := range r.Graph.Vertices {
			fmt.Fprintln(&text, "v", v, label)
		}
		for _, e := range r.Graph.Edges {
			fmt.Fprintln(&text, "e", e.U, e.V, e.Label)
		}
	}
	return text.String()
})
