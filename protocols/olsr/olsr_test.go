package olsr

import (
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocoltest"
)

const second = kernel.Second

// altered is OLSR in which some nodes have other settings, or miss some packets.
type altered struct {
	settings func(id protocols.NodeID, s *settings)
	misses   func(from, to protocols.NodeID, now kernel.Time) bool
}

type hardOfHearing struct {
	*router
	altered
}

func (h hardOfHearing) Receive(p protocols.Packet, from protocols.NodeID) {
	if h.misses != nil && h.misses(from, h.id, h.node.Now()) {
		h.node.Drop(p, "missed")
	} else {
		h.router.Receive(p, from)
	}
}

func (a altered) definition() protocols.Definition {
	return protocols.Define("olsr", "", defaults(), func(s settings, world protocols.World) (protocols.Factory, error) {
		return func(node protocols.Node) protocols.Protocol {
			own := s
			if a.settings != nil {
				a.settings(node.ID(), &own)
			}
			factory, _ := prepare(own, world)
			return hardOfHearing{factory(node).(*router), a}
		}, nil
	})
}

func paths(result *protocoltest.Result) string {
	var all []string
	for _, p := range result.Packets {
		if p.Delivered() {
			all = append(all, p.Path)
		} else {
			all = append(all, p.Fate)
		}
	}
	return strings.Join(all, ", ")
}

// detour has a short way from S to D through a, and a long one through b, c and d.
func detour() *protocoltest.Network {
	return protocoltest.Draw(50, 100, `
		S---a---D
		|       |
		b       d
		    c`)
}

func TestConforms(t *testing.T) {
	protocoltest.Conform(t, Definition(), "hello_interval=500ms", "tc_interval=1s", "hysteresis.enabled=true",
		"link_layer_detection=true", "triggered_tc=true", "mpr_coverage=2", "tc_redundancy=1")
}

func TestEveryRouteOfAStillNetworkIsAShortestOne(t *testing.T) {
	for seed, setting := range []string{"jitter=0.25", "jitter=0", "mpr_coverage=2", "tc_redundancy=2", "hysteresis.enabled=true"} {
		net := protocoltest.Random(uint64(seed), 45, 1500, 600)
		for i, src := range net.Names() {
			for j, dst := range net.Names() {
				if i != j {
					net.Send(30*second+kernel.Time(45*j+i)*5*kernel.Millisecond, src, dst)
				}
			}
		}
		longest := 0
		for _, p := range net.Run(t, Definition(), setting).Packets {
			if p.ShortestHops > 0 && (!p.Delivered() || p.Hops != p.ShortestHops) || p.ShortestHops < 0 && p.Fate != "no_route" {
				t.Fatalf("%s: %v, but the shortest path has %d hops", setting, p, p.ShortestHops)
			}
			longest = max(longest, p.ShortestHops)
		}
		if longest < 6 {
			t.Errorf("%s: the longest route has only %d hops", setting, longest)
		}
	}
}

func TestMessagesHaveTheSizesAndIntervalsOfTheRFC(t *testing.T) {
	net := protocoltest.Draw(50, 200, `a---b---c`)
	net.Duration = 100 * second
	result := net.Run(t, Definition())
	const framing = 28 + protocols.IPAndUDPBytes + 4
	wantBytes := map[string]int{"a hello": 16 + 4 + 4, "c hello": 16 + 4 + 4, "b hello": 16 + 4 + 8, "b tc": 16 + 8}
	interval := map[string]kernel.Time{"hello": 2 * second, "tc": 5 * second}
	last := map[string]kernel.Time{}
	for _, sent := range result.Control {
		stream := sent.From + " " + sent.Kind
		gap := sent.At - last[stream]
		last[stream] = sent.At
		if sent.At < 20*second {
			continue
		}
		if sent.Bytes != framing+wantBytes[stream] || gap > interval[sent.Kind] || gap < interval[sent.Kind]-second/2 {
			t.Errorf("%+v came %v after the one before", sent, gap)
		}
	}
	if len(last) != len(wantBytes) {
		t.Errorf("the nodes sent %v", last)
	}
}

func TestAOneWayLinkIsNotUsed(t *testing.T) {
	for _, since := range []kernel.Time{0, 20 * second} {
		net := detour()
		net.Send(50*second, "S", "D")
		net.Send(51*second, "D", "S")
		oneWay := altered{misses: func(from, to protocols.NodeID, now kernel.Time) bool {
			return from == net.ID("a") && to == net.ID("D") && now >= since
		}}
		if got := paths(net.Run(t, oneWay.definition())); got != "S b c d D, D d c b S" {
			t.Errorf("one-way since %v: %s", since, got)
		}
	}
}

