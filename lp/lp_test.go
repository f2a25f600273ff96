package lp

import (
	"fmt"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	spacing = 100 // metres between the nodes of a line
	delay   = 5 * kernel.Microsecond
	hopTime = 300 * kernel.Microsecond
)

// relay passes a baton to and fro along a line of nodes, each hop as fast as the limits allow.
type relay struct {
	process *Process[baton]
	config  *Config
	// haste starts each transmission earlier than is allowed.
	haste   kernel.Time
	places  []spatial.Point
	arrived []int       // by node
	first   kernel.Time // when the baton sets out
}

type baton struct {
	end      kernel.Time
	to, step kernel.NodeID
}

func straight(nodes int) (places []spatial.Point) {
	for node := range nodes {
		places = append(places, spatial.Point{X: spacing * float64(node)})
	}
	return places
}

func (r *relay) Advance(nodes []kernel.NodeID, _, _ kernel.Time) {
	for _, node := range nodes {
		r.config.Discs[node] = spatial.DiscAround(int32(node), spatial.Rect{Min: r.places[node], Max: r.places[node]})
	}
}

func (r *relay) Start(nodes []kernel.NodeID) {
	if len(nodes) > 0 && nodes[0] == 0 {
		r.process.Schedule(&kernel.Event{Time: r.first, Kind: FirstKind})
	}
}

func (r *relay) Handle(e *kernel.Event) { r.Arrive(&baton{e.Time, e.Node, 1}) }

func (r *relay) Arrive(b *baton) {
	r.arrived[b.to]++
	step := b.step
	if next := int(b.to + step); next < 0 || next == len(r.arrived) {
		step = -step
	}
	passed := baton{b.end + hopTime, b.to + step, step}
	r.process.Transmit(&Transmission{Start: b.end + delay - r.haste, End: passed.end, Origin: r.places[b.to], From: b.to, To: passed.to}, &passed)
}

func (*relay) Adopt([]kernel.NodeID)     {}
func (*relay) Hear(*baton)               {}
func (*relay) Forget()                   {}
func (*relay) Spread(*baton) int         { return 0 }
func (*relay) Blame(recovered any) error { return fmt.Errorf("%v", recovered) }

func limits(nodes, processes int, duration kernel.Time) Config {
	return Config{
		Processes: processes, Duration: duration, Epoch: 50 * kernel.Millisecond, Delay: delay, HopTime: hopTime, Memory: 2 * hopTime,
		Range: spacing, Reach: spacing, Discs: make([]spatial.Disc, nodes), EpochEnded: func(kernel.Time) error { return nil },
	}
}

func race(t *testing.T, places []spatial.Point, processes int, haste, duration kernel.Time) (arrived []int, report Report, err error) {
	arrived = make([]int, len(places))
	config := limits(len(places), processes, duration)
	report, err = Run(t.Context(), config, func(p *Process[baton]) Model[baton] {
		return &relay{p, &config, haste, places, arrived, kernel.Millisecond}
	})
	return arrived, report, err
}

// The baton arrives exactly when the promises allow, through partitions that have no event of their own.
func TestAModelThatUsesAllItsLeewayIsNeverLate(t *testing.T) {
	const hops = 10 * 2 * 59
	for _, processes := range []int{1, 2, 3, 8, 70} {
		arrived, _, err := race(t, straight(60), processes, 0, kernel.Millisecond+hops*hopTime)
		if err != nil || arrived[0] != 10 || arrived[30] != 20 || arrived[59] != 10 {
			t.Errorf("%d processes: %v, after the arrivals %v", processes, err, arrived)
		}
	}
}

func TestAMessageBehindItsPromiseStopsTheRun(t *testing.T) {
	if _, _, err := race(t, straight(60), 2, kernel.Nanosecond, kernel.Second); err == nil || !strings.Contains(err.Error(), "promised") {
		t.Errorf("the run ended with %v", err)
	}
}

