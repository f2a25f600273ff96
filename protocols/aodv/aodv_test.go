package aodv

import (
	"strconv"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/looptest"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
	"github.com/terminode-sim/terminode/protocoltest"
)

func TestConforms(t *testing.T) {
	protocoltest.Conform(t, Definition())
	protocoltest.Conform(t, Definition(), "hello_interval=1s", "gratuitous_reply=true", "flooding=psf", "psf.ring=density")
}

func TestTablesNeverHoldALoop(t *testing.T) {
	subject := looptest.Subject[settings]{
		Defaults: defaults(), Prepare: prepare,
		NextHop: func(p protocols.Protocol, dst protocols.NodeID, now kernel.Time) (protocols.NodeID, bool) {
			if r := p.(*router).routes.Get(dst); r != nil {
				return r.Next, r.Up && now < r.Expires
			}
			return 0, false
		},
	}
	variants := [][]string{
		nil,
		{"ttl_start=1", "gratuitous_reply=true"},
		{"hello_interval=1s", "link_layer_detection=false"},
		{"active_route_timeout=1s", "my_route_timeout=2s", "reverse_route_timeout=500ms"}, // so that entries are deleted
		{"flooding=psf", "hello_interval=2s"},
	}
	for seed := range 30 {
		subject.Check(t, uint64(seed), variants[seed%len(variants)]...)
	}
}

func TestAGivenHopLimitEndsTheSearch(t *testing.T) {
	net := new(protocoltest.Network)
	for i := range 60 {
		net.Add(strconv.Itoa(i), float64(200*i), 0)
	}
	net.Send(second, "0", "59")
	if p := net.Run(t, Definition()).Packets[0]; !p.Delivered() {
		t.Error(p)
	}
	if p := net.Run(t, Definition(), "net_diameter=30").Packets[0]; p.Delivered() {
		t.Error(p)
	}
}

// lone is node 0 with no network around it.
type lone struct {
	protocols.Node
	now    kernel.Time
	random kernel.Rand
	sent   int
	last   protocols.Packet
}

func (n *lone) ID() protocols.NodeID                             { return 0 }
func (n *lone) Now() kernel.Time                                 { return n.now }
func (n *lone) Rand() *kernel.Rand                               { return &n.random }
func (n *lone) Unicast(_ protocols.NodeID, p protocols.Packet)   { n.sent, n.last = n.sent+1, p }
func (n *lone) BroadcastAfter(_ kernel.Time, p protocols.Packet) { n.sent, n.last = n.sent+1, p }

func alone(t testing.TB) (*router, *lone) {
	factory, err := prepare(defaults(), protocols.World{Range: 250})
	if err != nil {
		t.Fatal(err)
	}
	node := new(lone)
	a := factory(node).(*router)
	a.Start()
	return a, node
}

func TestRelayingAllocatesNothing(t *testing.T) {
	a, node := alone(t)
	h := &request{origin: 1, dst: 2, ttl: 9}
	flood, data := protocols.Control("rreq", h, requestBytes), packet.NewData(0, 0, 2, 1, 64)
	const runs = 100
	allocations := testing.AllocsPerRun(runs, func() {
		h.id++
		h.originSeq = ondemand.Seq(h.id)
		a.Receive(flood, 3)
		a.Receive(flood, 4)
		a.Receive(data, 4)
	})
	if allocations > 0 || node.sent != 2*(runs+1) {
		t.Errorf("%v allocations, and %d packets relayed", allocations, node.sent)
	}
}

func BenchmarkDuplicateRequest(b *testing.B) {
	a, _ := alone(b)
	flood := protocols.Control("rreq", &request{origin: 1, dst: 2, id: 1, originSeq: 1, ttl: 9}, requestBytes)
	for b.Loop() {
		a.Receive(flood, 3)
	}
}
