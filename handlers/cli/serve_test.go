package cli

import (
	"bufio"
	"context"
	"crypto/x509"
	"encoding/pem"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strings"
	"sync"
	"testing"

	"graphmetric/handlers/internal/apptest"
)

const testToken = "a-token-for-these-tests"

// running is a serve command on a free loopback port.
type running struct {
	*testing.T
	url    string
	client *http.Client
	// stop acts as SIGTERM, requires a clean exit, and returns the log.
	stop func() string
}

func startServer(t *testing.T, args string) running {
	t.Helper()
	log, usualLog := new(strings.Builder), slog.Default()
	ctx, cancel := context.WithCancel(t.Context())
	printed, out := io.Pipe()
	status := make(chan int, 1)
	go func() {
		defer out.Close()
		status <- run(ctx, strings.Fields(args), console{out: out, err: log})
	}()
	stop := sync.OnceValue(func() string {
		cancel()
		if code := <-status; code != exitDone {
			t.Errorf("exit status %d\n%s", code, log)
		}
		slog.SetDefault(usualLog)
		return log.String()
	})
	t.Cleanup(func() { stop() })
	line, err := bufio.NewReader(printed).ReadString('\n')
	if err != nil {
		t.Fatal("the server printed no address")
	}
	return running{T: t, url: regexp.MustCompile(`https?://\S+`).FindString(line), client: http.DefaultClient, stop: stop}
}

func (s running) expect(want apptest.Scenario) {
	s.Helper()
	reply, err := s.client.Do(want.NewRequest(s, s.url))
	if err != nil {
		s.Fatal(err)
	}
	defer reply.Body.Close()
	body, err := io.ReadAll(reply.Body)
	if err != nil || reply.StatusCode != want.Status {
		s.Fatalf("%s: status %d, error %v\n%s", want.Request, reply.StatusCode, err, body)
	}
	apptest.Contains(s, want.Request, string(body), want.Want, want.Never)
}

func TestServeBackUpAndRestore(t *testing.T) {
	workspace(t)
	server := startServer(t, "")
	server.expect(apptest.Scenario{Request: "POST /api/v1/datasets/tu", JSON: `{"name": "PAIRS"}`, Status: 201})
	if err := os.Mkdir("restored", 0o700); err != nil {
		t.Fatal(err)
	}
	invocation{args: "backup restored --data graphmetric-data", out: has("restored")}.run(t)
	invocation{args: "backup copy.db --data absent", status: exitFailed, err: has("absent")}.run(t)
	invocation{args: "serve", status: exitFailed, err: has("graphmetric-data")}.run(t)
	invocation{args: "--data other --addr " + strings.TrimPrefix(server.url, "http://"), status: exitFailed, err: has("--addr")}.run(t)
	apptest.Contains(t, "the log", server.stop(), has("msg=request method=POST", "status=201", "shutting down"), nil)

	for _, args := range []string{"serve", "--data restored"} {
		server = startServer(t, args)
		server.expect(apptest.Scenario{Request: "GET /api/v1/datasets/1", Status: 200, Want: has("PAIRS")})
		server.stop()
	}
}

func TestServeRefusesUnsafeSettings(t *testing.T) {
	workspace(t)
	for args, cause := range map[string]string{
		"--addr 0.0.0.0:0":     "GRAPHMETRIC_TOKEN",
		"--addr :0":            "GRAPHMETRIC_TOKEN",
		"--addr 8080":          "a host and a port",
		"--token short":        "at least 16",
		"--no-workers":         "--database",
		"--tls-cert cert.pem":  "--tls-key",
		"--memory lots":        "--memory",
		"--log-level whispers": "--log-level",
	} {
		invocation{args: args, status: exitUsage, err: has(cause)}.run(t)
	}
	if _, err := os.Stat("graphmetric-data"); err == nil {
		t.Error("a refused server made its data folder")
	}
}

func TestServeWithTLSAndATokenFromTheEnvironment(t *testing.T) {
	workspace(t)
	issuer := httptest.NewTLSServer(nil) // for its certificate, and a client that trusts it
	defer issuer.Close()
	key, err := x509.MarshalPKCS8PrivateKey(issuer.TLS.Certificates[0].PrivateKey)
	if err != nil {
		t.Fatal(err)
	}
	writeFile(t, "cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: issuer.Certificate().Raw})))
	writeFile(t, "key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
	t.Setenv("GRAPHMETRIC_TOKEN", testToken)
	t.Setenv("GRAPHMETRIC_LOG_FORMAT", "json")

	server := startServer(t, "--tls-cert cert.pem --tls-key key.pem --log-level debug")
	server.client = issuer.Client()
	server.expect(apptest.Scenario{Request: "GET /api/v1/models", Status: 401})
	server.expect(apptest.Scenario{Request: "GET /api/v1/models", Header: map[string]string{"Authorization": "Bearer " + testToken}, Status: 200})
	apptest.Contains(t, "the log", server.stop(), has(`"url":"https://`, `"status":401`, `"status":200`), has(testToken))
}

func TestShutdownFinishesTheRequestsInHand(t *testing.T) {
	listener, url, err := (&serveCommand{Addr: "127.0.0.1:0"}).listen()
	if err != nil {
		t.Fatal(err)
	}
	ctx, terminate := context.WithCancel(t.Context())
	closing := make(chan struct{})
	ended := make(chan error, 1)
	go func() {
		ended <- serve(ctx, listener, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			r.Context().Value(http.ServerContextKey).(*http.Server).RegisterOnShutdown(func() { close(closing) })
			terminate()
			<-closing
			if r.Context().Err() == nil {
				_, _ = io.WriteString(w, "finished")
			}
		}), slog.New(slog.DiscardHandler))
	}()
	running{T: t, url: url, client: http.DefaultClient}.expect(apptest.Scenario{Request: "GET /", Status: 200, Want: has("finished")})
	if err := <-ended; err != nil {
		t.Error(err)
	}
}
