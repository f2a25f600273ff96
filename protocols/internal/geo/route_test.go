package geo_test

import (
	"testing"

	"github.com/terminode-sim/terminode/protocols/internal/geo"
	"github.com/terminode-sim/terminode/spatial"
)

// A neighbour that the MAC gave up on may be heard again while the packet is still here.
func TestARetryIsNoLoop(t *testing.T) {
	view := viewsOf([]spatial.Point{{}, {X: 200}}, "gabriel")[0]
	view.Steps = new(geo.Recent)
	route := geo.Route{To: 2, Place: spatial.Point{X: 400}, TTL: 9}
	for try := range 3 {
		if next, why := route.Next(&view, route.Place); next != 1 {
			t.Fatalf("try %d ended with %q", try, why)
		}
		route.TTL--
		route.Undo()
	}
	route.TTL -= 2 // there and back
	if _, why := route.Next(&view, route.Place); why != geo.Looped {
		t.Errorf("a loop ended with %q", why)
	}
}
