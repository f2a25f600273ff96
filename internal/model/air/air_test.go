package air

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/model/propagation"
	"github.com/terminode-sim/terminode/internal/model/tracks"
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/phy"
	"github.com/terminode-sim/terminode/spatial"
)

const us = kernel.Microsecond

// elevenA reaches 51 m. Halving a distance gains 9 dB.
func elevenA() Config {
	return Config{
		Radio: wifi.A.Radio(), Standard: wifi.A, DataRate: 54e6, BasicRate: 6e6,
		Propagation: propagation.Config{Model: propagation.LogDistance, Exponent: 3, Patch: 20, Tail: 1e-4},
	}
}

type standing struct{ legs []mobility.Leg }

func (s *standing) Next() (leg mobility.Leg, ok bool) {
	if ok = len(s.legs) > 0; ok {
		leg, s.legs = s.legs[0], nil
	}
	return leg, ok
}

// line is a medium whose nodes stand on a line.
type line struct {
	*Medium
	places []float64
	grid   spatial.Grid
}

func newLine(c Config, places ...float64) *line {
	radio, window := NewRadio(c), tracks.New(len(places))
	for node := range kernel.NodeID(len(places)) {
		window.Open(node, &standing{[]mobility.Leg{{From: spatial.Point{X: places[node]}}}})
		window.Advance(node, 0, 1000*kernel.Second)
	}
	l := &line{Medium: NewMedium(&radio, 1, window, spatial.Rect{}, len(places), kernel.Second), places: places}
	l.grid.Build(window.Discs, radio.Range())
	return l
}

// signal lasts from start to end, in microseconds after the first millisecond.
func (l *line) signal(from kernel.NodeID, start, end int) *phy.Signal {
	at := func(t int) kernel.Time { return kernel.Time(1000+t) * us }
	return &phy.Signal{Start: at(start), End: at(end), Reserved: at(end), Origin: spatial.Point{X: l.places[from]}, From: from, To: -1}
}

func TestWhichOfSomeOverlappingFramesARadioDecodes(t *testing.T) {
	// Node 0 listens. Nodes 1 to 3 are ever stronger, by 18 dB each. Node 4 is as strong as 1, and node 5 too weak to lock on.
	type frame struct{ from, start, end int }
	for name, c := range map[string]struct {
		frames  []frame
		decoded string // by sender
	}{
		"one after the other":                         {[]frame{{1, 0, 200}, {2, 200, 400}}, "12"},
		"equal in one slot":                           {[]frame{{1, 0, 200}, {4, 0, 200}}, ""},
		"the stronger in one slot":                    {[]frame{{1, 0, 200}, {2, 3, 200}}, "2"},
		"the stronger first":                          {[]frame{{2, 0, 200}, {1, 50, 400}}, "2"},
		"no capture":                                  {[]frame{{1, 0, 200}, {2, 50, 400}}, ""},
		"no lock under the threshold":                 {[]frame{{5, 0, 200}, {2, 50, 400}}, "2"},
		"a collision leaves the radio free":           {[]frame{{1, 0, 200}, {4, 0, 200}, {2, 50, 400}}, "2"},
		"a failed header frees the radio":             {[]frame{{1, 0, 300}, {2, 10, 40}, {3, 50, 400}}, "3"},
		"a failed payload does not":                   {[]frame{{1, 0, 300}, {2, 25, 40}, {3, 50, 400}}, ""},
		"a frame missed for a lock holds no lock":     {[]frame{{1, 0, 100}, {2, 50, 300}, {3, 150, 400}}, "3"},
		"sending aborts, and frees the radio":         {[]frame{{1, 0, 300}, {0, 50, 80}, {2, 100, 400}}, "2"},
		"a frame that begins while the radio sends":   {[]frame{{0, 0, 100}, {3, 90, 400}}, ""},
		"the turnaround before sending already hurts": {[]frame{{3, 0, 100}, {0, 103, 200}}, ""},
	} {
		l := newLine(elevenA(), 0, 48, 12, 3, -48, 60)
		for _, f := range c.frames {
			l.Add(l.signal(kernel.NodeID(f.from), f.start, f.end), wifi.Broadcast, 0)
		}
		// The three ways to ask must agree.
		var alone, together, listening string
		for _, f := range c.frames {
			s := l.signal(kernel.NodeID(f.from), f.start, f.end)
			if f.from != 0 && l.Decodes(0, s, wifi.Broadcast) {
				alone += fmt.Sprint(f.from)
			}
			if slices.Contains(l.Receivers(s, wifi.Broadcast, &l.grid), 0) {
				together += fmt.Sprint(f.from)
			}
			ear := l.Listen(0, s.End-1, kernel.Second)
			if ear.Fate(&ear.Arrivals[slices.IndexFunc(ear.Arrivals, func(a Arrival) bool { return a.From == s.From })]) == Decoded {
				listening += fmt.Sprint(f.from)
			}
		}
		if alone != c.decoded || together != c.decoded || listening != c.decoded {
			t.Errorf("%s: decoded %q, %q and %q, want %q", name, alone, together, listening, c.decoded)
		}
	}
}

