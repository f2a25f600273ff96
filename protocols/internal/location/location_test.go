package location_test

import (
	"strconv"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/gpsr"
	"github.com/terminode-sim/terminode/protocols/internal/location"
	"github.com/terminode-sim/terminode/protocols/terminode"
	"github.com/terminode-sim/terminode/protocoltest"
)

const second = kernel.Second

func forEachHost(t *testing.T, test func(*testing.T, protocols.Definition)) {
	for _, host := range []protocols.Definition{gpsr.Definition(), terminode.Definition()} {
		t.Run(host.Name(), func(t *testing.T) { test(t, host) })
	}
}

func town() *protocoltest.Network {
	net := protocoltest.Random(3, 100, 1500, 900)
	net.Location = protocols.Location{Service: "vhr", Lifetime: 5 * second}
	net.Add("S", 50, 450)
	net.Add("D", 1450, 450)
	return net
}

func TestEveryHomeAnswers(t *testing.T) {
	forEachHost(t, func(t *testing.T, host protocols.Definition) {
		net := town()
		for node := range 50 {
			net.Send(25*second, strconv.Itoa(node), strconv.Itoa(node+50))
		}
		result := net.Run(t, host)
		if result.Fates["delivered"] != 50 {
			t.Errorf("fates %v", result.Fates)
		}
		for _, kind := range []string{"location_update", "location_query", "location_reply"} {
			if len(result.Transmissions(kind)) == 0 {
				t.Errorf("no %s was sent", kind)
			}
		}
	})
}

func TestATalkingPairTracksWithoutAskingAgain(t *testing.T) {
	forEachHost(t, func(t *testing.T, host protocols.Definition) {
		net := town()
		net.Flow(25*second, "S", "D", 40, second)
		net.Move(25*second, "D", 700, 100, 20)
		result := net.Run(t, host)
		queries := result.Transmissions("location_query")
		if last := queries[len(queries)-1]; last.At > 26*second || result.Fates["delivered"] != 40 {
			t.Errorf("fates %v, and the last query was at %v", result.Fates, last.At)
		}
	})
}

func TestANodeThatNeverRegisteredIsNotFound(t *testing.T) {
	forEachHost(t, func(t *testing.T, host protocols.Definition) {
		net := town()
		net.SwitchOff(0, "D")
		net.Send(10*second, "S", "D")
		net.Duration = 25 * second
		if p := net.Run(t, host).Packets[0]; p.Fate != string(location.Unlocated) {
			t.Error(p)
		}
	})
}

func TestPositionErrorLosesPacketsThatTLRSaves(t *testing.T) {
	net := town()
	net.Location = protocols.Location{Error: 450}
	net.Flow(5*second, "S", "0", 100, second/20)
	with := net.Run(t, terminode.Definition(), "discovery=none").Fates["delivered"]
	without := net.Run(t, terminode.Definition(), "discovery=none", "tlr=false").Fates["delivered"]
	if without >= with || without == 0 {
		t.Errorf("%d delivered with TLR, and %d without", with, without)
	}
}
