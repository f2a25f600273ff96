package main

import (
	"bufio"
	"context"
	"crypto/sha256"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
)

var (
	//go:embed drivers/ns2.tcl
	ns2Driver []byte
	//go:embed drivers/ns3.cc
	ns3Driver string
)

const traceFile = "trace"

// peerRun is one run of ns-2 or ns-3, on a case whose files are in dir.
type peerRun struct {
	*testCase
	peer, protocol, dir string
	// trace has ns-2 write traceFile, which slows it.
	trace bool
}

// execute returns the number of packets received, and the seconds that the event loop took.
func (r peerRun) execute(ctx context.Context) (received, seconds float64, err error) {
	words, err := r.commandLine(ctx)
	if err != nil {
		return 0, 0, err
	}
	output, err := execute(ctx, r.dir, words...)
	if err != nil {
		return 0, 0, err
	}
	_, result, _ := strings.Cut(output, "RESULT ")
	if _, err := fmt.Sscan(result, &received, &seconds); err != nil {
		return 0, 0, fmt.Errorf("%s printed no result: %s", r.peer, output)
	}
	return received, seconds, nil
}

func (r peerRun) commandLine(ctx context.Context) ([]any, error) {
	const seed = 1
	known := func(protocols ...string) bool { return slices.Contains(protocols, r.protocol) }
	switch {
	case r.peer == "ns2" && known("aodv", "dsdv", "dsr", "none", "beacons"):
		trace := os.DevNull
		if r.trace {
			trace = traceFile
		}
		words := []any{"ns", "ns2.tcl", r.protocol, movementFile, flowsFile, len(r.starts), r.width, r.height, r.seconds, seed, r.rtsThreshold, trace}
		return words, os.WriteFile(filepath.Join(r.dir, "ns2.tcl"), ns2Driver, 0o666)
	case r.peer == "ns3" && known("aodv", "none", "beacons"):
		binary, err := ns3Binary(ctx, ns3Driver, "aodv")
		return []any{binary, r.protocol, movementFile, flowsFile, len(r.starts), r.seconds, seed, r.rtsThreshold}, err
	default:
		return nil, misusef("%s cannot run %s: ns2 runs aodv, dsdv, dsr, none and beacons, and ns3 aodv, none and beacons", r.peer, r.protocol)
	}
}

// ns3Binary compiles a driver that needs some further libraries, unless the user's cache holds this version of it.
func ns3Binary(ctx context.Context, driver, libraries string) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	binary := filepath.Join(cache, "terminode", fmt.Sprintf("ns3-%.8x", sha256.Sum256([]byte(driver))))
	if _, err := os.Stat(binary); err == nil {
		return binary, nil
	}
	if err := os.MkdirAll(filepath.Dir(binary), 0o777); err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp(filepath.Dir(binary), "build-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	if err := os.WriteFile(filepath.Join(dir, "ns3.cc"), []byte(driver), 0o666); err != nil {
		return "", err
	}
	words := []any{"g++", "-O2", "-std=c++17", "ns3.cc", "-o", "ns3"}
	for _, library := range strings.Fields("core network internet mobility wifi propagation " + libraries) {
		words = append(words, "-lns3-"+library)
	}
	if _, err := execute(ctx, dir, words...); err != nil {
		return "", err
	}
	return binary, os.Rename(filepath.Join(dir, "ns3"), binary)
}

// execute runs a program in dir, and returns its standard output.
func execute(ctx context.Context, dir string, words ...any) (string, error) {
	args := make([]string, len(words))
	for i, word := range words {
		args[i] = fmt.Sprint(word)
	}
	program := exec.CommandContext(ctx, args[0], args[1:]...)
	program.Dir = dir
	output, err := program.Output()
	exit, failed := errors.AsType[*exec.ExitError](err)
	switch {
	case err == nil:
		return string(output), nil
	case ctx.Err() != nil:
		return "", ctx.Err()
	case failed:
		return "", fmt.Errorf("%s: %w: %s", args[0], err, exit.Stderr[max(0, len(exit.Stderr)-600):])
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("%w; the peers come from: apt-get install ns2 libns3-dev g++", err)
	default:
		return "", err
	}
}

// readTrace takes the figures from ns-2's wireless trace, whose
// lines begin: event, time, node, layer, reason, packet, type.
func (f *figures) readTrace(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	underWay := map[string]float64{}
	var delays []float64
	f.sent, f.control = 0, 0
	lines := bufio.NewScanner(file)
	for lines.Scan() {
		fields := strings.Fields(lines.Text())
		if len(fields) < 8 {
			continue
		}
		event, layer, packet, kind := fields[0], fields[3], fields[5], fields[6]
		at, _ := strconv.ParseFloat(fields[1], 64) // other kinds of line have no time here, and match no case
		switch sent, first := underWay[packet]; {
		case layer == "AGT" && kind == "cbr" && event == "s":
			underWay[packet] = at
			f.sent++
		case layer == "AGT" && kind == "cbr" && event == "r" && first:
			delays = append(delays, at-sent)
			delete(underWay, packet)
		case layer == "RTR" && (event == "s" || event == "f") && (kind == "AODV" || kind == "DSR" || kind == "message"):
			f.control++
		}
	}
	if f.delivered = float64(len(delays)); len(delays) > 0 {
		slices.Sort(delays)
		f.delayMean, f.delayP50 = stat.Mean(delays, nil), delays[len(delays)/2]
	}
	return lines.Err()
}
