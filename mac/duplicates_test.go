package mac

import (
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
)

func TestTheDuplicateFilterKeepsRecentSendersOnly(t *testing.T) {
	var filter duplicateFilter
	for now := range kernel.NodeID(1000) { // a new sender each second
		from := func(sender kernel.NodeID) *Frame {
			return &Frame{Signal: phy.Signal{From: sender, End: kernel.Time(now) * kernel.Second}, sequence: 7}
		}
		if !filter.isNew(from(now)) || filter.isNew(from(max(0, now-5))) {
			t.Fatalf("at %d s the filter is %v", now, filter)
		}
	}
	if len(filter) > 2*forgetAfter {
		t.Errorf("it holds %d senders", len(filter))
	}
}
