package cli

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"

	"github.com/dustin/go-humanize"

	"graphmetric/handlers/service"
)

// process is what serve and worker share: what the runs may use, and the log.
type process struct {
	Cores     int        `env:"GRAPHMETRIC_CORES" placeholder:"N" help:"The cores that runs share; by default all."`
	Memory    byteSize   `env:"GRAPHMETRIC_MEMORY" default:"${memory}" help:"The memory that runs share."`
	Runs      int        `env:"GRAPHMETRIC_RUNS" placeholder:"N" help:"The most runs at a time; by default 2, or 1 on one core."`
	LogFormat string     `env:"GRAPHMETRIC_LOG_FORMAT" default:"text" enum:"text,json" placeholder:"text" help:"text or json."`
	LogLevel  slog.Level `env:"GRAPHMETRIC_LOG_LEVEL" default:"info" help:"debug (every request), info, warn or error."`
}

// options returns the service's options, with a logger that it also makes the default.
func (p process) options(con console) (service.Options, error) {
	if p.Cores < 0 || p.Runs < 0 {
		return service.Options{}, usageError{errors.New("--cores and --runs cannot be negative")}
	}
	level := &slog.HandlerOptions{Level: p.LogLevel}
	log := slog.New(slog.NewTextHandler(con.err, level))
	if p.LogFormat == "json" {
		log = slog.New(slog.NewJSONHandler(con.err, level))
	}
	slog.SetDefault(log)
	return service.Options{Logger: log, Cores: p.Cores, Memory: int64(p.Memory), Runs: p.Runs}, nil
}

type byteSize int64

// UnmarshalText implements encoding.TextUnmarshaler.
func (b *byteSize) UnmarshalText(text []byte) error {
	size, err := humanize.ParseBytes(string(text))
	if err != nil || size == 0 || size > math.MaxInt64 {
		return fmt.Errorf("%q is not a size such as 512MiB or 8GiB", text)
	}
	*b = byteSize(size)
	return nil
}

type workerCommand struct {
	Database string `required:"" env:"GRAPHMETRIC_DATABASE" placeholder:"URL" help:"The server's PostgreSQL database."`
	process
}

func (c *workerCommand) Run(ctx context.Context, con console) error {
	opts, err := c.options(con)
	if err != nil {
		return err
	}
	if opts.DatabaseURL = c.Database; c.Database == "" {
		return usageError{errors.New("--database is empty: a worker needs the server's PostgreSQL database")}
	}
	svc, err := service.Open(ctx, opts)
	if err != nil {
		return err
	}
	opts.Logger.Info("working", "version", version())
	<-ctx.Done()
	opts.Logger.Info("shutting down")
	return svc.Close()
}
