package ondemand

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

const second = kernel.Second

// scripted is a node whose clock the test sets, and a Seeker that waits a second and gives up at the third attempt.
type scripted struct {
	protocols.Node
	now    kernel.Time
	timers []protocols.Timer
	log    []string
}

func (n *scripted) Now() kernel.Time                       { return n.now }
func (n *scripted) After(_ kernel.Time, t protocols.Timer) { n.timers = append(n.timers, t) }

func (n *scripted) Drop(p protocols.Packet, why protocols.Reason) {
	_, seq := packet.Identity(&p)
	n.log = append(n.log, fmt.Sprint(why, " ", seq))
}

func (n *scripted) Request(dst protocols.NodeID, attempt int) (kernel.Time, bool) {
	n.log = append(n.log, fmt.Sprintf("seek %d #%d", dst, attempt))
	return second, attempt < 2
}

func (n *scripted) expect(t *testing.T, want ...string) {
	t.Helper()
	if !slices.Equal(n.log, want) {
		t.Fatalf("at %v: got %q, want %q", n.now, n.log, want)
	}
	n.log = nil
}

// tick fires the last timer that was set.
func (n *scripted) tick(d *Discovery, now kernel.Time) {
	n.now = now
	d.Timer(n.timers[len(n.timers)-1])
}

func data(seq int32, dst protocols.NodeID) protocols.Packet { return packet.NewData(0, seq, 0, dst, 1) }

func TestPacketsForOneDestinationShareADiscovery(t *testing.T) {
	node := new(scripted)
	d := NewDiscovery(node, node, DefaultBuffer())
	for seq, dst := range []protocols.NodeID{7, 7, 8, 7} {
		d.Hold(data(int32(seq), dst))
	}
	node.expect(t, "seek 7 #0", "seek 8 #0")
	if got := d.Found(7); !slices.Equal(got, []protocols.Packet{data(0, 7), data(1, 7), data(3, 7)}) {
		t.Errorf("found %v", got)
	}
	if got := slices.Collect(d.Sought()); !slices.Equal(got, []protocols.NodeID{8}) {
		t.Errorf("still seeking %v", got)
	}
}

func TestAFailedDiscoveryDropsItsPacketsAndPauses(t *testing.T) {
	node := new(scripted)
	d := NewDiscovery(node, node, DefaultBuffer())
	d.Hold(data(0, 7))
	node.tick(&d, second)
	node.tick(&d, 2*second)
	node.expect(t, "seek 7 #0", "seek 7 #1", "seek 7 #2", "no_route 0")
	d.Hold(data(1, 7))
	node.expect(t)
	node.tick(&d, 3*second)
	node.expect(t, "seek 7 #0")
}

func TestAnEarlierSearchsTimerIsIgnored(t *testing.T) {
	node := new(scripted)
	d := NewDiscovery(node, node, DefaultBuffer())
	d.Hold(data(0, 7))
	d.Found(7)
	node.now = second / 2
	d.Hold(data(1, 7))
	node.tick(&d, second)
	node.expect(t, "seek 7 #0", "seek 7 #0")
}

func TestTheBufferIsBoundedInRoomAndTime(t *testing.T) {
	node := new(scripted)
	d := NewDiscovery(node, node, BufferLimits{Packets: 2, Timeout: second})
	for seq := range int32(3) {
		d.Hold(data(seq, 7))
	}
	node.tick(&d, second)
	node.expect(t, "seek 7 #0", "buffer_full 0", "buffer_timeout 1", "buffer_timeout 2")
	if d.Seeking(7) {
		t.Error("the search outlived its packets")
	}
}

func TestSeenTellsOriginatorsApart(t *testing.T) {
	var seen Seen
	node := new(scripted)
	for _, want := range []bool{true, false} {
		for origin := range protocols.NodeID(20) {
			if seen.First(node, 0, origin, 1, second) != want {
				t.Fatalf("request 1 of node %d: new should be %v", origin, want)
			}
		}
	}
}

