// Package protocoltest tests a routing protocol: a drawn network goes in, and
// the packets' paths come out.
//
//	net := protocoltest.Draw(50, 100, `
//		S---a---b
//		        |
//		        D`)
//	net.Send(5*kernel.Second, "S", "D")
//	result := net.Run(t, myprotocol.Definition(), "hello_interval=2s")
//	if got := result.Packets[0].Path; got != "S a b D" {
//		t.Errorf("the packet went %s", got)
//	}
//
// Conform runs the checks that every protocol must pass.
//
// A call that names an unknown node, or is otherwise a mistake in the test, panics.
package protocoltest

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/spatial"
)

// Network is named nodes, their movement and their traffic. The zero value
// has no nodes. A network can be run any number of times.
type Network struct {
	// Duration is the length of a run; 0 means until 5 s after the last packet is sent.
	Duration kernel.Time
	// Seed fixes the random streams of the protocol and the MAC.
	Seed uint64
	// Range is the radio's range in metres; 0 means 250.
	Range float64
	// DCF selects 802.11, with its collisions, in place of the ideal MAC.
	DCF bool
	// Bytes is the payload of every data packet; 0 means 64.
	Bytes int
	// Location is the location service; an empty Service means "oracle".
	Location protocols.Location
	// Towns is the map that the protocol is given.
	Towns spatial.TownMap

	names  []string
	tracks []track
	// changed holds the time of the last change to each track.
	changed []kernel.Time
	flows   []traffic.Flow
}

var drawnName = regexp.MustCompile(`[\pL\pN_]+`)

// Draw makes a network from a picture whose columns and rows are the given
// number of metres apart. A run of letters and digits is a node, which stands at
// its first character. Other characters are decoration: links come from
// distance alone. Tabs that begin a line are ignored. The first column is at
// x = 0, the lowest node at y = 0, and nodes are numbered in reading order.
func Draw(column, row float64, picture string) *Network {
	lines := strings.Split(picture, "\n")
	for len(lines) > 0 && !drawnName.MatchString(lines[len(lines)-1]) {
		lines = lines[:len(lines)-1]
	}
	n := &Network{}
	for i, line := range lines {
		line = strings.TrimLeft(line, "\t")
		for _, at := range drawnName.FindAllStringIndex(line, -1) {
			before, name := line[:at[0]], line[at[0]:at[1]]
			if strings.Contains(before, "\t") {
				misuse("a tab hides the column of node %q; use spaces", name)
			}
			n.Add(name, column*float64(utf8.RuneCountInString(before)), row*float64(len(lines)-1-i))
		}
	}
	return n
}

// Random scatters nodes named "0", "1", … evenly over an area. The seed also becomes the network's.
func Random(seed uint64, nodes int, width, height float64) *Network {
	n := &Network{Seed: seed}
	for node := range nodes {
		random := kernel.NewRand(seed, kernel.NodeID(node), "place")
		n.Add(strconv.Itoa(node), random.Uniform(0, width), random.Uniform(0, height))
	}
	return n
}

// Add places a further node.
func (n *Network) Add(name string, x, y float64) {
	if slices.Contains(n.names, name) {
		misuse("there are two nodes named %q", name)
	}
	n.names = append(n.names, name)
	n.changed = append(n.changed, 0)
	n.tracks = append(n.tracks, track{{From: spatial.Point{X: x, Y: y}}})
}

// Names returns the nodes' names, in the order of their ids.
func (n *Network) Names() []string { return slices.Clone(n.names) }

// ID returns the id by which protocols know a node.
func (n *Network) ID(name string) protocols.NodeID { return idOf(n.names, name) }

// Send has src send one data packet to dst.
func (n *Network) Send(at kernel.Time, src, dst string) { n.Flow(at, src, dst, 1, kernel.Second) }

// Flow has src send a number of data packets to dst, an interval apart.
func (n *Network) Flow(start kernel.Time, src, dst string, packets int, interval kernel.Time) {
	if src == dst || start < 0 || packets < 1 || interval <= 0 {
		misuse("a flow needs two different nodes, a start from 0 on, a packet and a positive interval")
	}
	n.flows = append(n.flows, traffic.Flow{
		Src: n.ID(src), Dst: n.ID(dst), Interval: interval,
		Start: start, Stop: start + kernel.Time(packets-1)*interval + 1,
	})
}

// trafficEnd returns a time just after the last packet is sent.
func (n *Network) trafficEnd() (end kernel.Time) {
	for _, flow := range n.flows {
		end = max(end, flow.Stop)
	}
	return end
}

func idOf(names []string, name string) protocols.NodeID {
	id := slices.Index(names, name)
	if id < 0 {
		misuse("no node is named %q", name)
	}
	return protocols.NodeID(id)
}

func misuse(format string, args ...any) { panic("protocoltest: " + fmt.Sprintf(format, args...)) }
