package terminode

import (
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
