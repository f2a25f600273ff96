package terminode

import (
	"math"
	"slices"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocoltest"
	"github.com/terminode-sim/terminode/spatial"
)

func lineOf(coordinates ...float64) (l line) {
	for i := 0; i < len(coordinates); i += 2 {
		l = append(l, spatial.Point{X: coordinates[i], Y: coordinates[i+1]})
	}
	return l
}

func TestLinesLoseAnchors(t *testing.T) {
	// Into a pocket, back along its wall, and round the outside.
	trail := lineOf(0, 0, 5, 0.1, 10, 0, 10, 4, 3, 4, 3, 6, 12, 6, 16, 0)
	for name, c := range map[string][2]line{
		"fitted":  {trail.fitted(0.5), lineOf(0, 0, 10, 0, 10, 4, 3, 4, 3, 6, 12, 6, 16, 0)},
		"thinned": {trail.thinned(5), lineOf(0, 0, 10, 0, 10, 4, 3, 4, 3, 6, 12, 6, 16, 0)},
		"taut":    {trail.taut(-1), lineOf(0, 0, 3, 6, 12, 6, 16, 0)},
	} {
		if !slices.Equal(c[0], c[1]) {
			t.Errorf("%s: %v, want %v", name, c[0], c[1])
		}
	}
}

func TestOnlyIndependentPathsAreUsedTogether(t *testing.T) {
	net := open(1700)
	net.Flow(5*second, "S", "D", 1, second)
	paths := primed(net, func(name string, t *terminode) {
		if name == "S" {
			r := t.useRoutes(contact{net.ID("D"), net.Position(0, "D")})
			r.nextSearch = kernel.Never
			for i, anchor := range lineOf(0, 1600, 100, 1500, 1600, 0) {
				t.addPath(r, byFriends, course{anchors: line{anchor}, guided: true}, int32(4+i))
			}
		}
	})
	var selected line
	for _, p := range net.Run(t, paths, "max_paths=2").Paths {
		if p.Event == "selected" {
			selected = append(selected, p.Anchors...)
		}
	}
	if !slices.Equal(selected, lineOf(0, 1600, 1600, 0)) {
		t.Errorf("selected %v", selected)
	}
}

func TestLoadIsSplitByValue(t *testing.T) {
	r := routes{paths: []*path{{inUse: true}, {inUse: true}, {}}}
	for i, hops := range []float64{10, 20, 5} {
		r.paths[i].expect(hops)
	}
	counts := make([]int, 3)
	for range 100 {
		counts[slices.Index(r.paths, r.split())]++
	}
	if !slices.Equal(counts, []int{80, 20, 0}) {
		t.Errorf("the paths got %v", counts)
	}
}

func TestReportsMeasureLossEvenIfSomeAreLost(t *testing.T) {
	var m measures
	m.expect(5)
	for _, sent := range []int32{10, 20, 60, 70, 120} {
		m.learn(report{sent: sent, received: sent / 2, hops: int64(sent / 2 * 8), delay: kernel.Time(sent/2) * second / 10})
	}
	if math.Abs(m.delivery()-0.5) > 0.01 || m.hops != 8 || math.Abs(m.delay-0.1) > 1e-9 {
		t.Errorf("%+v", m)
	}
}

func TestIdlePathsAreDeleted(t *testing.T) {
	net := fourTowns()
	net.Send(5*second, "t0", "t3")
	net.Duration = 12 * second
	result := run(t, net, "paths.lifetime=3s")
	if last := result.Paths[len(result.Paths)-1]; last.Event != "deleted" || last.At < 8*second {
		t.Errorf("the last change was %+v", last)
	}
}

func TestAPathThatStopsDeliveringIsGivenUp(t *testing.T) {
	net := protocoltest.Draw(40, 200, `
		u    v    w    x    y
		m                   n
		k                   l
		S    a    b    c    D`)
	net.Flow(5*second, "S", "D", 40, second)
	net.SwitchOff(5*second+second/2, "w")
	path := primed(net, func(name string, t *terminode) {
		if name == "S" {
			r := t.useRoutes(contact{net.ID("D"), net.Position(0, "D")})
			r.nextSearch = kernel.Never
			r.paths[0].expect(16)
			t.addPath(r, byFriends, course{anchors: placesOf(net, "u y"), guided: true}, 10)
		}
	})
	result := net.Run(t, path, "ttl=11", "paths.simplify=false")
	if !result.Packets[0].Delivered() || result.Packets[1].Delivered() {
		t.Errorf("the path did not break: %v", result.Packets[:2])
	}
	wantPath(t, result.Packets[20], "S a b c D")
}