func TestSeenAgreesWithASetWhenNumbersWrapAndArriveOutOfOrder(t *testing.T) {
	var seen Seen
	node, random, set := new(scripted), kernel.NewRand(1, 0, "test"), map[[2]uint32]bool{}
	for step := range uint32(20000) {
		origin, id := uint32(random.IntN(9)), math.MaxUint32-500+step/20+uint32(random.IntN(50))
		if got := seen.First(node, 0, protocols.NodeID(origin), id, second); got == set[[2]uint32{origin, id}] {
			t.Fatalf("step %d: request %d of node %d: new is %v", step, id, origin, got)
		}
		set[[2]uint32{origin, id}] = true
	}
}

func TestSeenForgetsSilentOriginators(t *testing.T) {
	var seen Seen
	node := new(scripted)
	for origin := range protocols.NodeID(1000) {
		node.now += second
		seen.First(node, 0, origin, 1, 6*second)
	}
	if held := seen.origins.Len(); held > 16 {
		t.Errorf("%d originators are held, of which 6 are current", held)
	}
}

func TestSequenceNumbersWrap(t *testing.T) {
	const last Seq = math.MaxUint32
	for _, pair := range [][2]Seq{{0, 1}, {0, last}, {1, 2}, {last, last.Next()}, {last - 5, 5}, {math.MaxInt32, math.MaxInt32 + 1}} {
		older, newer := pair[0], pair[1]
		if !newer.After(older) || older.After(newer) || newer.After(newer) || older.Latest(newer) != newer || newer.Latest(older) != newer {
			t.Errorf("%d should be fresher than %d", newer, older)
		}
	}
}

func TestOnlyFresherNewsRestoresAnExpiredRoute(t *testing.T) {
	r := Route{Up: true, Seq: 4, Hops: 3, Expires: second}
	if r.Accepts(3, 1, 0) || r.Accepts(4, 3, 0) || !r.Accepts(4, 2, 0) || !r.Accepts(5, 9, 0) {
		t.Error("an active route should yield to a fresher or shorter one, and no other")
	}
	if r.Accepts(4, 1, second) || !r.Accepts(5, 9, second) {
		t.Error("a neighbour's route under the old number may lead back through this node")
	}
}

func TestTableAgreesWithAMap(t *testing.T) {
	var table Table[int]
	random, want := kernel.NewRand(1, 0, "test"), map[protocols.NodeID]int{}
	for step := range 3000 {
		node := protocols.NodeID(random.IntN(700) * 64)
		if _, held := want[node]; held != (table.Get(node) != nil) {
			t.Fatalf("step %d: node %d should be held: %v", step, node, held)
		}
		*table.Put(node, nil), want[node] = step, step
	}
	got := map[protocols.NodeID]int{}
	for node, value := range table.All() {
		got[node] = *value
	}
	if !maps.Equal(got, want) || table.Len() != len(want) {
		t.Error("the table and the map differ")
	}
}

func TestPathsAreCopiedAndNeverChanged(t *testing.T) {
	whole := Path{1, 2, 3, 4}
	cut := BrokenLink{2, 3}.Cut(whole)
	for _, pair := range [][2]Path{
		{cut.Extended(9), {1, 2, 9}}, {whole.BackFrom(3), {3, 2, 1}}, {BrokenLink{3, 2}.Cut(whole), whole}, {whole, {1, 2, 3, 4}},
	} {
		if !slices.Equal(pair[0], pair[1]) {
			t.Errorf("got %v, want %v", pair[0], pair[1])
		}
	}
}

func TestAPacketThatKeepsReturningToTheBufferTimesOut(t *testing.T) {
	node, buffer := new(scripted), new(Buffer)
	for ; node.now < 30*second; node.now += 10 * second {
		buffer.Add(node, data(0, 7), DefaultBuffer())
		if len(buffer.Take(node, 7)) != 1 {
			t.Fatalf("at %v the packet is gone", node.now)
		}
	}
	buffer.Add(node, data(0, 7), DefaultBuffer())
	node.expect(t, "buffer_timeout 0")
}

func TestABlacklistedCopyDoesNotHideTheNext(t *testing.T) {
	const oneWay, twoWay, origin = 1, 2, 3
	node, seen := new(scripted), new(Seen)
	seen.Blacklist(node, oneWay, second)
	if seen.First(node, oneWay, origin, 1, second) || !seen.First(node, twoWay, origin, 1, second) {
		t.Error("the request must be taken over the link that works both ways")
	}
	if node.now = second; !seen.First(node, oneWay, origin, 2, second) {
		t.Error("the blacklist never ends")
	}
}
