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
	"strings"
)

// wifiCase is movement in three dimensions and traffic, for 802.11a, b, g or p with ns-3's defaults.
type wifiCase struct {
	// words is the layout with its flags, as expected-wifi.jsonl names the case.
	words, layout, protocol, standard string

	nodes, seconds, flowCount, bytes, seed, rtsThreshold, energy int
	// The rates are in Mb/s, and power is in dBm.
	rate, basicRate, power, exponent, nakagami float64
	width, height, depth, speed, interval      float64

	fixes []fix
	flows []flow
}

// fix is where a node is at a time.
type fix struct {
	node       int
	t, x, y, z float64
}

var standards = map[string]struct{ frequency, lowestRate float64 }{
	"a": {5.18e9, 6}, "b": {2.412e9, 1}, "g": {2.412e9, 6}, "p": {5.86e9, 3},
}

func parseWifiCase(words []string) (*wifiCase, error) {
	if named, ok := findRace(wifiRaces, words[0]); ok {
		words = append(strings.Fields(named.words), words[1:]...)
	}
	c := &wifiCase{words: strings.Join(words, " "), layout: words[0]}
	flags := flag.NewFlagSet(c.layout, flag.ContinueOnError)
	flags.StringVar(&c.protocol, "protocol", "none", "")
	flags.StringVar(&c.standard, "standard", "a", "")
	c.nodes, c.seconds, c.bytes, c.seed, c.rtsThreshold, c.interval, c.power, c.exponent = 40, 20, 512, 1, 65535, 0.5, 16, 3
	for name, value := range map[string]*int{
		"nodes": &c.nodes, "seconds": &c.seconds, "flows": &c.flowCount, "bytes": &c.bytes, "seed": &c.seed,
		"rts-threshold": &c.rtsThreshold, "energy": &c.energy,
	} {
		flags.IntVar(value, name, *value, "")
	}
	for name, value := range map[string]*float64{
		"rate": &c.rate, "basic-rate": &c.basicRate, "power": &c.power, "exponent": &c.exponent, "nakagami": &c.nakagami,
		"width": &c.width, "height": &c.height, "depth": &c.depth, "speed": &c.speed, "interval": &c.interval,
	} {
		flags.Float64Var(value, name, *value, "")
	}
	if err := parseFlags(flags, words[1:]); err != nil {
		return nil, err
	}
	standard, known := standards[c.standard]
	layout := map[string]func(){"links": c.links, "saturation": c.saturation, "box": c.box, "highway": c.highway}[c.layout]
	switch {
	case layout == nil:
		return nil, misusef("there is no Wi-Fi case or layout %q", c.layout)
	case !known || c.protocol != "none" && c.protocol != "beacons" && c.protocol != "olsr":
		return nil, misusef("--standard is a, b, g or p, and --protocol is none, beacons or olsr")
	case min(c.nodes, c.seconds, c.bytes) < 1 || !(c.interval > 0) || c.flowCount < 0 || c.flowCount > c.nodes || c.flowCount > 0 && c.nodes < 2:
		return nil, misusef("--nodes, --seconds, --bytes and --interval must be positive, and --flows at most --nodes")
	case c.layout != "saturation" && !(c.width > 0) || c.speed != 0 && !(c.speed >= 1):
		return nil, misusef("--width must be positive, and --speed 0 or at least 1")
	}
	c.rate, c.basicRate = cmp.Or(c.rate, standard.lowestRate), cmp.Or(c.basicRate, standard.lowestRate)
	layout()
	return c, nil
}

// links is lone pairs, far apart, at distances in even steps up to the width. 0.6 of each lies along the ground, and 0.8 upward.
func (c *wifiCase) links() {
	pairs := c.nodes / 2
	for i := range pairs {
		distance, y := c.width*float64(i+1)/float64(pairs), 1e5*float64(i)
		c.fixes = append(c.fixes, fix{node: 2 * i, y: y}, fix{node: 2*i + 1, x: 0.6 * distance, y: y, z: 0.8 * distance})
		c.flows = append(c.flows, flow{2 * i, 2*i + 1, 1, float64(c.seconds - 1), c.interval})
	}
}

