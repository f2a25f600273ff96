package ledger

import (
	"fmt"
	"slices"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/kernel"
)

type step struct {
	change Change
	node   kernel.NodeID
	reason string
}

// follow posts a packet's story, a step a nanosecond from time 1. Each node logs in a partition of its own.
func follow(t *testing.T, story []step, epoch int, backwards bool) (fates []string) {
	l := New([]traffic.Flow{{Src: 0, Dst: 3}}, 4, kernel.Second, 0)
	keep := func(batch *rows.Batch) {
		for _, p := range batch.Packets {
			fates = append(fates, fmt.Sprintf("%s at node %d, %v", p.Fate, p.LastNode, p.Ended))
		}
	}
	logs := make([]Log, 4)
	logs[0].Sent = []Origination{{}}
	for i, s := range story {
		log, now := &logs[s.node], kernel.Time(i+1)
		if log.Notes = append(log.Notes, Note{At: now, Node: s.node, Change: s.change}); s.change == Dropped {
			log.Reasons = append(log.Reasons, s.reason)
		}
		if (i+1)%epoch != 0 && i != len(story)-1 {
			continue
		}
		if backwards {
			slices.Reverse(logs)
		}
		batch, err := l.Post(logs, now+1)
		if err != nil {
			t.Fatal(err)
		}
		keep(batch)
		logs = make([]Log, 4)
	}
	batch, _ := l.Close(100)
	keep(batch)
	return fates
}

func TestCopiesShareOneFateHoweverTheyAreLogged(t *testing.T) {
	flood := []step{{Received, 1, ""}, {Received, 2, ""}, {Released, 0, ""}}
	for want, story := range map[string][]step{
		// The ACK is lost, so the sender gives up on a packet that has arrived.
		"delivered at node 3, 2ns": {{Received, 3, ""}, {Delivered, 3, ""}, {Dropped, 0, "link"}},
		"delivered at node 3, 5ns": slices.Concat(flood, []step{{Received, 3, ""}, {Delivered, 3, ""}, {Received, 3, ""}, {Delivered, 3, ""}}),
		"second at node 1, 5ns":    slices.Concat(flood, []step{{Dropped, 2, "first"}, {Dropped, 1, "second"}}),
		"in_flight at node 2, 2ns": slices.Concat(flood, []step{{Dropped, 1, "first"}}),
		"unheard at node 0, 1ns":   {{Released, 0, ""}},
	} {
		for _, epoch := range []int{1, 2, 100} {
			for _, backwards := range []bool{false, true} {
				if got := follow(t, story, epoch, backwards); !slices.Equal(got, []string{want}) {
					t.Errorf("with %d steps an epoch the fates are %q, want %q", epoch, got, want)
				}
			}
		}
	}
}