func TestIdleProcessesDoNotLeapfrog(t *testing.T) {
	_, report, err := race(t, straight(60), 2, 0, kernel.Millisecond)
	if promises := report.Processes[0].Promises; err != nil || promises != 1 {
		t.Errorf("%d promises were sent in one empty epoch: %v", promises, err)
	}
}

// The middle partition's only event has no way to the left one, except as the right one's answer.
//
//	14 13 12 11 10 | 9 8 7 6 | 5 4
//	               |         |   3
//	               |       0 | 1 2
func TestAPromiseAllowsForAnswersThatAreRelayed(t *testing.T) {
	places := []spatial.Point{{X: 800}, {X: 900}, {X: 1000}, {X: 1000, Y: 100}}
	for x := 1000.0; x >= 0; x -= spacing {
		places = append(places, spatial.Point{X: x, Y: 200})
	}
	for range 200 { // it matters only if the right partition's first promise comes before the left one's
		if arrived, _, err := race(t, places, 3, 0, kernel.Millisecond+15*hopTime); err != nil || arrived[14] != 1 {
			t.Fatalf("%v, after the arrivals %v", err, arrived)
		}
	}
}

// square is a lattice whose rows run to and fro, so that a baton can follow it.
func square(side int) (places []spatial.Point) {
	for node := range side * side {
		row, column := node/side, node%side
		if row%2 == 1 {
			column = side - 1 - column
		}
		places = append(places, spatial.Point{X: spacing * float64(column), Y: spacing * float64(row)})
	}
	return places
}

// Round a ring of tiles, promises alone would need a round of messages for every few hop times.
func TestIdleTilesLeapToTheNextEvent(t *testing.T) {
	const processes, epochs = 9, 4
	places := square(12)
	config := limits(len(places), processes, epochs*kernel.Second)
	config.Epoch = kernel.Second
	arrived := make([]int, len(places))
	report, err := Run(t.Context(), config, func(p *Process[baton]) Model[baton] {
		return &relay{process: p, config: &config, places: places, arrived: arrived, first: config.Duration - 20*hopTime}
	})
	var promises int64
	for _, stats := range report.Processes {
		promises += stats.Promises
	}
	if hopTimes := int64(config.Duration / hopTime); err != nil || arrived[19] != 1 || promises > hopTimes/2 {
		t.Errorf("%d promises in %d hop times, with the arrivals %v: %v", promises, hopTimes, arrived, err)
	}
}

// The baton leaves all tiles but one idle, and is often on its way between two when they report.
func TestALeapNeverPassesATransmissionOnItsWay(t *testing.T) {
	for _, processes := range []int{3, 4, 9, 16} {
		arrived, _, err := race(t, square(12), processes, 0, kernel.Millisecond+4*2*143*hopTime)
		if err != nil || arrived[0] != 4 || arrived[70] != 8 || arrived[143] != 4 {
			t.Errorf("%d processes: %v, after the arrivals %v", processes, err, arrived)
		}
	}
}

// Equal totals are not enough: one transmission is on its way, and another was sent after its sender's report.
func TestTheFloorWaitsUntilEveryPairAgrees(t *testing.T) {
	b := board{reports: newStandings(3)}
	b.report(0, standing{900, []exchanged{1: {sent: 1}, 2: {}}}, 5)
	b.report(1, standing{700, []exchanged{2: {received: 1}}}, 5)
	b.report(2, standing{800, make([]exchanged, 3)}, 5)
	b.report(2, standing{800, []exchanged{1: {sent: 1}, 2: {}}}, 5)
	if floor := b.floor.Load(); floor != 0 {
		t.Errorf("the floor is %d while a transmission is on its way", floor)
	}
	b.report(1, standing{300, []exchanged{0: {received: 1}, 2: {received: 1}}}, 5)
	if floor := b.floor.Load(); floor != 305 {
		t.Errorf("the floor is %d, want 305", floor)
	}
}
