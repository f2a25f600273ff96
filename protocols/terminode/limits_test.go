package terminode

import (
	"testing"

	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocoltest"
	"github.com/terminode-sim/terminode/spatial"
)

// A reply that named each of these towns would not fit in a frame.
func TestLocalMapFindsAPathThroughHundredsOfTowns(t *testing.T) {
	const towns = 300
	var centres []spatial.Point
	var highways [][2]int
	for i := range towns {
		centres = append(centres, spatial.Point{X: 400 * float64(i)})
		if i > 0 {
			highways = append(highways, [2]int{i - 1, i})
		}
	}
	net := roads(centres, highways...)
	net.Send(4*second, "t0", "t299")
	net.Duration = 20 * second
	paths := found(run(t, net, "discovery=local-map"))
	if len(paths) != 1 || len(paths[0]) != 200 {
		t.Errorf("found %d paths; want one, of 200 anchors", len(paths))
	}
}

type hugeMessage struct{}

func (hugeMessage) describe() (string, int)    { return "huge", protocols.MaxBytes }
func (hugeMessage) arrive(*terminode, *header) {}

func TestAControlPacketThatOutgrowsTheFrameIsDropped(t *testing.T) {
	net := protocoltest.Draw(100, 100, "S-D")
	net.Send(5*second, "S", "D")
	result := net.Run(t, primed(net, func(name string, node *terminode) {
		if name == "S" {
			node.send(node.newHeader(net.ID("D"), net.Position(0, "D")), hugeMessage{})
		}
	}))
	wantPath(t, result.Packets[0], "S D")
}
