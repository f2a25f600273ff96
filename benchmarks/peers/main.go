// Command peers compares terminode with ns-2 and ns-3: see docs/validation.md and docs/performance.md.
package main

import (
	"context"
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
)

const usage = `usage, from the top of the repository: go run ./benchmarks/peers COMMAND

  validate [-doc FILE] [-only PREFIX]
                                 compare terminode with the peers' recorded results and Bianchi's model,
                                 and rewrite the tables of docs/validation.md, or those whose names begin
                                 with PREFIX, such as wifi; needs only Go
  speed [-cases A,B] [-peers ns2,ns3] [-repeat N] [-limit TIME]
                                 time the event loops side by side
  case DIR CASE                  write a case's scenario.yaml, movement.tcl and flows.csv
  run SIMULATOR PROTOCOL CASE    run terminode, ns2 or ns3, and print a row for expected.csv
  wifi case DIR WIFI-CASE        write a case's scenario.yaml, movement.csv and flows.csv
  wifi run SIMULATOR WIFI-CASE   run terminode or ns3, and print a line for expected-wifi.jsonl

CASE is aodv-50, aodv-1000, beacons-1000, beacons-10000, or a layout:

  waypoint --nodes N --width W --height H --seconds S [--speed V] [--pause P] [--flows F] [--reach R] [--seed N]
  saturation --nodes SENDERS --seconds S
  chain --nodes N --seconds S

Every layout also takes --bytes and --rts-threshold, and all but saturation --interval.

WIFI-CASE is highway-300, olsr-50, box-2000, or a layout for 802.11a, b, g or p:

  links --width W                lone pairs, at distances in even steps up to W
  saturation                     senders around one sink
  box --width W --height H [--depth D] [--speed V] [--flows F]
  highway --width W              three lanes each way

Each also takes --nodes, --seconds, --seed, --bytes, --interval, --protocol none|beacons|olsr, --standard a|b|g|p,
--rate and --basic-rate in Mb/s, --rts-threshold, --power in dBm, --exponent, --nakagami M and --energy 1.
speed takes the named cases of both kinds.

The peers come from: apt-get install ns2 libns3-dev libgsl-dev libsqlite3-dev libxml2-dev g++
`

// misuse is an error in the arguments.
type misuse struct{ error }

func misusef(format string, args ...any) error { return misuse{fmt.Errorf(format, args...)} }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := command(ctx, os.Args[1:], os.Stdout)
	interrupted := ctx.Err() != nil
	stop()
	switch {
	case err == nil:
	case interrupted:
		os.Exit(130)
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(usage)
	case errors.As(err, new(misuse)):
		fmt.Fprintf(os.Stderr, "peers: %v\n\n%s", err, usage)
		os.Exit(2)
	default:
		fmt.Fprintln(os.Stderr, "peers:", err)
		os.Exit(1)
	}
}

func command(ctx context.Context, args []string, out io.Writer) error {
	if len(args) == 0 {
		return misusef("name a command")
	}
	switch name, args := args[0], args[1:]; {
	case name == "validate":
		return validateCommand(ctx, args, out)
	case name == "speed":
		return speedCommand(ctx, args, out)
	case name == "case" && len(args) >= 2:
		c, err := parseCase(args[1:])
		if err != nil {
			return err
		}
		return c.write(args[0])
	case name == "run" && len(args) >= 3:
		return runCommand(ctx, args[0], args[1], args[2:], out)
	case name == "wifi":
		return wifiCommand(ctx, args, out)
	case name == "help" || name == "-h" || name == "--help":
		return flag.ErrHelp
	default:
		return misusef("%q is not a command, or lacks arguments", name)
	}
}

func runCommand(ctx context.Context, simulator, protocol string, words []string, out io.Writer) error {
	c, err := parseCase(words)
	if err != nil {
		return err
	}
	result, err := measure(ctx, simulator, protocol, c)
	if err != nil {
		return err
	}
	return csv.NewWriter(out).WriteAll([][]string{result.record()})
}

func parseFlags(flags *flag.FlagSet, args []string) error {
	flags.SetOutput(io.Discard)
	switch err := flags.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		return err
	case err != nil:
		return misuse{err}
	case flags.NArg() > 0:
		return misusef("%s takes no argument %q", flags.Name(), flags.Arg(0))
	}
	return nil
}
