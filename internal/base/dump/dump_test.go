package dump

import (
	"fmt"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
)

var cars = Names(func(node kernel.NodeID) string { return fmt.Sprint("car", int(node)) })

type header struct {
	path    []kernel.NodeID
	until   kernel.Time
	x       float64
	hops    uint8 //nolint:unused // it is read by reflection
	urgent  bool
	earlier *header
}

func TestPointersAreFollowedAndNodesNamed(t *testing.T) {
	h := &header{path: []kernel.NodeID{4, 2}, until: kernel.Second, x: 5200000.123, earlier: &header{urgent: true, x: 0.012345}}
	want := fmt.Sprintf("{path:[car4 car2] until:%v x:5200000.12 hops:0 earlier:{until:%v x:0.01235 hops:0 urgent:true}}", kernel.Second, kernel.Time(0))
	if got := cars.Value(h); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	got := cars.Sprintf("%d %.1f %q %v %v %v", []any{kernel.NodeID(3), 0.25, "a", kernel.Second, []int{1}, nil})
	if want := fmt.Sprintf(`car3 0.2 "a" %v [1] <nil>`, kernel.Second); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCyclesAndLongListsAreCutShort(t *testing.T) {
	cycle := &header{}
	cycle.earlier = cycle
	for _, value := range []any{cycle, make([]int, 1e5)} {
		if got := cars.Value(value); len(got) > maxBytes+100 || !strings.Contains(got, "...") {
			t.Errorf("%d bytes: %.200s", len(got), got)
		}
	}
}
