package lar1

import (
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocoltest"
)

const second = kernel.Second

func TestAFirstDiscoveryFloodsTheNetworkOnce(t *testing.T) {
	net := protocoltest.Draw(50, 200, `
		    x
		w---S---a---b---D---beyond`)
	net.Flow(second, "S", "D", 5, kernel.Millisecond)
	result := net.Run(t, Definition())
	if got := result.Transmissions("rreq"); len(got) != 5 || result.Senders("rreq") != "S a b w x" || result.Senders("rreq_zone") != "" {
		t.Errorf("control packets: %v", result.Control)
	}
	for _, p := range result.Packets {
		if p.Path != "S a b D" || !p.Delivered() {
			t.Error(p)
		}
	}
}

// zoned has S learn D's position from a request of D's at 1 s, and seek D at 11 s.
func zoned() *protocoltest.Network {
	net := protocoltest.Draw(50, 100, `
		            n
		                D
		            b
		        a
		w---S
		        s`)
	net.Send(second, "D", "w")
	net.Send(11*second, "S", "D")
	return net
}

func TestOnlyTheRequestZoneRebroadcasts(t *testing.T) {
	moving := zoned()
	moving.Move(second, "D", 800, 389, 11) // the expected zone has a radius of 110 m, which takes in n
	for name, c := range map[string]struct {
		net      *protocoltest.Network
		settings []string
		want     string
	}{
		"still":     {zoned(), nil, "S a b"},
		"moving":    {moving, nil, "S a b n"},
		"margin":    {zoned(), []string{"zone_margin=100m"}, "S a b n s"},
		"forgotten": {zoned(), []string{"position_lifetime=9s"}, ""},
	} {
		result := c.net.Run(t, Definition(), c.settings...)
		if got := result.Senders("rreq_zone"); got != c.want || !result.Packets[1].Delivered() {
			t.Errorf("%s: %q rebroadcast, want %q; %v", name, got, c.want, result.Packets[1])
		}
	}
}

func TestAFailedZoneIsFollowedByTheWholeNetwork(t *testing.T) {
	net := zoned()
	net.Jump(5*second, "D", -200, 100)
	result := net.Run(t, Definition())
	if p := result.Packets[1]; p.Path != "S w D" || p.Delay < second/2 || result.Senders("rreq_zone") != "S a b" {
		t.Errorf("%v after %v", p, result.Control)
	}
}

func TestAnErrorMakesTheSourceTakeItsOtherRoute(t *testing.T) {
	net := protocoltest.Draw(50, 150, `
		   a---b
		S          D
		  c--d--e`)
	net.Flow(second, "S", "D", 3, second)
	net.SwitchOff(3*second/2, "b")
	result := net.Run(t, Definition())
	if p := result.Packets[0:3]; !p[0].Delivered() || p[1].Fate != "link_failed" || p[1].LastNode != "a" || p[2].Path != "S c d e D" {
		t.Errorf("packets: %v", p)
	}
	if last := result.Control[len(result.Control)-1]; last.Kind != "rerr" || len(result.Transmissions("rerr")) != 1 {
		t.Errorf("one error and no new discovery were due: %v", result.Control)
	}
}

func TestPacketsForAnUnreachableNodeTimeOut(t *testing.T) {
	net := protocoltest.Draw(50, 100, "S---a---b---D")
	net.Send(second, "S", "D")
	net.Duration = 100 * second
	result := net.Run(t, Definition(), "max_hops=2")
	// S asks at 1, 1.5, 2.5, 4.5, 8.5, 16.5 and 26.5 s, and a repeats it.
	if p := result.Packets[0]; p.Fate != "buffer_timeout" || len(result.Control) != 14 {
		t.Errorf("%v after %v", p, result.Control)
	}
}

func TestAsPublishedASourceDoesNotSendAPacketAgain(t *testing.T) {
	net := protocoltest.Draw(50, 100, "S---a---D                   b")
	net.Flow(second, "S", "D", 2, 2*second)
	net.SwitchOff(2*second, "a")
	net.Jump(2*second, "b", 200, 0)
	ours, published := net.Run(t, Definition()).Packets[1], net.Run(t, Definition(), "routing.as_published=true").Packets[1]
	if ours.Path != "S b D" || published.Fate != "link_failed" {
		t.Errorf("%v; as published, %v", ours, published)
	}
}
