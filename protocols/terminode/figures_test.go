package terminode

import (
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocoltest"
	"github.com/terminode-sim/terminode/spatial"
)

// The worked examples of "Self Organized Terminode Routing", "Anchored Path
// Discovery in Terminode Routing" and the earlier paper on terminode networks.

// A is in range of the first anchor, and B of the second. Greedy forwarding would take x.
func TestSelfOrganizedFigure1AnchorsLeadRoundAVoid(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		A    c    B
		a         d
		S    x`)
	net.Add("C", 600, 100)
	net.Add("e", 800, 100)
	net.Add("D", 1000, 100)
	net.Jump(0, "x", 150, -100)
	net.Send(5*second, "S", "D")
	p := net.Run(t, withPath(net, spatial.Point{X: -50, Y: 550}, spatial.Point{X: 550, Y: 550})).Packets[0]
	wantPath(t, p, "S a A c B d C e D")
	if want := "greedy greedy greedy greedy greedy greedy local local"; p.Modes != want {
		t.Errorf("modes %q, want %q", p.Modes, want)
	}
}

// fourTowns is the paper's map: 0 is joined to 1 and 2, and 1 to 3.
func fourTowns() *protocoltest.Network {
	return roads([]spatial.Point{{X: 550, Y: 550}, {X: 2500, Y: 500}, {X: 1000, Y: 2000}, {X: 2500, Y: 2000}},
		[2]int{0, 1}, [2]int{0, 2}, [2]int{1, 3})
}

func TestSelfOrganizedFigure8GPFStraysThroughTown2(t *testing.T) {
	net := fourTowns()
	net.Add("S", 560, 580)
	net.Send(5*second, "S", "t3")
	plain, anchored := run(t, net, "discovery=none").Packets[0], run(t, net, "discovery=map")
	if !plain.Delivered() || highwaysOf(plain) != "02 01 13" || !strings.Contains(plain.Path, "t2") || !strings.Contains(plain.Modes, "perimeter") {
		t.Errorf("plain GPF: %v", plain)
	}
	if p := anchored.Packets[0]; !p.Delivered() || highwaysOf(p) != "01 13" || strings.Contains(p.Modes, "perimeter") {
		t.Errorf("with anchors: %v", p)
	}
	wantFound(t, anchored, placesOf(net, "t1"))
}

func TestPathDiscoveryFigure3ThreeFriendsMakeThePath(t *testing.T) {
	net := protocoltest.Draw(40, 120, `
		               F1   c    d    F2
		          b                        e
		     a                                  f
		S                                            F3   g    D`)
	net.Send(5*second, "S", "D")
	friends := withFriends(net, map[string]string{"S": "F1", "F1": "F2", "F2": "F3"})
	result := net.Run(t, friends, "discovery=friends", "friends.interval=1h", "friends.trail_anchors=false")
	wantPath(t, result.Packets[0], "S a b F1 c d F2 e f F3 g D")
	wantFound(t, result, placesOf(net, "F1 F2 F3"))
	if got := result.Transmissions("path_reply")[0]; got.From != "D" || got.To != "g" {
		t.Errorf("the reply began with %+v", got)
	}
}

// S must go away from D twice. F3 is the first friend nearer D than S is.
func tabuNetwork() (*protocoltest.Network, protocols.Definition) {
	net := protocoltest.Draw(40, 200, `
		F2   d    e    f    F3   g    F4
		c                             h
		F1   a    S                   D`)
	net.Send(5*second, "S", "D")
	return net, withFriends(net, map[string]string{"S": "F1", "F1": "F2 S", "F2": "F3", "F3": "F4"})
}

func TestPathDiscoveryFigure4TabuModeLeavesADeadEnd(t *testing.T) {
	net, friends := tabuNetwork()
	result := net.Run(t, friends, "discovery=friends", "friends.interval=1h", "friends.trail_anchors=false")
	wantPath(t, result.Packets[0], "S a F1 c F2 d e f F3 g F4 h D")
	wantFound(t, result, placesOf(net, "F1 F2 F3 F4"))
	if modes := result.Packets[0].Modes; strings.Contains(modes, "perimeter") {
		t.Errorf("modes %q", modes)
	}
}

func TestTabuModeEndsInGPF(t *testing.T) {
	for _, limit := range []string{"friends.max_tabu=1", "friends.max_dist=1.5"} {
		net, friends := tabuNetwork()
		p := net.Run(t, friends, "discovery=friends", "friends.interval=1h", limit).Packets[0]
		if !p.Delivered() || !strings.Contains(p.Modes, "perimeter") {
			t.Errorf("%s: %v", limit, p)
		}
	}
}

func TestPathDiscoveryFigure6TheTourOfTownsLosesItsLoop(t *testing.T) {
	// Town 0 is not in the figure, and stands apart.
	net := roads([]spatial.Point{{X: -5000}, {X: 1000, Y: 500}, {X: 2200, Y: 600}, {}, {X: 900, Y: 1900}, {X: 3200, Y: 1700}},
		[2]int{1, 2}, [2]int{1, 3}, [2]int{1, 4}, [2]int{4, 5})
	net.Send(5*second, "t1", "t5")
	result := run(t, net, "discovery=local-map")
	var crossed []string
	for _, sent := range result.Transmissions("gmpd_request") {
		crossed = append(crossed, sent.To)
	}
	// The last node of a highway is in range of the town's centre, and chooses for the town.
	const want = "h12_1 h12_2 h12_3 h12_4 h12_5 h12_4 h12_3 h12_2 h12_1 t1 h14_1 "
	if got := strings.Join(crossed, " "); !strings.HasPrefix(got, want) || highwaysOf(protocoltest.Packet{Path: got}) != "12 14 45" {
		t.Errorf("the request went by %s", got)
	}
	wantFound(t, result, placesOf(net, "t1 t4 t5"))
	if got := withoutLoops([]int{1, 2, 1, 4, 5}); !slices.Equal(got, []int{1, 4, 5}) {
		t.Errorf("filtered to %v", got)
	}
}

// Each of A, B and C is the most forward node two hops away. The anchors lie just short of A and B.
func TestEarlierFigure1GoodNeighboursAndHulls(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		A    b    B
		a         c
		S         C    d    D`)
	net.Send(5*second, "S", "D")
	path := withPath(net, spatial.Point{X: 0, Y: 390}, spatial.Point{X: 390, Y: 400})
	wantPath(t, net.Run(t, path, "forwarding=angle", "anchor_test=hull").Packets[0], "S a A b B c C d D")
}

