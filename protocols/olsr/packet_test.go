package olsr

import (
	"strconv"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocoltest"
)

func TestRelayedMessagesSharePacketsAndAreSentOnce(t *testing.T) {
	const nodes = 30
	net := &protocoltest.Network{Duration: 60 * second}
	for i := range nodes {
		net.Add(strconv.Itoa(i), 200*float64(i), 0)
	}
	type message struct {
		originator protocols.NodeID
		seq        uint32
	}
	heard, packets := map[message]int{}, 0
	spy := protocols.Define("olsr", "", defaults(), func(s settings, world protocols.World) (protocols.Factory, error) {
		factory, err := prepare(s, world)
		return func(node protocols.Node) protocols.Protocol {
			if node.ID() != 15 {
				return factory(node)
			}
			return factory(tapped{node, func(p *packet) {
				packets += min(1, len(p.tcs))
				for _, c := range p.tcs {
					heard[message{c.originator, c.seq}]++
				}
			}})
		}, err
	})
	net.Run(t, spy)
	originators := map[protocols.NodeID]bool{}
	for m, count := range heard {
		if originators[m.originator] = true; count != 1 {
			t.Errorf("%+v was sent %d times", m, count)
		}
	}
	if len(originators) != nodes-2 || 2*packets > len(heard) {
		t.Errorf("%d messages of %d originators left in %d packets", len(heard), len(originators), packets)
	}
}

type tapped struct {
	protocols.Node
	tap func(*packet)
}

func (n tapped) Broadcast(p protocols.Packet) {
	n.tap(p.Header.(*packet))
	n.Node.Broadcast(p)
}

// wire is a node that only collects broadcasts.
type wire struct {
	protocols.Node
	frames []protocols.Packet
}

func (w *wire) Now() kernel.Time { return 0 }

func (w *wire) Broadcast(p protocols.Packet) { w.frames = append(w.frames, p) }

func TestALongMessageArrivesOnlyWithAllItsFragments(t *testing.T) {
	w := &wire{}
	sender, receiver := &router{node: w}, &router{node: w, id: 1, shared: &shared{}}
	for range 2 {
		sender.send(&hello{validity: second, bytes: 2 * maxPacketBytes})
	}
	if len(w.frames) != 6 || w.frames[0].Bytes() != protocols.MaxBytes || w.frames[2].HeaderBytes != packetHeaderBytes {
		t.Fatalf("the frames are %+v", w.frames)
	}
	for i, frame := range w.frames[1:] {
		receiver.Receive(frame, 0)
		if heard := receiver.links.find(0) != nil; heard != (i == 4) {
			t.Errorf("after frame %d, heard is %v", i+1, heard)
		}
	}
}

func TestAFullOutboxIsSplitBetweenMessages(t *testing.T) {
	w := &wire{}
	r := &router{node: w}
	for range 5 {
		r.outbox = append(r.outbox, tcCopy{bytes: 1000})
	}
	r.send(&hello{bytes: 500})
	got := ""
	for _, frame := range w.frames {
		got += frame.Label + ":" + strconv.Itoa(int(frame.HeaderBytes)) + " "
	}
	if got != "hello_tc:1504 tc:2004 tc:2004 " {
		t.Error(got)
	}
}
