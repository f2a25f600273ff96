package main

import (
	"bytes"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/spatial"
)

// testCase is movement and traffic that all three simulators read from the same files.
type testCase struct {
	// words is the layout with its flags, as expected.csv names the case.
	words, layout string

	nodes, width, height, seconds, flowCount, bytes, seed, rtsThreshold int
	speed, pause, interval, reach                                       float64

	starts []spatial.Point
	moves  []move
	flows  []flow
}

type move struct {
	at    float64
	node  int
	to    spatial.Point
	speed float64
}

type flow struct {
	src, dst              int
	start, stop, interval float64
}

func parseCase(words []string) (*testCase, error) {
	if named, ok := findRace(races, words[0]); ok {
		words = append(strings.Fields(named.words), words[1:]...)
	}
	c := &testCase{words: strings.Join(words, " "), layout: words[0]}
	flags := flag.NewFlagSet(c.layout, flag.ContinueOnError)
	flags.IntVar(&c.nodes, "nodes", 50, "")
	flags.IntVar(&c.width, "width", 0, "")
	flags.IntVar(&c.height, "height", 0, "")
	flags.IntVar(&c.seconds, "seconds", 100, "")
	flags.IntVar(&c.flowCount, "flows", 0, "")
	flags.IntVar(&c.bytes, "bytes", 512, "")
	flags.IntVar(&c.seed, "seed", 1, "")
	flags.IntVar(&c.rtsThreshold, "rts-threshold", 0, "")
	flags.Float64Var(&c.speed, "speed", 15, "")
	flags.Float64Var(&c.pause, "pause", 0, "")
	flags.Float64Var(&c.interval, "interval", 0.5, "")
	flags.Float64Var(&c.reach, "reach", math.Inf(1), "")
	if err := parseFlags(flags, words[1:]); err != nil {
		return nil, err
	}
	if min(c.nodes, c.seconds, c.bytes) < 1 || !(c.interval > 0 && (c.speed == 0 || c.speed >= 1) && c.pause >= 0) {
		return nil, misusef("--nodes, --seconds, --bytes and --interval must be positive, --pause at least 0, and --speed 0 or at least 1")
	}
	switch c.layout {
	case "waypoint":
		return c, c.waypoint()
	case "saturation":
		c.saturation()
	case "chain":
		c.chain()
	default:
		return nil, misusef("there is no case or layout %q", c.layout)
	}
	for _, start := range c.starts {
		c.width, c.height = max(c.width, int(math.Ceil(start.X))+10), max(c.height, int(math.Ceil(start.Y))+10)
	}
	return c, nil
}

// waypoint is random waypoint from 1 m/s up, with flows that start in the first fifth of the run.
func (c *testCase) waypoint() error {
	if min(c.width, c.height) < 3 || c.flowCount > c.nodes {
		return misusef("waypoint needs a --width and a --height of at least 3, and no more --flows than --nodes")
	}
	random := newRandom(uint32(c.seed))
	point := func() spatial.Point {
		x, y := random.fromOneTo(float64(c.width-1)), random.fromOneTo(float64(c.height-1))
		return spatial.Point{X: round(x, 2), Y: round(y, 2)}
	}
	for range c.nodes {
		c.starts = append(c.starts, point())
	}
	end := float64(c.seconds)
	for node, here := range c.starts {
		for at := c.pause; c.speed > 0 && at < end; {
			m := move{at, node, point(), round(random.fromOneTo(c.speed), 2)}
			c.moves = append(c.moves, m)
			at, here = round(at+here.Dist(m.to)/m.speed+c.pause+0.001, 3), m.to
		}
	}
	slices.SortStableFunc(c.moves, func(a, b move) int { return cmp.Compare(a.at, b.at) })
	for _, src := range random.sample(c.nodes, c.flowCount) {
		var near []int
		for node, start := range c.starts {
			if node != src && start.Dist(c.starts[src]) <= c.reach {
				near = append(near, node)
			}
		}
		if near == nil {
			return misusef("node %d has no destination within --reach", src)
		}
		dst := near[random.below(len(near))]
		c.flows = append(c.flows, flow{src, dst, round(random.fromOneTo(end/5), 3), end - 1, c.interval})
	}
	return nil
}