// saturation is senders on a circle of 5 m that offer one sink the whole data rate.
func (c *wifiCase) saturation() {
	c.fixes = []fix{{}}
	interval := round(float64(c.nodes*c.bytes*8)/(c.rate*1e6), 6)
	for i := range c.nodes {
		sin, cos := math.Sincos(2 * math.Pi / float64(c.nodes) * float64(i))
		c.fixes = append(c.fixes, fix{node: i + 1, x: 5 * cos, y: 5 * sin})
		c.flows = append(c.flows, flow{i + 1, 0, round(1+float64(i)*0.0007, 4), float64(c.seconds), interval})
	}
}

// box is random waypoint in three dimensions, with flows that start between 20 and 25 s.
func (c *wifiCase) box() {
	random := newRandom(uint32(c.seed))
	anywhere := func(node int) fix {
		x, y, z := random.uniform(0, c.width), random.uniform(0, c.height), random.uniform(0, c.depth)
		return fix{node: node, x: round(x, 2), y: round(y, 2), z: round(z, 2)}
	}
	for node := range c.nodes {
		here := anywhere(node)
		for c.fixes = append(c.fixes, here); c.speed > 0 && here.t < float64(c.seconds); c.fixes = append(c.fixes, here) {
			there := anywhere(node)
			distance := math.Hypot(math.Hypot(there.x-here.x, there.y-here.y), there.z-here.z)
			there.t = round(here.t+distance/random.uniform(1, c.speed)+0.001, 3)
			here = there
		}
	}
	for _, src := range random.sample(c.nodes, c.flowCount) {
		dst := random.below(c.nodes - 1)
		if dst >= src {
			dst++
		}
		c.flows = append(c.flows, flow{src: src, dst: dst, stop: float64(c.seconds - 1), interval: c.interval})
	}
	for i := range c.flows {
		c.flows[i].start = round(random.uniform(20, 25), 3)
	}
}

// highway is three lanes each way, at 22, 27 and 32 m/s.
func (c *wifiCase) highway() {
	random, end := newRandom(uint32(c.seed)), float64(c.seconds)
	for node := range c.nodes {
		lane, x := node%6, round(random.uniform(0, c.width), 2)
		velocity := float64(22 + 5*(lane%3))
		if lane >= 3 {
			velocity = -velocity
		}
		c.fixes = append(c.fixes, fix{node: node, x: x, y: 4 * float64(lane)}, fix{node: node, t: end, x: x + velocity*end, y: 4 * float64(lane)})
	}
}

func (c *wifiCase) write(dir string) error {
	const movementFile = "movement.csv"
	var movement, scenario bytes.Buffer
	movement.WriteString("node,t_s,x_m,y_m,z_m\n")
	for _, f := range c.fixes {
		fmt.Fprintf(&movement, "%d,%.3f,%.3f,%.3f,%.3f\n", f.node, f.t, f.x, f.y, f.z)
	}
	line := func(wanted bool, format string, args ...any) {
		if wanted {
			fmt.Fprintf(&scenario, format+"\n", args...)
		}
	}
	line(true, "# %s\nduration: %ds\nseed: %d\nmobility: {file: %s, units: metres}", c.words, c.seconds, c.seed, movementFile)
	line(len(c.flows) > 0, "traffic: {file: %s}", flowsFile)
	line(true, "radio:\n  preset: 802.11%s\n  power: %vdBm\n  loss: {model: log-distance, exponent: %v}", c.standard, c.power, c.exponent)
	line(c.nakagami > 0, "  fading: {model: nakagami, m: %v}", c.nakagami)
	line(true, "mac: {data_rate: %vMb/s, basic_rate: %vMb/s, rts_threshold: %d}", c.rate, c.basicRate, c.rtsThreshold)
	line(c.energy > 0, "energy: {model: radio}")
	line(true, "routing:\n  protocol: %s", c.protocol)
	line(c.protocol == "beacons", "  beacons: {interval: %vs, bytes: %d}", c.interval, c.bytes)

	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, movementFile), movement.Bytes(), 0o666),
		os.WriteFile(filepath.Join(dir, flowsFile), flowTable(c.flows, c.bytes), 0o666),
		os.WriteFile(filepath.Join(dir, scenarioFile), scenario.Bytes(), 0o666))
}
