package terminode

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/protocoltest"
	"github.com/terminode-sim/terminode/spatial"
)

const chain = `S    a    b    c    d    e    f    D`

func TestTheLocalAreaEndsAtItsRadius(t *testing.T) {
	for radius := 2; radius <= 7; radius++ {
		net := protocoltest.Draw(40, 0, chain)
		net.Send(10*second, "S", "D")
		result := run(t, net, fmt.Sprint("discovery=none nreq_interval=5s local_radius=", radius))
		p := result.Packets[0]
		if local := strings.Count(p.Modes, "local"); !p.Delivered() || p.Hops != 7 || local != radius {
			t.Errorf("radius %d: %v", radius, p)
		}
		for _, kind := range []string{"nreq", "nreq_reply", "local_route_request", "local_route_reply"} {
			if sent := len(result.Transmissions(kind)); (sent > 0) != (radius > 2) {
				t.Errorf("radius %d: %d of %s", radius, sent, kind)
			}
		}
	}
}

// Within two hops, the end of the chain has 2 nodes, and its middle has 4.
func TestEachNodeChoosesItsOwnRadius(t *testing.T) {
	net := protocoltest.Draw(40, 0, chain)
	net.Duration = 20 * second
	result := run(t, net, "discovery=none nreq_interval=2s local_radius=6 local_nodes=4")
	for name, want := range map[string]int{"S": 4, "a": 3, "c": 2} {
		if got := result.Protocol(name).(*terminode).wideArea().radius; got != want {
			t.Errorf("%s chose %d hops, want %d", name, got, want)
		}
	}
}

func TestAMemberThatLeftIsSoughtByTRR(t *testing.T) {
	net := protocoltest.Draw(40, 0, chain)
	net.Add("far", 800, 200)
	net.Jump(10*second, "far", 1400, 200)
	net.Send(13*second, "S", "far")
	if p := run(t, net, "discovery=none nreq_interval=5s local_radius=5").Packets[0]; !p.Delivered() || p.Delay < routeTimeout {
		t.Error(p)
	}
}

func TestAngleForwardingPrefersTheStraightWay(t *testing.T) {
	net := protocoltest.Draw(10, 100, `
		                    wide
		S              near                 a                   D`)
	net.Send(5*second, "S", "D")
	wantPath(t, run(t, net, "tlr=false").Packets[0], "S wide a D")
	wantPath(t, run(t, net, "tlr=false forwarding=angle angle=30").Packets[0], "S near a D")
}

func TestAnAnchorInRangeMayBeOutsideTheHull(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		     u
		S    a    b    c    d    D`)
	net.Send(5*second, "S", "D")
	path := withPath(net, spatial.Point{X: 200, Y: 240})
	wantPath(t, net.Run(t, path).Packets[0], "S a b c d D")
	wantPath(t, net.Run(t, path, "anchor_test=hull").Packets[0], "S a u a b c d D")
}

func balances(result *protocoltest.Result, names []string) (all []int64, total int64) {
	for _, name := range names {
		beans, _ := result.Protocol(name).(interface{ Beans() (int64, bool) }).Beans()
		all, total = append(all, beans), total+beans
	}
	return all, total
}

func TestRelaysEarnWhatSourcesPay(t *testing.T) {
	net := protocoltest.Draw(40, 0, `S    a    b    D`)
	net.Flow(5*second, "S", "D", 4, second)
	result := run(t, net, "discovery=none beans.enabled=true beans.initial=120 beans.price=2")
	// A packet is loaded for 18 hops, so the source cannot afford the fourth.
	if got, _ := balances(result, net.Names()); !slices.Equal(got, []int64{12, 126, 126, 216}) || result.Packets[3].Fate != string(noBeans) {
		t.Errorf("balances %v, fates %v", got, result.Fates)
	}
	if _, inUse := run(t, net, "").Protocol("a").(*terminode).Beans(); inUse {
		t.Error("beans are on by default")
	}
}

func TestFriendsHelpOnlyWhileTheOfferLasts(t *testing.T) {
	net, friends := tabuNetwork()
	for offer, helped := range map[int]bool{400: true, 0: false} {
		result := net.Run(t, friends, "discovery=friends", "friends.interval=1h", "beans.enabled=true", fmt.Sprint("beans.offer=", offer))
		got, _ := balances(result, []string{"F2", "c"})
		if paid := got[0] > got[1]; paid != helped {
			t.Errorf("offer %d: a friend and a relay hold %v", offer, got)
		}
		if _, total := balances(result, net.Names()); total != int64(len(net.Names())*defaults().Beans.Initial) {
			t.Errorf("offer %d: nothing was lost, and yet there are %d beans", offer, total)
		}
	}
}

func TestAPathRequestCanBeAPacketOfItsOwn(t *testing.T) {
	net, friends := tabuNetwork()
	result := net.Run(t, friends, "discovery=friends", "friends.interval=1h", "friends.request=control", "friends.trail_anchors=false")
	wantFound(t, result, placesOf(net, "F1 F2 F3 F4"))
	if sent := len(result.Transmissions("fapd_request")); sent != 12 {
		t.Errorf("the request took %d hops", sent)
	}
}

func TestTheMapGoesByTownsOrByDistance(t *testing.T) {
	net := roads([]spatial.Point{{}, {X: 1000}, {X: 2000}, {X: 3000}, {X: 1500, Y: 2000}},
		[2]int{0, 1}, [2]int{1, 2}, [2]int{2, 3}, [2]int{0, 4}, [2]int{3, 4})
	net.Flow(5*second, "t0", "t3", 10, second)
	wantFound(t, run(t, net, "discovery=map"), placesOf(net, "t4"))
	wantFound(t, run(t, net, "discovery=map map_metric=distance"), placesOf(net, "t1 t2"))
	taken := map[string]int{}
	for _, p := range run(t, net, "discovery=map max_paths=2").Packets {
		taken[highwaysOf(p)]++
	}
	if short, long := taken["01 12 23"], taken["04 34"]; short <= long || long == 0 || short+long != 10 {
		t.Errorf("two paths carried %v", taken)
	}
}

func TestTheSameAndAdjacentTownsNeedNoAnchors(t *testing.T) {
	net := fourTowns()
	net.Send(5*second, "t0", "t1")
	net.Send(5*second, "t0", "h01_3")
	paths := found(run(t, net, "discovery=map"))
	if len(paths) != 2 || len(paths[0])+len(paths[1]) > 0 {
		t.Errorf("found %v", paths)
	}
}

func TestDirectionalDiscoveryLeavesAPocketOnlyAlongItsBoundary(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		d    e    f    g    h    i    j
		c                             k
		b                             l
		a    S    x                   D`)
	net.Send(5*second, "S", "D")
	for _, follow := range []bool{true, false} {
		if paths := found(run(t, net, fmt.Sprint("discovery=directional directional.follow_boundary=", follow))); (len(paths) > 0) != follow {
			t.Errorf("following %v, found %v", follow, paths)
		}
	}
}

func TestANodeStandsInForAFriendThatLeft(t *testing.T) {
	net := protocoltest.Draw(40, 0, chain)
	net.Add("F", 600, 100)
	net.SwitchOff(second, "F")
	net.Send(5*second, "S", "D")
	friends := withFriends(net, map[string]string{"S": "F"})
	settings := []string{"discovery=friends", "friends.interval=1h", "friends.trail_anchors=false"}
	wantFound(t, net.Run(t, friends, settings...), placesOf(net, "b c d e")) // b goes on by close friends
	wantFound(t, net.Run(t, friends, append(settings, "friends.stand_in=false")...), nil)
}
