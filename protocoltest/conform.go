package protocoltest

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"

	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// patience is how long after the last packet a protocol may still hold one.
const patience = 60 * kernel.Second

// Conform runs the checks that every protocol must pass. It is Busy().Conform.
func Conform(t TB, protocol protocols.Definition, settings ...string) *Result {
	t.Helper()
	return Busy().Conform(t, protocol, settings...)
}

// Busy returns a network that strains a protocol for 12 s: 50 nodes cross
// 2000 × 400 m at 25 m/s under the DCF, with eight flows. One destination jumps
// out of reach, another switches off for good, and a source is off for a while.
func Busy() *Network {
	const second = kernel.Second
	n := Random(1, 50, 2000, 400)
	n.DCF, n.Bytes, n.Duration = true, 256, 12*second
	n.Wander(25, n.Duration)
	for flow := range 8 {
		start := 3*second + kernel.Time(flow)*170*kernel.Millisecond
		n.Flow(start, strconv.Itoa(flow), strconv.Itoa(10+flow), 16, second/2)
	}
	n.Jump(6*second, "10", 1000, 1000)
	n.SwitchOff(7*second, "11")
	n.SwitchOff(5*second, "2")
	n.SwitchOn(8*second, "2")
	return n
}

// Conform checks on this network that:
//
//   - the result is the same on 1, 2 and 5 workers, and for different epochs;
//   - frames cross between the workers, and nodes too if any move, so that this means something;
//   - every packet has exactly one fate, and is delivered only at its destination;
//   - no packet is still in flight a minute after the last was sent.
//
// It returns the result that Run gives.
func (n *Network) Conform(t TB, protocol protocols.Definition, settings ...string) *Result {
	t.Helper()
	result, err := n.sameEverywhere(protocol, settings)
	if err == nil && result.Fates[rows.InFlight] > 0 {
		err = n.drains(protocol, settings)
	}
	if err != nil {
		t.Fatalf("%s %v does not conform: %v", protocol.Name(), settings, err)
	}
	return result
}

func (n *Network) sameEverywhere(protocol protocols.Definition, settings []string) (*Result, error) {
	want, summary, err := n.run(protocol, settings, execution{1, kernel.Second}, n.duration())
	if err != nil {
		return nil, err
	}
	if err := accounted(want, summary); err != nil {
		return nil, err
	}
	var frames, migrations int64
	for _, how := range []execution{{2, 370 * kernel.Millisecond}, {5, 1300 * kernel.Millisecond}} {
		got, summary, err := n.run(protocol, settings, how, n.duration())
		if err != nil {
			return nil, fmt.Errorf("on %v: %w", how, err)
		}
		if where := difference(want, got); where != "" {
			return nil, fmt.Errorf("one worker and %v give different results: %s; look for state shared "+
				"between nodes, a header changed after sending, or a loop over a map", how, where)
		}
		migrations += summary.Migrations
		for _, partition := range summary.Partitions {
			frames += partition.Transmissions
		}
	}
	switch {
	case frames == 0:
		return nil, errors.New("no frame crossed between workers, so nothing was shown; add nodes or traffic")
	case migrations == 0 && n.moves():
		return nil, errors.New("no node crossed between workers, so little was shown; move the nodes further")
	}
	return want, nil
}

func accounted(result *Result, summary sim.Result) error {
	fates := summary.Delivered + summary.InFlight
	for _, count := range summary.Drops {
		fates += count
	}
	if fates != summary.Sent || int64(len(result.Packets)) != summary.Sent {
		return fmt.Errorf("%d packets were sent, but there are %d fates and %d rows", summary.Sent, fates, len(result.Packets))
	}
	for _, p := range result.Packets {
		if p.Delivered() && p.LastNode != p.Dst {
			return fmt.Errorf("a packet was delivered at the wrong node: %v", p)
		}
	}
	return nil
}

func (n *Network) drains(protocol protocols.Definition, settings []string) error {
	result, _, err := n.run(protocol, settings, execution{workers: 1}, n.trafficEnd()+patience)
	if err != nil {
		return err
	}
	for _, p := range result.Packets {
		if p.Fate == rows.InFlight {
			return fmt.Errorf("%d packets are still in flight %v after the last was sent, such as %v; "+
				"send, deliver or drop every data packet, and empty buffers by a timer", result.Fates[p.Fate], patience, p)
		}
	}
	return nil
}

// difference describes where two results part, or is empty if they do not.
func difference(a, b *Result) string {
	for _, where := range []string{
		firstDifference(a.Control, b.Control), firstDifference(a.Packets, b.Packets), firstDifference(a.Paths, b.Paths),
	} {
		if where != "" {
			return where
		}
	}
	if a.Fingerprint != b.Fingerprint {
		return "the fingerprints differ"
	}
	return ""
}

func firstDifference[T any](a, b []T) string {
	for i := range min(len(a), len(b)) {
		if !reflect.DeepEqual(a[i], b[i]) {
			return fmt.Sprintf("first (%+v) against (%+v)", a[i], b[i])
		}
	}
	if len(a) != len(b) {
		return fmt.Sprintf("%d against %d of %T", len(a), len(b), a)
	}
	return ""
}

func (n *Network) moves() bool {
	for _, t := range n.tracks {
		for _, leg := range t {
			if leg.From != t[0].From {
				return true
			}
		}
	}
	return false
}
