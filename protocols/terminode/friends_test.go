package terminode

import (
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocoltest"
	"github.com/terminode-sim/terminode/spatial"
)

func TestFriendsAreDrawnByTheInverseSquareOfDistance(t *testing.T) {
	potential := []friend{{contact: contact{place: spatial.Point{X: 600}}}, {contact: contact{place: spatial.Point{Y: 300}}}}
	rand, near := kernel.NewRand(1, 0, "draw"), 0
	for range 10000 {
		near += drawFriend(&rand, spatial.Point{}, potential)
	}
	if near < 7850 || near > 8150 {
		t.Errorf("the friend at half the distance was drawn %d times in 10000, want 8000", near)
	}
}

func open(side float64) *protocoltest.Network {
	return field(1, spatial.Point{X: side, Y: side}, spatial.Point{}, spatial.Point{X: side, Y: side}, func(_, _ float64) bool { return false })
}

func TestUpkeepPerNodeDoesNotGrowWithTheNetwork(t *testing.T) {
	upkeep := func(side float64) float64 {
		net := open(side)
		net.Duration = 20 * second
		result := run(t, net, "discovery=friends friends.interval=3s hello_interval=1s")
		befriended := 0
		for _, name := range net.Names() {
			if friends := len(result.Protocol(name).(*terminode).Friends()); friends >= 2 && friends <= 4 {
				befriended++
			}
		}
		if befriended < len(net.Names())*95/100 {
			t.Errorf("only %d of %d nodes found friends", befriended, len(net.Names()))
		}
		return float64(result.ControlPackets-len(result.Transmissions("hello"))) / float64(len(net.Names()))
	}
	if small, large := upkeep(2500), upkeep(5000); large > 1.25*small {
		t.Errorf("%.1f packets a node, and %.1f with four times the nodes", small, large)
	}
}

func TestFriendsAreTrackedAndDroppedWhenSilent(t *testing.T) {
	net := protocoltest.Draw(40, 0, `S    a    b    c    d    e    f    g`)
	net.Add("walker", 500, 100)
	net.Add("leaver", 600, -100)
	net.Move(5*second, "walker", 1100, 100, 20)
	net.SwitchOff(10*second, "leaver")
	net.Duration = 45 * second
	friends := withFriends(net, map[string]string{"S": "walker leaver"})
	source := net.Run(t, friends, "discovery=friends", "friends.interval=2s").Protocol("S").(primedNode)
	if f := source.findFriend(net.ID("walker")); f == nil || f.place != net.Position(net.Duration, "walker") {
		t.Errorf("the walker is known as %+v", f)
	}
	if f := source.findFriend(net.ID("leaver")); f != nil {
		t.Errorf("a silent friend is kept: %+v", f)
	}
}

func TestAnotherFriendIsAskedAfterATimeout(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		   a     F1
		S                        D
		   b    F2`)
	net.Flow(5*second, "S", "D", 4, second)
	friends := withFriends(net, map[string]string{"S": "F1 F2"})
	var first []string
	for _, sent := range net.Run(t, friends, "discovery=friends", "friends.interval=1h", "friends.request=control").Transmissions("fapd_request") {
		if sent.From == "S" {
			first = append(first, sent.To)
		}
	}
	if len(first) < 2 || first[0] != "a" || first[1] != "b" {
		t.Errorf("requests left by %v", first)
	}
}

// S has no friend, so its request walks round the void.
func TestOnlyTrailAnchorsMakeAPathWithoutFriends(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		b    c    d    e
		a              f
		S              D`)
	net.Send(5*second, "S", "D")
	settings := []string{"discovery=friends", "friends.interval=1h", "friends.max_tabu=0"}
	wantFound(t, net.Run(t, withFriends(net, nil), settings...), placesOf(net, "b e"))
	wantFound(t, net.Run(t, withFriends(net, nil), append(settings, "friends.trail_anchors=false")...), nil)
}

func TestCorrespondentsBecomeFriendsWithTheirPath(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		c    d    e    f    g
		b                   h
		a                   i
		S    x    y         D`) // x and y make plain GPF the worse path
	net.Flow(5*second, "S", "D", 20, second)
	anchors := placesOf(net, "c g")
	path := primed(net, func(name string, t *terminode) {
		if t.role().circle = new(circle); name == "S" {
			givePath(net, t, anchors)
		}
	})
	settings := []string{"discovery=friends", "friends.interval=1h", "friends.farthest=3"} // D is farther
	result := net.Run(t, path, settings...)
	for name, other := range map[string]string{"S": "D", "D": "S"} {
		f := result.Protocol(name).(primedNode).findFriend(net.ID(other))
		if f == nil || len(f.via) != 2 || (f.via[0] == anchors[0]) != (name == "S") {
			t.Errorf("%s knows %s as %+v", name, other, f)
		}
	}
	result = net.Run(t, path, append(settings, "friends.correspondents=false")...)
	if friends := result.Protocol("D").(primedNode).Friends(); len(friends) > 0 {
		t.Errorf("D has the friends %v", friends)
	}
}

func TestARequestFollowsTheAnchoredPathToAFriend(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		c    d    e    f    g
		b                   h
		a                   i
		S    x              F    y    D`)
	net.Send(5*second, "S", "D")
	friends := primed(net, func(name string, t *terminode) {
		if t.role().circle = new(circle); name == "S" {
			t.roles.circle.friends = []friend{{contact: contact{net.ID("F"), net.Position(0, "F")}, via: placesOf(net, "c g")}}
		}
	})
	result := net.Run(t, friends, "discovery=friends", "friends.interval=1h", "friends.trail_anchors=false")
	if p := result.Packets[0]; !p.Delivered() || strings.Contains(p.Modes, "perimeter") {
		t.Error(p)
	}
	wantFound(t, result, placesOf(net, "c g F"))
}

// Both friends answer every probe, but the way to one of them is a detour.
func TestAFriendIsJudgedByThePathToIt(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		               b    c    d    e
		               a              f
		near y    x    S              round`)
	net.Duration = 20 * second
	friends := withFriends(net, map[string]string{"S": "near round"})
	source := net.Run(t, friends, "discovery=friends", "friends.interval=2s", "friends.size=2", "friends.min_value=0").Protocol("S").(primedNode)
	near, round := *source.findFriend(net.ID("near")), *source.findFriend(net.ID("round"))
	for minValue, dropsRound := range map[float64]bool{0.25: false, 0.85: true} {
		if source.config.Friends.MinValue = minValue; source.disappoints(near) || source.disappoints(round) != dropsRound {
			t.Errorf("with min_value %g the friends are %+v", minValue, source.circle().friends)
		}
	}
}
