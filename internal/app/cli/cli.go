// Package cli is the command line. Each command has its own file, and a line in app.commands.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

func (a *app) commands() []*cli.Command {
	return []*cli.Command{
		a.runCommand(), a.checkCommand(), a.positionsCommand(), a.listCommand(), a.sweepCommand(), a.sweepTaskCommand(),
		a.studyCommand(), a.reportCommand(), a.journeyCommand(), a.logCommand(), a.benchCommand(), a.completionCommand(), a.labelsCommand(),
	}
}

// app is what every command works with.
type app struct {
	// name is the program's own, since other programs embed this command line.
	name    string
	catalog scenario.Catalog
	// stdout takes results. A failed write fails the command, so none needs checking.
	stdout io.Writer
	// stderr takes progress and warnings.
	stderr io.Writer
}

// Exit statuses.
const (
	exitFailure     = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// Main carries out the process's command line and returns the exit status.
func Main(catalog scenario.Catalog) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A later signal kills at once. One that follows closely is the same request: timeout and Slurm send two.
	context.AfterFunc(ctx, func() {
		time.AfterFunc(time.Second, stop)
		time.AfterFunc(3*time.Second, func() { // as when a protocol loops for ever
			fmt.Fprintln(os.Stderr, "Still stopping. Ctrl-C again ends it at once, without the unfinished results.")
		})
	})

	stdout := &checkedWriter{w: os.Stdout}
	a := &app{name: strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe"), catalog: catalog, stdout: stdout, stderr: os.Stderr}
	err := a.dispatch(ctx, os.Args[1:])
	if stdout.err != nil {
		err = disk.Explain("the standard output", stdout.err)
	}
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil && (errors.Is(err, context.Canceled) || errors.Is(err, context.Cause(ctx))):
		a.note("%s: interrupted", a.name)
		return exitInterrupted
	}
	a.note("%s: %v", a.name, err)
	if problem.Is(err) {
		return exitBadInput
	}
	return exitFailure
}

func (a *app) dispatch(ctx context.Context, args []string) (err error) {
	defer func() {
		if cause := recover(); cause != nil { // Go's own status for a panic is 2, which here means bad input
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	if err := a.catalog.Check(); err != nil {
		return err
	}
	program := &cli.App{
		Name: a.name, HelpName: a.name, Version: version(),
		Usage:       "a parallel simulator for wide-area mobile ad hoc networks",
		UsageText:   a.name + " COMMAND [ARGUMENT] [FLAG]...",
		Description: a.examples("run towns", "list", "help run"),
		Commands:    a.commands(), Writer: a.stdout, ErrWriter: a.stderr,
		DisableSliceFlagSeparator: true,
		OnUsageError:              a.usageError,
		ExitErrHandler:            func(*cli.Context, error) {}, // the default would exit
	}
	for _, command := range program.Commands {
		command.OnUsageError, command.HideHelpCommand = a.usageError, true
	}
	if args, err = a.arrange(program.Commands, args); err != nil {
		return err
	}
	return program.RunContext(ctx, append([]string{a.name}, args...))
}

// examples returns the part of a help text that shows command lines, which are given without the program's name.
func (a *app) examples(lines ...string) string {
	return "Examples:\n  " + a.name + " " + strings.Join(lines, "\n  "+a.name+" ")
}

// note writes a line to standard error, above the progress bar if there is one.
func (a *app) note(format string, args ...any) { fmt.Fprintf(a.stderr, format+"\n", args...) }

func (a *app) warn(warnings []string) {
	for _, warning := range warnings {
		a.note("warning: %s", warning)
	}
}

// checkedWriter keeps the first error, and writes nothing after it.
type checkedWriter struct {
	w   io.Writer
	err error
}

func (c *checkedWriter) Write(data []byte) (n int, err error) {
	if c.err == nil {
		n, c.err = c.w.Write(data)
	}
	return n, c.err
}