func TestARelayThatGoesOffIsAvoidedAndUsedAgain(t *testing.T) {
	net := detour()
	net.SwitchOff(30*second, "a")
	net.SwitchOn(100*second, "a")
	for _, at := range []kernel.Time{29, 31, 50, 110} {
		net.Send(at*second, "S", "D")
	}
	if got := paths(net.Run(t, Definition())); got != "S a D, link_failed, S b c d D, S a D" {
		t.Error(got)
	}
}

func TestLinkLayerDetectionSavesThePacket(t *testing.T) {
	net := protocoltest.Draw(50, 100, `
		    a
		S       D
		    b`)
	net.SwitchOff(30*second, "a")
	net.Flow(29*second, "S", "D", 2, 2*second)
	if got := paths(net.Run(t, Definition(), "link_layer_detection=true")); got != "S a D, S b D" {
		t.Error(got)
	}
}

func TestAnUnwillingNodeRelaysNothingButIsReached(t *testing.T) {
	net := detour()
	net.Send(30*second, "S", "D")
	net.Send(31*second, "c", "a")
	unwilling := altered{settings: func(id protocols.NodeID, s *settings) {
		if id == net.ID("a") {
			s.Willingness = willNever
		}
	}}
	result := net.Run(t, unwilling.definition(), "tc_redundancy=2")
	if got := paths(result); got != "S b c d D, c b S a" || slices.Contains(strings.Fields(result.Senders("tc")), "a") {
		t.Errorf("%s; TCs came from %s", got, result.Senders("tc"))
	}
}

func TestHysteresisShunsALinkThatComesAndGoes(t *testing.T) {
	net := detour()
	net.Flow(40*second, "S", "D", 40, second)
	flaky := altered{misses: func(from, to protocols.NodeID, now kernel.Time) bool {
		return (from == net.ID("a") || to == net.ID("a")) && now%(5*second) > second
	}}
	without, with := net.Run(t, flaky.definition()), net.Run(t, flaky.definition(), "hysteresis.enabled=true")
	if without.Fates["missed"] == 0 || with.Fates["delivered"] != 40 {
		t.Errorf("without hysteresis %v, and with it %v", without.Fates, with.Fates)
	}
}

func TestHysteresisDropsASilentLinkBeforeItExpires(t *testing.T) {
	net := protocoltest.Draw(50, 200, `a---b`)
	net.SwitchOff(30*second, "b")
	net.Send(34*second+1, "a", "b")
	for setting, want := range map[string]string{"hysteresis.enabled=false": "link_failed", "hysteresis.enabled=true": "no_route"} {
		if got := paths(net.Run(t, Definition(), setting)); got != want {
			t.Errorf("%s: %s", setting, got)
		}
	}
}

func TestAFormerRelaySendsEmptyTCsForTheHoldTime(t *testing.T) {
	net := protocoltest.Draw(50, 200, `a---b---c`)
	net.Duration = 100 * second
	net.Jump(30*second, "c", 100, 0)
	const empty = 28 + protocols.IPAndUDPBytes + 4 + 16
	sent := net.Run(t, Definition()).Transmissions("tc")
	first := slices.IndexFunc(sent, func(tc protocoltest.Transmission) bool { return tc.Bytes == empty })
	if first < 1 || len(sent)-first < 2 || sent[len(sent)-1].At > sent[first-1].At+15*second {
		t.Errorf("the TCs were %+v", sent)
	}
}

func TestABrokenLinkTriggersATC(t *testing.T) {
	net := protocoltest.Draw(50, 200, `a---b---c---d---e`)
	net.SwitchOff(130*second, "e")
	net.Send(140*second, "a", "e")
	for setting, knownAtSource := range map[string]bool{"triggered_tc=false": false, "triggered_tc=true": true} {
		if p := net.Run(t, Definition(), "tc_interval=60s", setting).Packets[0]; p.Fate != "no_route" || (p.LastNode == "a") != knownAtSource {
			t.Errorf("%s: %v", setting, p)
		}
	}
}

func TestSettingsThatCannotWorkAreRefused(t *testing.T) {
	for key, spoil := range map[string]func(*settings){
		"neighbour_hold_time": func(s *settings) { s.NeighbourHoldTime = second },
		"topology_hold_time":  func(s *settings) { s.TopologyHoldTime = second },
		"hysteresis.low":      func(s *settings) { s.Hysteresis.Low = 0.9 },
	} {
		s := defaults()
		spoil(&s)
		if _, err := prepare(s, protocols.World{Nodes: 2, Range: 250}); err == nil || !strings.HasPrefix(err.Error(), key) {
			t.Errorf("%s: %v", key, err)
		}
	}
}
