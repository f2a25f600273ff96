package tracefile

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	// ns-2 aborts on a destination that is not strictly inside its area, so none is nearer an axis than this.
	leastCoordinate = 1e-6
	// A jump is written as a dash that lasts this long, since ns-2 and ns-3 disagree about a timed `set X_`.
	dashTime = kernel.Millisecond
	// leastJump is the gap between two legs, in metres, below which it is only rounding.
	leastJump = 1e-4
)

// WriteNS2 writes movement from time 0 to end as an ns-2 movement file. The
// warnings tell where ns-2 will see something else than a run here does.
func WriteNS2(w io.Writer, movement mobility.Movement, end kernel.Time) (warnings []string, err error) {
	out := &ns2Writer{Writer: bufio.NewWriterSize(w, 64<<10), end: end}
	warnings = out.header(movement)
	renumber := false
	for _, name := range movement.Names {
		number, err := strconv.ParseInt(name, 10, 32)
		renumber = renumber || err != nil || number < 0 || strconv.FormatInt(number, 10) != name
	}
	for node := range kernel.NodeID(movement.Nodes) {
		out.node = "$node_(" + strconv.Itoa(int(node)) + ")"
		if renumber {
			fmt.Fprintf(out, "# %s is %q\n", out.node, movement.Names[node])
		} else if movement.Names != nil {
			out.node = "$node_(" + movement.Names[node] + ")"
		}
		out.off = false
		eachLeg(movement.Track(node), end, out.leg)
		if _, err := out.Write(nil); err != nil {
			return nil, err
		}
	}
	if renumber {
		warnings = append(warnings, "ns-2 has no names for nodes, so they are numbered from 0; comments in the file say which is which")
	} else if movement.Names != nil {
		warnings = append(warnings, fmt.Sprintf("the nodes keep their ids, from %s to %s; the ns-2 or ns-3 script must make nodes with those",
			movement.Names[0], movement.Names[movement.Nodes-1]))
	}
	if out.switches {
		warnings = append(warnings, "radios are switched off at times, which ns-2 and ns-3 cannot read from a movement file: there they stay on")
	}
	if out.climbs {
		warnings = append(warnings, "heights change, which an ns-2 movement file cannot say: each node keeps its first")
	}
	return warnings, out.Flush()
}

type ns2Writer struct {
	*bufio.Writer
	end      kernel.Time
	offset   spatial.Point
	switches bool
	climbs   bool

	node string
	off  bool
}

// header finds the area that ns-2 will need, and moves it clear of the negative coordinates that ns-2 refuses.
func (w *ns2Writer) header(movement mobility.Movement) (warnings []string) {
	var box spatial.Rect
	for node := range kernel.NodeID(movement.Nodes) {
		eachLeg(movement.Track(node), w.end, func(leg, next mobility.Leg) {
			box = box.Include(leg.From).Include(w.destination(leg, next))
		})
	}
	w.offset = spatial.Point{X: clearance(-box.Min.X), Y: clearance(-box.Min.Y)}
	far := box.Max.Add(w.offset)
	fmt.Fprintf(w, "#\n# nodes: %d, max time: %s, max x: %.0f, max y: %.0f\n#\n",
		movement.Nodes, tclTime(w.end), max(1, clearance(far.X)), max(1, clearance(far.Y)))
	if w.offset == (spatial.Point{}) {
		return nil
	}
	fmt.Fprintf(w, "%soffset %.0f %.0f\n", liveComment, w.offset.X, w.offset.Y)
	return []string{fmt.Sprintf("ns-2 refuses negative coordinates, so %.0f m is added to every x and %.0f m to every y", w.offset.X, w.offset.Y)}
}

// clearance returns a whole number of metres beyond a length, or 0 if there is no length to speak of.
func clearance(length float64) float64 {
	if length < leastJump {
		return 0
	}
	return float64(int64(length) + 1)
}

// destination returns where a leg ends. One that lasts for ever is cut at the end of the run.
func (w *ns2Writer) destination(leg, next mobility.Leg) spatial.Point {
	if next.Start >= kernel.Never {
		return leg.At(w.end)
	}
	return leg.At(next.Start)
}

func (w *ns2Writer) leg(leg, next mobility.Leg) {
	if leg.Start == 0 {
		x, y := w.place(leg.From)
		fmt.Fprintf(w, "%[1]s set X_ %[2]s\n%[1]s set Y_ %[3]s\n%[1]s set Z_ %[4]s\n", w.node, x, y, tclHeight(leg.Z))
	}
	w.climbs = w.climbs || next.Z != leg.Z || leg.Climb != 0
	if leg.Off != w.off {
		state := "ON"
		if w.off, w.switches = leg.Off, true; leg.Off {
			state = "OFF"
		}
		fmt.Fprintf(w, "%s$ns_ at %s \"%s switch %s\"\n", liveComment, tclTime(leg.Start), w.node, state)
	}
	to, dash := w.destination(leg, next), next.Start
	if next.Start <= w.end && to.Dist(next.From) > leastJump {
		dash = max(leg.Start, next.Start-dashTime)
	}
	// Every order ends where its leg does, so standing still needs none.
	if leg.Velocity != (spatial.Point{}) && dash > leg.Start {
		w.send(leg.Start, to, leg.Velocity.Dist(spatial.Point{}))
	}
	if dash < next.Start {
		w.send(dash, next.From, leg.At(dash).Dist(next.From)/(next.Start-dash).Seconds())
	}
}

func (w *ns2Writer) send(at kernel.Time, to spatial.Point, speed float64) {
	x, y := w.place(to)
	fmt.Fprintf(w, "$ns_ at %s \"%s setdest %s %s %s\"\n", tclTime(at), w.node, x, y, strconv.FormatFloat(speed, 'f', -1, 64))
}

func (w *ns2Writer) place(p spatial.Point) (x, y string) {
	p = p.Add(w.offset)
	return strconv.FormatFloat(max(p.X, leastCoordinate), 'f', 9, 64), strconv.FormatFloat(max(p.Y, leastCoordinate), 'f', 9, 64)
}

func tclHeight(z float64) string {
	if z == 0 {
		return "0.0"
	}
	return strconv.FormatFloat(z, 'f', 9, 64)
}

func tclTime(t kernel.Time) string {
	text := units.FormatTime(t)
	return text[:len(text)-len("s")]
}
