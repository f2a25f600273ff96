package psf

import (
	"math"
	"testing"

	"github.com/terminode-sim/terminode/spatial"
)

func TestTheMeanDistanceOfEvenlySpreadNeighbours(t *testing.T) {
	for area, want := range map[spatial.Point]float64{
		{X: 1e6, Y: 1e6}: 2.0 / 3 * 300, // a disc
		{X: 1e6}:         300.0 / 2,     // a line
		{X: 100, Y: 100}: 52.14,         // a square that lies within range
	} {
		if got := evenMean(area, 300); math.Abs(got-want) > 0.5 {
			t.Errorf("in %v: %v m, want %v", area, got, want)
		}
	}
}