// A hole makes A send to B and C, and B to M and N. Without TLR, each of the figure's steps is one hop.
func TestEarlierFigure2ThreeDiscoveryPacketsArrive(t *testing.T) {
	net := protocoltest.Draw(10, 100, `
		                                        M                     e
		                                           N                                      f
		                              B                                                                       g
		.
		S                   A                                                                                               D
		.
		                              C                                                                       k
		                                                  h                   i            j`)
	net.Jump(0, "N", 430, 660)
	net.Jump(0, "M", 400, 720)
	net.Send(5*second, "S", "D")
	result := run(t, net, "discovery=directional tlr=false paths.simplify=false")
	var links []string
	for _, sent := range result.Transmissions("drd_request") {
		links = append(links, sent.From+sent.To)
	}
	slices.Sort(links)
	if got := strings.Join(links, " "); got != "AB AC BM BN Ch Me Ne SA ef ef fg fg gD gD hi ij jk kD" {
		t.Errorf("the discovery crossed %s", got)
	}
	replies := slices.DeleteFunc(result.Transmissions("path_reply"), func(sent protocoltest.Transmission) bool { return sent.To != "S" })
	north := slices.DeleteFunc(found(result), func(anchors []spatial.Point) bool { return anchors[0].Y < 300 })
	if len(replies) != 3 || len(found(result)) != 3 || len(north) != 2 {
		t.Errorf("%d replies gave %v; want two paths north of the hole and one south", len(replies), found(result))
	}
}