// saturation is a ring of senders around one sink. From 1 s on they offer more than the channel carries.
func (c *testCase) saturation() {
	const packetsPerSecond = 500
	c.starts = []spatial.Point{{X: 50, Y: 50}}
	interval := round(float64(c.nodes)/packetsPerSecond, 4)
	for i := range c.nodes {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(c.nodes))
		c.starts = append(c.starts, spatial.Point{X: 50 + 10*cos, Y: 50 + 10*sin})
		c.flows = append(c.flows, flow{i + 1, 0, round(1+float64(i)*0.0007, 4), float64(c.seconds), interval})
	}
}

// chain is one flow along a line of nodes 200 m apart.
func (c *testCase) chain() {
	for i := range c.nodes {
		c.starts = append(c.starts, spatial.Point{X: float64(10 + 200*i), Y: 10})
	}
	c.flows = []flow{{0, c.nodes - 1, 1, float64(c.seconds - 1), c.interval}}
}

func round(x float64, decimals int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'f', decimals, 64), 64)
	return rounded
}

// offered returns how many packets the flows send.
func (c *testCase) offered() (packets int) {
	for _, f := range c.flows {
		packets += max(0, int(math.Ceil((f.stop-f.start)/f.interval-1e-9)))
	}
	return packets
}

// protocol is the one that the case's scenario.yaml names.
func (c *testCase) protocol() string {
	switch {
	case c.layout == "saturation":
		return "none"
	case len(c.flows) == 0:
		return "beacons"
	default:
		return "aodv"
	}
}

// The files of a case.
const (
	scenarioFile = "scenario.yaml"
	movementFile = "movement.tcl"
	flowsFile    = "flows.csv"
)

func (c *testCase) write(dir string) error {
	var movement, scenario bytes.Buffer
	for node, p := range c.starts {
		fmt.Fprintf(&movement, "$node_(%[1]d) set X_ %.2[2]f\n$node_(%[1]d) set Y_ %.2[3]f\n$node_(%[1]d) set Z_ 0.00\n", node, p.X, p.Y)
	}
	for _, m := range c.moves {
		fmt.Fprintf(&movement, "$ns_ at %v \"$node_(%d) setdest %v %v %v\"\n", m.at, m.node, m.to.X, m.to.Y, m.speed)
	}
	fmt.Fprintf(&scenario, "# %s\nduration: %ds\nmobility: {file: %s}\n", c.words, c.seconds, movementFile)
	if len(c.flows) > 0 {
		fmt.Fprintf(&scenario, "traffic: {file: %s}\n", flowsFile)
	}
	fmt.Fprintf(&scenario, "radio: {preset: ns2}\nmac: {rts_threshold: %d}\nrouting: {protocol: %s}\n", c.rtsThreshold, c.protocol())

	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, movementFile), movement.Bytes(), 0o666),
		os.WriteFile(filepath.Join(dir, flowsFile), flowTable(c.flows, c.bytes), 0o666),
		os.WriteFile(filepath.Join(dir, scenarioFile), scenario.Bytes(), 0o666))
}

func flowTable(flows []flow, bytes int) []byte {
	text := []byte("src,dst,start_s,stop_s,bytes,interval_s\n")
	for _, f := range flows {
		text = fmt.Appendf(text, "%d,%d,%v,%v,%d,%v\n", f.src, f.dst, f.start, f.stop, bytes, f.interval)
	}
	return text
}

// inFolder calls use with a temporary folder that holds a case's files.
func inFolder(write, use func(dir string) error) error {
	dir, err := os.MkdirTemp("", "terminode-case-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := write(dir); err != nil {
		return err
	}
	return use(dir)
}
