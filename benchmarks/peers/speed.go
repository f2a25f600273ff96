package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// race is a case of the speed comparison.
type race struct{ name, words string }

var races = []race{
	{"aodv-50", "waypoint --nodes 50 --width 1500 --height 300 --flows 30 --seconds 900"},
	{"aodv-1000", "waypoint --nodes 1000 --width 3000 --height 3000 --flows 50 --reach 1000 --seconds 30"},
	{"beacons-1000", "waypoint --nodes 1000 --width 3000 --height 3000 --seconds 20"},
	{"beacons-10000", "waypoint --nodes 10000 --width 9500 --height 9500 --seconds 2"},
}

// wifiRaces are run by ns-3 alone.
var wifiRaces = []race{
	{"highway-300", "highway --protocol beacons --standard p --rate 6 --basic-rate 6 --power 20 --exponent 2.2 --nakagami 1.5 --nodes 300 --width 3000 --bytes 200 --interval 0.1 --seconds 5"},
	{"olsr-50", "box --protocol olsr --standard b --rate 11 --exponent 2 --power 7.5 --nodes 50 --width 1500 --height 300 --speed 20 --flows 10 --bytes 64 --interval 0.25 --seconds 80"},
	{"box-2000", "box --protocol beacons --standard g --nodes 2000 --width 2000 --height 2000 --depth 100 --speed 20 --bytes 100 --interval 0.5 --seconds 4"},
}

func findRace(races []race, name string) (race, bool) {
	i := slices.IndexFunc(races, func(r race) bool { return r.name == name })
	if i < 0 {
		return race{}, false
	}
	return races[i], true
}

// contest is a race's case.
type contest struct {
	write   func(dir string) error
	beacons bool
	// peers holds, for each that can run the case, a function that returns the packets received and the seconds taken.
	peers map[string]func(ctx context.Context, dir string) (received, seconds float64, err error)
}

func (r race) contest() (contest, error) {
	c := contest{peers: map[string]func(context.Context, string) (float64, float64, error){}}
	if slices.Contains(wifiRaces, r) {
		wifi, err := parseWifiCase([]string{r.name})
		if err != nil {
			return c, err
		}
		c.write, c.beacons = wifi.write, wifi.protocol == "beacons"
		c.peers["ns3"] = func(ctx context.Context, dir string) (float64, float64, error) {
			f, err := wifi.onNS3(ctx, dir)
			return f.Delivered + f.Broadcasts, f.EventLoop, err
		}
		return c, nil
	}
	old, err := parseCase([]string{r.name})
	if err != nil {
		return c, err
	}
	c.write, c.beacons = old.write, old.protocol() == "beacons"
	for peer := range peerNames {
		c.peers[peer] = func(ctx context.Context, dir string) (float64, float64, error) {
			return peerRun{testCase: old, peer: peer, protocol: old.protocol(), dir: dir}.execute(ctx)
		}
	}
	return c, nil
}

// stopwatch times the terminode command, as users build it, beside the peers.
type stopwatch struct {
	binary string
	peers  []string
	repeat int
	limit  time.Duration
}

func speedCommand(ctx context.Context, args []string, out io.Writer) error {
	var s stopwatch
	flags := flag.NewFlagSet("speed", flag.ContinueOnError)
	cases := flags.String("cases", "", "")
	peers := flags.String("peers", "ns2,ns3", "")
	flags.IntVar(&s.repeat, "repeat", 5, "")
	flags.DurationVar(&s.limit, "limit", 20*time.Minute, "")
	if err := parseFlags(flags, args); err != nil {
		return err
	}
	chosen, err := chooseRaces(*cases)
	if err != nil {
		return err
	}
	s.peers = splitList(*peers)
	if slices.ContainsFunc(s.peers, func(peer string) bool { return peerNames[peer] == "" }) || s.repeat < 1 || s.limit <= 0 {
		return misusef(`-peers is ns2, ns3, both or "", and -repeat and -limit are positive`)
	}

	dir, err := os.MkdirTemp("", "terminode-speed-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	s.binary = filepath.Join(dir, "terminode")
	if _, err := execute(ctx, "", "go", "build", "-o", s.binary, "github.com/terminode-sim/terminode/cmd/terminode"); err != nil {
		return err
	}
	fmt.Fprint(out, tableHead("Case", "Simulator", "Packets received", "Event loop (s)", "Against terminode"))
	for _, r := range chosen {
		c, err := r.contest()
		if err != nil {
			return err
		}
		if err := inFolder(c.write, func(dir string) error { return s.compare(ctx, r.name, c, dir, out) }); err != nil {
			return err
		}
	}
	return nil
}

func splitList(list string) []string { return strings.Fields(strings.ReplaceAll(list, ",", " ")) }

func chooseRaces(list string) ([]race, error) {
	all := slices.Concat(races, wifiRaces)
	if list == "" {
		return all, nil
	}
	var chosen []race
	for _, name := range splitList(list) {
		r, ok := findRace(all, name)
		if !ok {
			return nil, misusef("there is no case %q", name)
		}
		chosen = append(chosen, r)
	}
	return chosen, nil
}

// compare prints each row as soon as it is known, since a peer can take many minutes.
func (s *stopwatch) compare(ctx context.Context, name string, c contest, dir string, out io.Writer) error {
	received, ours, err := s.timeTerminode(ctx, c, dir)
	if err != nil {
		return err
	}
	fmt.Fprint(out, tableRow(name, "terminode", whole(received), fmt.Sprintf("%.4f", ours), "1×"))
	for _, peer := range s.peers {
		if c.peers[peer] == nil {
			continue
		}
		limited, cancel := context.WithTimeout(ctx, s.limit)
		received, theirs, err := c.peers[peer](limited, dir)
		cancel()
		switch {
		case errors.Is(err, context.DeadlineExceeded):
			fmt.Fprint(out, tableRow(name, peerNames[peer], "", fmt.Sprint("stopped after ", s.limit), ""))
		case err != nil:
			return err
		default:
			fmt.Fprint(out, tableRow(name, peerNames[peer], whole(received), fmt.Sprintf("%.1f", theirs), whole(theirs/ours)+"×"))
		}
	}
	return nil
}

// timeTerminode returns the median time on one worker, with the default tables written.
func (s *stopwatch) timeTerminode(ctx context.Context, c contest, dir string) (received, seconds float64, err error) {
	var summary struct {
		Delivered  float64 `json:"delivered"`
		Broadcasts float64 `json:"broadcasts_received"`
		EventLoop  float64 `json:"event_loop_s"`
	}
	var times []float64
	for i := range s.repeat {
		output, err := execute(ctx, dir, s.binary, "run", scenarioFile, "--workers", 1, "--json", "--out", "run-"+strconv.Itoa(i))
		if err != nil {
			return 0, 0, err
		}
		if err := json.Unmarshal([]byte(output), &summary); err != nil {
			return 0, 0, err
		}
		times = append(times, summary.EventLoop)
	}
	slices.Sort(times)
	if received = summary.Delivered; c.beacons {
		received = summary.Broadcasts
	}
	return received, times[len(times)/2], nil
}