func TestTheChunksOfAFrameMultiply(t *testing.T) {
	const frames = 4000
	share := func(jams ...[2]int) (decoded float64) {
		l := newLine(elevenA(), 0, 10, -36.5) // an SINR of 16.5 dB, at which 54 Mb/s is weak
		for i := range frames {
			s := l.signal(1, 1000*i, 1000*i+220)
			for _, jam := range jams {
				l.Add(l.signal(2, 1000*i+jam[0], 1000*i+jam[1]), wifi.Broadcast, s.Start)
			}
			if l.Decodes(0, s, wifi.Unicast) {
				decoded += 1.0 / frames
			}
		}
		return decoded
	}
	once, twice, beyond := share([2]int{50, 80}), share([2]int{50, 80}, [2]int{120, 150}), share([2]int{190, 900})
	if once < 0.2 || once > 0.8 || math.Abs(twice-once*once) > 0.03 || math.Abs(beyond-once) > 0.03 {
		t.Errorf("%.3f survive one chunk, %.3f two, and %.3f one that outlasts them", once, twice, beyond)
	}
}

func TestFramesArriveAsTheCurveSays(t *testing.T) {
	const frames = 2000
	for _, vary := range []func(*Config){
		func(*Config) {},
		func(c *Config) { c.Propagation.M = 1.5 },
		func(c *Config) { c.Radio, c.Standard, c.Propagation.M = phy.NS2(), 0, 1 },
	} {
		c := elevenA()
		vary(&c)
		radio := NewRadio(c)
		rate, _ := wifi.A.Rate(c.DataRate)
		curve, places := radio.Curve(), []float64{0}
		for _, sample := range curve {
			places = append(places, sample.Distance)
		}
		l := newLine(c, places...)
		for i := 0; i < len(curve); i += 5 {
			arrived := 0.0
			for frame := range frames {
				if l.InRange(kernel.NodeID(1+i), l.signal(0, 1000*frame, 1000*frame+int(rate.Airtime(UsualBytes)/us)), wifi.Unicast) {
					arrived++
				}
			}
			if math.Abs(arrived/frames-curve[i].Unicast) > 0.04 {
				t.Errorf("%+v: %.3f arrive, and the curve has %+v", c.Propagation, arrived/frames, curve[i])
			}
		}
	}
}

func TestTheDescriptionHasTheDistancesOfRayleighFading(t *testing.T) {
	c := elevenA()
	c.DataRate, c.Propagation.M = 6e6, 1
	radio := NewRadio(c)
	at := func(share float64) float64 { return radio.Range() * math.Cbrt(-math.Log(share)) }
	text := strings.Join(radio.Describe(), "\n")
	for _, want := range []string{"range is 51.2 m", "51.2 m at 24Mb/s", fmt.Sprintf("90%% of frames arrive at %.1f m and 10%% at %.1f m", at(0.9), at(0.1))} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
}

func TestShadowingIsTheSameBothWaysAndForEveryFrame(t *testing.T) {
	c := elevenA()
	c.Propagation.Sigma = 6
	l := newLine(c, 0, 10, -10)
	power := func(from, to kernel.NodeID, start int) float64 {
		power, _ := l.Quality(to, l.signal(from, start, start+100), wifi.Broadcast)
		return power
	}
	if first := power(0, 1, 0); first == 0 || power(1, 0, 0) != first || power(0, 1, 5e6) != first || power(0, 2, 0) == first {
		t.Errorf("there %g, back %g, later %g, and to another node %g", first, power(1, 0, 0), power(0, 1, 5e6), power(0, 2, 0))
	}
}

func TestRangeIsTheSenders(t *testing.T) {
	c := elevenA()
	c.Powers = []float64{8 * c.Power, c.Power, c.Power}
	l := newLine(c, 0, 100, 150)
	strong := slices.Clone(l.Receivers(l.signal(0, 0, 100), wifi.Broadcast, &l.grid))
	weak := l.Receivers(l.signal(1, 0, 100), wifi.Broadcast, &l.grid)
	bounds := l.radio.Bounds()
	if !slices.Equal(strong, []kernel.NodeID{1}) || !slices.Equal(weak, []kernel.NodeID{2}) || math.Abs(bounds.Range/bounds.UsualRange-2) > 1e-3 {
		t.Errorf("the strong node reaches %v and the weak one %v, within %+v", strong, weak, bounds)
	}
	if back := l.Link(1, 0, kernel.Second); back != OutOfRange {
		t.Errorf("the link back is %v", back)
	}
}

func TestQualityAndTimeSpentReceiving(t *testing.T) {
	c := elevenA()
	l := newLine(c, 0, 10, 40, 12)
	s := l.signal(1, 0, 200)
	l.Add(s, wifi.Broadcast, 0)
	l.Add(l.signal(2, 100, 300), wifi.Broadcast, 0)
	power, sinr := l.Quality(0, s, wifi.Broadcast)
	if dBm, want := 10*math.Log10(power)+30, power/(power/64+c.Noise); math.Abs(dBm-(16.02-46.73-30)) > 0.02 || math.Abs(sinr/want-1) > 1e-3 {
		t.Errorf("%.2f dBm and an SINR of %.2f, want %.2f", dBm, sinr, want)
	}
	spent := map[kernel.NodeID]kernel.Time{}
	l.OnReceiving = func(node kernel.NodeID, from, until kernel.Time) { spent[node] = (until - from) / us }
	l.Receivers(s, wifi.Broadcast, &l.grid)
	if fmt.Sprint(spent) != fmt.Sprint(map[int]kernel.Time{0: 180, 2: 75, 3: 180}) { // node 2 decides to send at 95 µs
		t.Errorf("%d", spent)
	}
}
