package psf_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols/lpar"
	"github.com/terminode-sim/terminode/protocoltest"
)

const second, asPublished = kernel.Second, "routing.as_published=true"

// floods names the nodes that rebroadcast each of the source's requests.
func floods(result *protocoltest.Result) []string {
	var senders [][]string
	for _, request := range result.Transmissions("rreq") {
		if request.From == "S" {
			senders = append(senders, nil)
		} else {
			senders[len(senders)-1] = append(senders[len(senders)-1], request.From)
		}
	}
	var all []string
	for _, names := range senders {
		slices.Sort(names)
		all = append(all, strings.Join(names, " "))
	}
	return all
}

// The rings lie 150 to 300, 450 to 600 and 750 to 900 m from S. Capitals stand in them.
func TestTheFixedRingGrowsWithEachHop(t *testing.T) {
	net := protocoltest.Draw(25, 100, `
		          n
		A---------S---i-------B-o--p----C-----q-----E-----dst`)
	net.Range = 377
	net.Send(second, "S", "dst")
	result := net.Run(t, lpar.PSFDefinition(), asPublished)
	if got := floods(result); !slices.Equal(got, []string{"A B C E"}) {
		t.Errorf("rebroadcasts: %q", got)
	}
	if p := result.Packets[0]; p.Path != "S B C E dst" {
		t.Errorf("the destination, which is in no ring, must answer: %v", p)
	}
	if got := result.Senders("beacon"); got != "" {
		t.Errorf("%s sent beacons", got)
	}
	if got := floods(net.Run(t, lpar.PSFDefinition(), "psf.step=350m", "psf.width=25m")); got[0] != "o q" {
		t.Errorf("with rings from 325 to 350 and 675 to 700 m: %q", got)
	}
}

// star has neighbours 40, 100, 160, 200, 200 and 240 m from S, at a mean of 157 m. The nodes x, y
// and z hear e first, from 150, 200 and 240 m; e's five neighbours are at a mean of 183 m.
func star() *protocoltest.Network {
	net := protocoltest.Draw(10, 40, `
		                        n



		                        m
		f-------------w---------S---------------e--------------x----y---z




		                        s`)
	net.Add("D", 2000, 0)
	net.Send(10*second, "S", "D")
	return net
}

func TestExactlyTheNodesInTheRingRebroadcast(t *testing.T) {
	for name, c := range map[string]struct{ settings, want []string }{
		// The rings are 118 to 180, 78 to 203, 39 to 227 and 0 to 250 m, at every hop.
		"source": {[]string{"psf.ring=source"}, []string{"e x", "e n s w x y", "e m n s w x y", "e f m n s w x y z"}},
		// S's ring is 89 to 197 m, and e's own is 102 to 213 m.
		"density": {[]string{"psf.ring=density", "psf.max_neighbours=1"}, []string{"e w x y"}},
		// Four of S's six neighbours must be in its ring, which widens to 73 to 206 m.
		"density, threshold": {[]string{"psf.ring=density", "psf.max_neighbours=1", "psf.min_share=0.7"}, []string{"e n s w x y"}},
		// Six neighbours are few against 100: S's ring is 16 to 241 m, and e's 17 to 244 m.
		"density, sparse": {[]string{"psf.ring=density"}, []string{"e f m n s w x y z"}},
		// S widens once to take in n and s. Nothing lies north of e, which opens its ring fully.
		"directional": {[]string{"psf.ring=directional", "psf.max_neighbours=1"}, []string{"e n s w x y z"}},
		// Evenly spread neighbours would be at a mean of 152 m in this area, so the first ring is 114 to 177 m.
		"source, by area": {[]string{"psf.ring=source", "psf.mean_distance=area"}, []string{"e x"}},
		// The distances have a standard deviation of 74 m around S and of 37 m around e, whose ring is 146 to 220 m.
		"deviation": {[]string{"psf.ring=deviation"}, []string{"e n s w x y"}},
		// The second ring would begin 450 m from S.
		"fixed, then plain": {[]string{"psf.fallback_after=2"}, []string{"e f n s", "e f n s", "e f m n s w x y z"}},
	} {
		got := floods(star().Run(t, lpar.PSFDefinition(), append(c.settings, asPublished)...))
		if len(got) < len(c.want) || !slices.Equal(got[:len(c.want)], c.want) {
			t.Errorf("%s: rebroadcasts %q, want %q", name, got, c.want)
		}
	}
}

// The only way to D bends back toward S at the node "back", which is in every ring.
func TestEachHopMovesAwayFromTheSource(t *testing.T) {
	net := protocoltest.Draw(20, 100, `
		D-------back
		                  c

		                  b
		S---------a`)
	net.Send(10*second, "S", "D")
	result := net.Run(t, lpar.PSFDefinition(), "psf.ring=density", "psf.max_neighbours=1000", asPublished)
	if got := floods(result); got[0] != "a b c" || result.Packets[0].Delivered() {
		t.Errorf("rebroadcasts %q, and %v", got, result.Packets[0])
	}
}

func TestTheFixedRingFollowsTheRange(t *testing.T) {
	for _, reach := range []float64{50, 250, 1000} {
		net := protocoltest.Draw(reach/10, 0, "S-i----a-------b-------c-------D")
		net.Range = reach
		net.Send(second, "S", "D")
		if got := floods(net.Run(t, lpar.PSFDefinition())); !slices.Equal(got, []string{"a b c"}) {
			t.Errorf("at a range of %v m, rebroadcasts: %q", reach, got)
		}
	}
}

// S's neighbours are at a mean of 150 m, which gives a second ring of 75 to 200 m. Their own means are 154 m
// (a also hears c) and 154 m, which gives 77 to 202 m. Along a line, evenly spread neighbours are at about 122 m.
func TestTheMeanDistanceComesFromTheAreaTheNeighboursOrTheirMeans(t *testing.T) {
	for method, c := range map[string]struct {
		second      string
		beaconBytes int
	}{"area": {"a", 0}, "neighbours": {"a", 68}, "two-hop": {"", 72}} {
		net := new(protocoltest.Network)
		net.Add("S", 0, 0)
		net.Add("a", 76, 0)
		net.Add("b", 224, 0)
		net.Add("c", 314, 0)
		net.Add("D", 2000, 0)
		net.Send(15*second, "S", "D")
		result := net.Run(t, lpar.PSFDefinition(), "psf.ring=source", "psf.mean_distance="+method)
		bytes := 0
		for _, beacon := range result.Transmissions("beacon") {
			bytes = beacon.Bytes
		}
		if got := floods(result); got[1] != c.second || bytes != c.beaconBytes {
			t.Errorf("%s: rebroadcasts %q, and beacons of %d bytes", method, got, bytes)
		}
	}
}
