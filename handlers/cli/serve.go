package cli

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"time"

	"graphmetric/handlers"
	"graphmetric/handlers/guard"
	"graphmetric/handlers/service"
)

const (
	minTokenLength = 16
	// drainTime is how long a shutdown waits for the requests in hand.
	drainTime = 10 * time.Second
)

// storage says where the server's data is.
type storage struct {
	Data     string `env:"GRAPHMETRIC_DATA" default:"graphmetric-data" placeholder:"DIR" help:"The folder of the SQLite database; by default ./graphmetric-data."`
	Database string `env:"GRAPHMETRIC_DATABASE" placeholder:"URL" help:"A PostgreSQL database, postgres://..., in place of the folder."`
}

type serveCommand struct {
	Addr string `env:"GRAPHMETRIC_ADDR" default:"127.0.0.1:8080" placeholder:"127.0.0.1:8080" help:"Where to listen. Any address but loopback needs a token."`
	storage
	Token      string `env:"GRAPHMETRIC_TOKEN" placeholder:"TEXT" help:"A secret of at least 16 characters that clients must give. Other users of a machine can see flags, so prefer the variable."`
	TLSCert    string `name:"tls-cert" env:"GRAPHMETRIC_TLS_CERT" and:"tls" placeholder:"FILE" help:"Serve HTTPS with this PEM certificate."`
	TLSKey     string `name:"tls-key" env:"GRAPHMETRIC_TLS_KEY" and:"tls" placeholder:"FILE" help:"The certificate's key."`
	QueueLimit int    `env:"GRAPHMETRIC_QUEUE_LIMIT" default:"${queue_limit}" help:"The most runs that may be queued or running."`
	NoWorkers  bool   `env:"GRAPHMETRIC_NO_WORKERS" help:"Leave all runs to worker processes. Needs --database."`
	tuSource
	process
}

// check refuses settings that would leave the server open or idle.
func (c *serveCommand) check() error {
	c.Token = strings.TrimSpace(c.Token)
	_, _, err := net.SplitHostPort(c.Addr)
	switch {
	case err != nil:
		return fmt.Errorf("--addr must be a host and a port, such as 127.0.0.1:8080, not %q", c.Addr)
	case c.Token == "" && !guard.IsLoopback(c.Addr):
		return fmt.Errorf("other machines could reach %s, so it needs a token: set GRAPHMETRIC_TOKEN to a secret of at least %d characters", c.Addr, minTokenLength)
	case c.Token != "" && len(c.Token) < minTokenLength:
		return fmt.Errorf("the token must have at least %d characters", minTokenLength)
	case c.NoWorkers && c.Database == "":
		return errors.New("--no-workers needs --database: workers cannot share a data folder")
	case c.QueueLimit < 1:
		return errors.New("--queue-limit must be at least 1")
	}
	return nil
}

func (c *serveCommand) Run(ctx context.Context, con console) error {
	if err := c.check(); err != nil {
		return usageError{err}
	}
	opts, err := c.options(con)
	if err != nil {
		return err
	}
	opts.DataDir, opts.DatabaseURL, opts.TUBaseURL = c.Data, c.Database, c.TUURL
	opts.QueueLimit, opts.NoWorkers = c.QueueLimit, c.NoWorkers

	listener, url, err := c.listen()
	if err != nil {
		return err
	}
	defer listener.Close()
	svc, err := service.Open(ctx, opts)
	if err != nil {
		return err
	}
	opts.Logger.Info("serving", "url", url, "version", version(), "token", c.Token != "")
	_, _ = fmt.Fprintf(con.out, "Open %s in a browser. Ctrl-C stops the server.\n", url) // a daemon may have no standard output

	router := handlers.NewRouter(svc, handlers.Options{Token: c.Token, Logger: opts.Logger, Lifetime: ctx})
	return errors.Join(serve(ctx, listener, router, opts.Logger), svc.Close())
}

// listen offers HTTP/1.1 only, whose deadlines the guard is written for.
func (c *serveCommand) listen() (listener net.Listener, url string, err error) {
	var secure *tls.Config
	if c.TLSCert != "" {
		pair, err := tls.LoadX509KeyPair(c.TLSCert, c.TLSKey)
		if err != nil {
			return nil, "", fmt.Errorf("--tls-cert and --tls-key: %w", err)
		}
		secure = &tls.Config{Certificates: []tls.Certificate{pair}}
	}
	if listener, err = net.Listen("tcp", c.Addr); err != nil {
		return nil, "", fmt.Errorf("%w; choose another address with --addr", err)
	}
	if secure != nil {
		return tls.NewListener(listener, secure), "https://" + listener.Addr().String(), nil
	}
	return listener, "http://" + listener.Addr().String(), nil
}

// serve answers requests until ctx ends, and then lets those in hand finish.
func serve(ctx context.Context, listener net.Listener, handler http.Handler, log *slog.Logger) error {
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	log.Info("shutting down")
	drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTime)
	defer cancel()
	if err := server.Shutdown(drain); err != nil {
		log.Warn("cutting off unfinished requests", "error", err)
	}
	return server.Close()
}
