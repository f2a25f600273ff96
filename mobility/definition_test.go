package mobility

import (
	"strings"
	"testing"
)

func TestAnIncompleteMovementIsRefused(t *testing.T) {
	track := randomWaypoint(1, 2, field, pacing{}).Track
	for want, movement := range map[string]Movement{
		"Movement.Nodes":      {Track: track},
		"Movement.Track":      {Nodes: 2},
		"3 names for 2 nodes": {Nodes: 2, Track: track, Names: []string{"a", "b", "c"}},
	} {
		model := Define("mine", "", struct{}{}, func(struct{}, Setup) (Movement, error) { return movement, nil })
		if _, err := model.Build(model.NewSettings(), Setup{Nodes: 2}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
