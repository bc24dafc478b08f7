// Package cli holds the commands. Results go to standard output; progress,
// warnings and errors go to standard error.
package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/pprof"
	"strconv"
	"syscall"

	"github.com/alecthomas/kong"

	"graphmetric/handlers/service"
	"graphmetric/igml/format"
)

const description = `Learns a distance between graphs, itemsets or sequences as a weighted sum over patterns that you can read.

Exit status: 0 done, 1 failed, 2 wrong usage, 3 stopped at a limit or by Ctrl-C (the steps solved are still written).`

// commands is the grammar of the command line.
type commands struct {
	Version    kong.VersionFlag `help:"Print the version."`
	CPUProfile string           `name:"cpu-profile" placeholder:"FILE" help:"Write a CPU profile for \"go tool pprof\"."`

	Serve     serveCommand     `cmd:"" default:"withargs" help:"Serve the workbench and the REST API. This is the default."`
	Inspect   inspectCommand   `cmd:"" help:"Read data files and say what is in them."`
	Fit       fitCommand       `cmd:"" help:"Learn a metric and write it as a model file."`
	Evaluate  evaluateCommand  `cmd:"" help:"Fit and test on many splits, beside baselines."`
	Predict   predictCommand   `cmd:"" help:"Classify records with a model file, as CSV."`
	Transform transformCommand `cmd:"" help:"Write records as vectors in a model's learned space, as CSV."`
	Worker    workerCommand    `cmd:"" help:"Take runs from a server's PostgreSQL database."`
	Backup    backupCommand    `cmd:"" help:"Copy a data folder's database, even while a server uses it."`
}

// console is a command's standard streams.
type console struct {
	in       io.Reader
	out, err io.Writer
}

// notef writes a line to standard error.
func (c console) notef(format string, args ...any) {
	_, _ = fmt.Fprintln(c.err, printable(fmt.Sprintf(format, args...))) // there is nowhere left to report a failure
}

func (c console) warn(warnings []string) {
	for _, warning := range warnings {
		c.notef("warning: %s", warning)
	}
}

// Main runs the process's command line and returns its exit status. The first
// interrupt asks the command to wind up, and a second one ends the process.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	return run(ctx, os.Args[1:], console{in: os.Stdin, out: os.Stdout, err: os.Stderr})
}

func run(ctx context.Context, args []string, con console) int {
	var grammar commands
	for _, in := range []*readFlags{&grammar.Inspect.Read, &grammar.Fit.Read, &grammar.Evaluate.Read, &grammar.Predict.Read, &grammar.Transform.Read} {
		in.declare()
	}
	grammar.Fit.Config.declare()
	grammar.Evaluate.Config.declare()

	answered := false // by --help or --version
	parser := kong.Must(&grammar,
		kong.Name("graphmetric"), kong.Description(description),
		kong.Writers(con.out, con.err), kong.Exit(func(int) { answered = true }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 110}),
		kong.Vars{
			"version": "graphmetric " + version(), "tu_url": format.DefaultTUBaseURL,
			"memory": strconv.Itoa(service.DefaultMemory>>30) + "GiB", "queue_limit": strconv.Itoa(service.DefaultQueueLimit),
		},
		kong.BindFor(ctx), kong.Bind(con))
	parsed, err := parser.Parse(args)
	switch {
	case answered:
		return exitDone
	case err == nil:
		err = profiled(grammar.CPUProfile, func() error { return parsed.Run() })
	}
	return finish(ctx, con, err)
}

func profiled(path string, work func() error) error {
	if path == "" {
		return work()
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if err := pprof.StartCPUProfile(file); err != nil {
		return err
	}
	defer pprof.StopCPUProfile()
	return work()
}
