package gpsr_test

import (
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/gpsr"
	"github.com/terminode-sim/terminode/protocoltest"
)

const second = kernel.Second

// S is nearer D than its neighbours are, and there is a way round on each side.
func void() *protocoltest.Network {
	net := protocoltest.Draw(40, 200, `
		b    c    d    e
		a              f
		S              D
		w    .         z
		v    x    y    u`)
	net.Send(5*second, "S", "D")
	return net
}

func TestTheRightHandRuleLeadsRoundAVoid(t *testing.T) {
	p := void().Run(t, gpsr.Definition()).Packets[0]
	if p.Path != "S a b c d e f D" || p.Modes != "perimeter perimeter perimeter greedy greedy greedy greedy" {
		t.Error(p)
	}
}

func TestWhyAPacketIsDropped(t *testing.T) {
	for setting, want := range map[string]string{"perimeter=false": "no_route", "ttl=6": "ttl_expired"} {
		if p := void().Run(t, gpsr.Definition(), setting).Packets[0]; p.Fate != want {
			t.Errorf("%s: %v", setting, p)
		}
	}
	net := void()
	net.SwitchOff(0, "d")
	net.SwitchOff(0, "y")
	// c is nearer D than S is, so the tour of the face begins and ends there.
	if p := net.Run(t, gpsr.Definition()).Packets[0]; p.Fate != "unreachable" || p.Path != "S a b c b a S w v x v w S a b c" {
		t.Error(p)
	}
}

func TestAMACFailureRemovesTheNeighbour(t *testing.T) {
	net := protocoltest.Draw(20, 0, `S      a   b       c         D`)
	net.SwitchOff(5*second, "b")
	net.Flow(6*second, "S", "D", 3, 1)
	for _, p := range net.Run(t, gpsr.Definition()).Packets {
		if p.Path != "S a c D" {
			t.Error(p)
		}
	}
}

func TestDataPacketsStandInForBeacons(t *testing.T) {
	net := protocoltest.Draw(40, 0, `S    a    D    listener`)
	net.Flow(5*second, "S", "D", 30, second)
	net.Send(30*second, "S", "listener")
	beacons := func(result *protocoltest.Result) (count int) {
		for _, sent := range result.Transmissions("beacon") {
			if sent.From == "a" && sent.At > 6*second && sent.At < 34*second {
				count++
			}
		}
		return count
	}
	with, without := net.Run(t, gpsr.Definition()), net.Run(t, gpsr.Definition(), "overhear=false")
	if beacons(with) > 0 || beacons(without) < 6 || with.Fates["delivered"] != 31 {
		t.Errorf("the relay sent %d beacons, and %d without overhearing; fates %v", beacons(with), beacons(without), with.Fates)
	}
}

func TestConforms(t *testing.T) {
	protocoltest.Conform(t, gpsr.Definition())
	net := protocoltest.Busy()
	net.Location = protocols.Location{Service: "vhr", Lifetime: 2 * second}
	net.Conform(t, gpsr.Definition(), "vhr.update_interval=1s", "vhr.update_per_range=0s")
}
