package lgf

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocoltest"
)

const second = kernel.Second

// tableAt runs the network until a time, and prints a node's table as the paper does.
// The nodes must be named by their ids.
func tableAt(t *testing.T, net *protocoltest.Network, end kernel.Time, name string) string {
	t.Helper()
	net.Duration = end
	var rows []string
	for _, e := range net.Run(t, Definition(), "scope=2").Protocol(name).(*router).table {
		metric, place := fmt.Sprint(e.metric), e.placeAt(end)
		if !e.usable(end) {
			metric = "inf"
		}
		rows = append(rows, fmt.Sprintf("%d %d %s %.0f %.0f", e.id, e.next, metric, place.X, place.Y))
	}
	return strings.Join(rows, "\n")
}

// expectTable compares with rows of destination, next hop, metric, x and y.
// Next hops of equal cost stand as "2|3".
func expectTable(t *testing.T, title, got string, want ...string) {
	t.Helper()
	matches := func(gotRow, wantRow string) bool {
		return slices.EqualFunc(strings.Fields(gotRow), strings.Fields(wantRow), func(cell, choices string) bool {
			return slices.Contains(strings.Split(choices, "|"), cell)
		})
	}
	if !slices.EqualFunc(strings.Split(got, "\n"), want, matches) {
		t.Errorf("%s is\n%s\nwant\n%s", title, got, strings.Join(want, "\n"))
	}
}

// lattice returns the first nodes of figure 1. The paper gives no place for 7 and 8.
//
//	  5---6   (3)
//	 / \ / \
//	2---3---4---8
//	 \ / \ / \ /
//	  0---1---7
func lattice(nodes int, seed uint64) *protocoltest.Network {
	places := [][2]float64{{300, 2}, {450, 2}, {225, 132}, {375, 132}, {525, 132}, {300, 262}, {450, 262}, {600, 2}, {675, 132}}
	net := &protocoltest.Network{Seed: seed}
	for id, place := range places[:nodes] {
		net.Add(fmt.Sprint(id), place[0], place[1])
	}
	return net
}

func TestTables1And2FollowAMovingNode(t *testing.T) {
	for seed := range uint64(10) {
		net := lattice(9, seed)
		net.Move(30*second, "3", 600, 262, 15)
		expectTable(t, "table 1", tableAt(t, net, 30*second, "5"),
			"0 2|3 2 300 2",
			"1 3   2 450 2",
			"2 2   1 225 132",
			"3 3   1 375 132",
			"4 3|6 2 525 132",
			"5 5   0 300 262",
			"6 6   1 450 262")
		expectTable(t, "table 2", tableAt(t, net, 90*second, "5"),
			"0 2 2 300 2",
			"2 2 1 225 132",
			"3 6 2 600 262",
			"4 6 2 525 132",
			"5 5 0 300 262",
			"6 6 1 450 262")
	}
}

func TestTables3To5FollowABrokenLink(t *testing.T) {
	asPrinted := 0
	for seed := range uint64(10) {
		net := lattice(4, seed)
		before := tableAt(t, net, 30*second, "1")
		expectTable(t, "table 3", before, "0 0 1 300 2", "1 1 0 450 2", "2 0|3 2 225 132", "3 3 1 375 132")
		if !strings.Contains(before, "2 3 2") {
			continue // node 2 is reached through node 0, at equal cost
		}
		asPrinted++
		net.Jump(30*second, "3", 375, 900)
		net.Send(30*second, "1", "3")
		expectTable(t, "table 4", tableAt(t, net, 30*second+5*kernel.Millisecond, "1"),
			"0 0 1 300 2", "1 1 0 450 2", "2 3 inf 225 132", "3 3 inf 375 132")
		expectTable(t, "table 5", tableAt(t, net, 70*second, "1"), "0 0 1 300 2", "1 1 0 450 2", "2 0 2 225 132")
	}
	if asPrinted == 0 {
		t.Error("no seed gave table 3 as printed")
	}
}

func TestFigure5RollsBackFromADeadEnd(t *testing.T) {
	net := protocoltest.Draw(50, 150, `
		           2         D
		S---0---1
		           3`)
	net.Send(30*second, "S", "D")
	for _, carry := range []string{"carry_dead_ends=true", "carry_dead_ends=false"} {
		p := net.Run(t, Definition(), "scope=2", carry).Packets[0]
		if p.Path != "S 0 1 0 S" || p.Modes != "landmark landmark rollback rollback" || p.Fate != "dead_end" {
			t.Errorf("with %s: %v", carry, p)
		}
	}
}

// At node 4 the landmark nearest D is node 1, by way of node 3, which would close the loop.
func TestFigure6AvoidsALoop(t *testing.T) {
	net := protocoltest.Draw(20, 150, `
		               D



		                 2
		S---------1             4
		                 3              6---------7`)
	net.Send(30*second, "S", "D")
	asPrinted := 0
	for seed := range uint64(10) {
		net.Seed = seed
		switch p := net.Run(t, Definition(), "scope=2").Packets[0]; {
		case strings.HasPrefix(p.Path, "S 1 2 4 6 4"):
			asPrinted++
		case !strings.HasPrefix(p.Path, "S 1 3 4 6 4"): // node 1 may reach its landmark 4 through node 3, at equal cost
			t.Errorf("seed %d: %v", seed, p)
		}
	}
	if asPrinted == 0 {
		t.Error("no seed gave the path as printed")
	}
}
