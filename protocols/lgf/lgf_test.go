package lgf

import (
	"fmt"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocoltest"
)

func TestLandmarksLeadUntilTheDestinationIsInScope(t *testing.T) {
	net := protocoltest.Draw(50, 100, "S---a---b---c---d---D")
	net.Send(20*second, "S", "D")
	if p := net.Run(t, Definition()).Packets[0]; p.Path != "S a b c d D" || p.Modes != "landmark landmark local local local" {
		t.Error(p)
	}
}

func TestAPacketTriesAnotherLinkAfterRollingBack(t *testing.T) {
	net := protocoltest.Draw(50, 100, `
		S---a---b---c---x       D
		|                       |
		e                       l
		|                       |
		f---g---h---i---j---k---m`)
	net.Send(30*second, "S", "D")
	if p := net.Run(t, Definition(), "scope=2").Packets[0]; p.Path != "S a b c b a S e f g h i j k m l D" || !p.Delivered() {
		t.Error(p)
	}
	if p := net.Run(t, Definition(), "scope=2", "ttl=7").Packets[0]; p.Fate != "ttl_expired" || p.Hops != 7 {
		t.Error(p)
	}
}

func advertTimes(result *protocoltest.Result, name string) (times []kernel.Time) {
	for _, advert := range result.Transmissions("advert") {
		if advert.From == name {
			times = append(times, advert.At)
		}
	}
	return times
}

func TestTheFarthestNeighbourSetsTheRate(t *testing.T) {
	for distance, want := range map[float64]kernel.Time{10: 15 * second, 100: 10 * second, 205: 3 * second, 245: 6 * second / 5, 300: 15 * second} {
		net := &protocoltest.Network{Duration: 60 * second}
		net.Add("a", 0, 0)
		net.Add("near", -5, 0)
		net.Add("far", distance, 0)
		times := advertTimes(net.Run(t, Definition()), "a")
		for i := 1; i < len(times); i++ {
			if gap := times[i] - times[i-1]; gap < want || gap > want+lateness {
				t.Errorf("with a node at %v m, a gap of %v; want %v", distance, gap, want)
			}
		}
		if len(times) < 4 {
			t.Errorf("with a node at %v m, advertisements at %v", distance, times)
		}
	}
}

func TestAFailedLinkIsAnnounced(t *testing.T) {
	net := protocoltest.Draw(50, 100, "S---a---b---D")
	net.Jump(20*second, "b", 400, 900)
	net.Flow(20*second, "S", "D", 2, 50*kernel.Millisecond)
	result := net.Run(t, Definition())
	if p := result.Packets[0]; p.Fate != "link_failed" || p.LastNode != "a" {
		t.Error(p)
	}
	if p := result.Packets[1]; p.Fate != "no_route" || p.LastNode != "S" {
		t.Errorf("S did not hear of the failure: %v", p)
	}
	if got := result.Transmissions("link_failure"); len(got) != 1 || got[0].From != "a" {
		t.Errorf("announcements: %v", got)
	}
}

func TestPacketsQueuedForAFailedLinkAreDroppedWithTheFirst(t *testing.T) {
	net := protocoltest.Draw(50, 100, "S---D")
	net.DCF = true
	net.SwitchOff(20*second, "D")
	net.Flow(20*second, "S", "D", 3, kernel.Microsecond)
	packets := net.Run(t, Definition()).Packets
	for _, p := range packets {
		if p.Fate != "link_failed" || p.Sent+p.Delay != packets[0].Sent+packets[0].Delay {
			t.Error(p)
		}
	}
}

func TestALargeTableIsAdvertisedInParts(t *testing.T) {
	net := protocoltest.Random(1, 150, 20, 20)
	net.Add("relay", 200, 0)
	net.Add("far", 440, 0)
	net.Duration = 6 * second
	result := net.Run(t, Definition(), "scope=2")
	table := result.Protocol("far").(*router).table
	for _, e := range table {
		if !e.usable(net.Duration) {
			t.Errorf("the route to %d is broken", e.id)
		}
	}
	if len(table) != 152 {
		t.Errorf("the far node knows %d nodes of 152", len(table))
	}
}

func TestSequenceNumbersWrap(t *testing.T) {
	old := entry{item: item{seq: 65535, metric: 2}, overdue: second, expires: second}
	if !old.yieldsTo(0, 2, 0) || old.yieldsTo(65534, 1, 0) {
		t.Error("0 must follow 65535")
	}
}

func TestHomeRegionsLocateTheDestination(t *testing.T) {
	net := protocoltest.Random(2, 70, 2000, 400)
	net.Location = protocols.Location{Service: "vhr", Lifetime: 5 * second}
	for flow := range 20 {
		net.Flow(40*second, fmt.Sprint(flow), fmt.Sprint(69-flow), 3, second)
	}
	result := net.Run(t, Definition())
	for _, p := range result.Packets {
		if !p.Delivered() {
			t.Error(p)
		}
	}
	for _, kind := range []string{"location_update", "location_query", "location_reply", "location_track"} {
		if result.Senders(kind) == "" {
			t.Errorf("no %s was sent", kind)
		}
	}
}

func TestIntervalsMustBeInOrder(t *testing.T) {
	s := Definition().NewSettings().(*settings)
	s.MaxInterval = second
	if _, err := prepare(*s, protocols.World{Range: 250}); err == nil || !strings.Contains(err.Error(), "max_interval") {
		t.Errorf("the error was %v", err)
	}
}

func TestANextHopThatHasLeftTheRangeIsSkipped(t *testing.T) {
	net := protocoltest.Draw(50, 100, "b---S---a---c---d")
	net.Add("D", 2000, 0)
	net.Move(0, "S", -1000, 0, 2) // it loses a after 25 s
	net.Send(25*second+100*kernel.Millisecond, "S", "D")
	if p := net.Run(t, Definition()).Packets[0]; p.Fate != "no_route" {
		t.Error(p)
	}
	if p := net.Run(t, Definition(), "routing.as_published=true").Packets[0]; p.Fate != "link_failed" || p.LastNode != "S" {
		t.Errorf("as published: %v", p)
	}
}
