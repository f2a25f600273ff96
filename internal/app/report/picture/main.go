// Picture draws the manual's picture of Terminode routing: one packet's way through the four towns, by plain GPF and along anchors.
//
//	go run ./internal/app/report/picture docs/towns.svg
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/sim"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: picture FILE.svg")
		os.Exit(2)
	}
	if err := makePicture(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, "picture:", err)
		os.Exit(1)
	}
}

func makePicture(path string) error {
	config, plain, err := deliveredPaths("none")
	if err != nil {
		return err
	}
	_, anchored, err := deliveredPaths("map")
	if err != nil {
		return err
	}
	id, candidates := typicalDetour(plain, anchored)
	if candidates == 0 {
		return errors.New("no packet arrived both by a perimeter walk and along anchors")
	}
	fmt.Printf("flow %d, packet %d: %d hops against %d, the median of %d packets\n", id.flow, id.seq, len(plain[id]), len(anchored[id]), candidates)
	return draw(path, config, plain[id], anchored[id])
}

type packetID struct{ flow, seq int32 }

// deliveredPaths runs the towns, and returns the paths of the packets that arrived without leaving copies.
func deliveredPaths(discovery string) (sim.Config, map[packetID][]rows.Hop, error) {
	s, err := scenario.Load(builtin.Catalog(), "towns",
		scenario.Override{Key: "routing.terminode.discovery", Value: discovery}, scenario.Override{Key: "duration", Value: "700s"})
	if err != nil {
		return sim.Config{}, nil, err
	}
	config, _, err := s.Build(context.Background())
	if err != nil {
		return config, nil, err
	}
	paths, arrived := map[packetID][]rows.Hop{}, map[packetID]int{}
	config.Record.Hops = true
	config.Sink = func(batch *rows.Batch) error {
		for _, hop := range batch.Hops {
			id := packetID{hop.Flow, hop.Seq}
			paths[id] = append(paths[id], hop)
		}
		for _, p := range batch.Packets {
			if p.Fate == rows.Delivered {
				arrived[packetID{p.Flow, p.Seq}] = int(p.Hops)
			}
		}
		return nil
	}
	_, err = sim.Run(context.Background(), config)
	for id, hops := range paths {
		if arrived[id] != len(hops) {
			delete(paths, id)
		}
	}
	return config, paths, err
}

// typicalDetour looks at the packets that walked a perimeter for a third of their way in one run and followed
// anchors in the other. It returns the one that saved the median number of hops, not the most.
func typicalDetour(plain, anchored map[packetID][]rows.Hop) (median packetID, candidates int) {
	var ids []packetID
	for id, hops := range plain {
		walked := slices.DeleteFunc(slices.Clone(hops), func(h rows.Hop) bool { return h.Mode != "perimeter" })
		if 3*len(walked) >= len(hops) && len(anchorsOf(anchored[id])) > 0 {
			ids = append(ids, id)
		}
	}
	if len(ids) == 0 {
		return packetID{}, 0
	}
	saved := func(id packetID) int { return len(plain[id]) - len(anchored[id]) }
	slices.SortFunc(ids, func(a, b packetID) int {
		return cmp.Or(cmp.Compare(saved(a), saved(b)), cmp.Compare(a.flow, b.flow), cmp.Compare(a.seq, b.seq))
	})
	return ids[len(ids)/2], len(ids)
}
