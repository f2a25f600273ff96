package mac

import (
	"fmt"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/internal/model/tracks"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/phy"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	us = kernel.Microsecond
	// origin is time 0 of a timeline, by when the medium has long been free.
	origin = kernel.Second
	// payload makes a frame of 100 bytes: 592 µs as a unicast and 992 µs as a broadcast. RTS takes 352 µs, CTS and ACK 304.
	payload = 44
	seed    = 1
)

// Stations are lettered in the order of their places.
const (
	a kernel.NodeID = iota
	b
	c
	d
)

// stage is a host for stations that stand on a line.
type stage struct {
	*Layer
	t       *testing.T
	events  kernel.Queue
	actions []func()
	now     kernel.Time
	draws   []kernel.Rand
	frames  []Frame
	// lines is the timeline: frames by their start, and what the MAC reports. Times are in microseconds.
	lines []string
}

type standing spatial.Point

func (s *standing) Next() (mobility.Leg, bool) {
	leg, fresh := mobility.Leg{From: spatial.Point{X: s.X}}, s.Y == 0
	s.Y++
	return leg, fresh
}

func withoutRTS() Config {
	config := NS2()
	config.RTSThreshold = 3000
	return config
}

func newStage(t *testing.T, radio phy.Radio, config Config, places ...float64) *stage {
	s, window := &stage{t: t}, tracks.New(len(places))
	var stations []Station
	for node := range kernel.NodeID(len(places)) {
		window.Open(node, &standing{X: places[node]})
		window.Advance(node, 0, 100*kernel.Second)
		stations = append(stations, NewStation(seed, node))
		s.draws = append(s.draws, stations[node].rand)
	}
	area := spatial.Rect{Max: spatial.Point{X: 3000}}
	s.Layer = NewLayer(config, stations, phy.NewMedium(radio, window, area, 100, config.Memory()), window, s)
	return s
}

// backoff returns the length of the next backoff that a station draws from a window.
func (s *stage) backoff(node kernel.NodeID, window int) int {
	return int(s.slot/us) * s.draws[node].IntN(window+1)
}

func (s *stage) at(when kernel.Time, order uint8, action func()) {
	s.events.Push(&kernel.Event{Time: when, Kind: order, Counter: uint32(len(s.actions))})
	s.actions = append(s.actions, action)
}

// send hands over a data packet so that, on a free medium, its first frame starts at the given microsecond.
func (s *stage) send(start int, from, to kernel.NodeID) {
	s.sendPacket(start, from, to, packet.NewData(0, 0, from, to, payload))
}

func (s *stage) sendPacket(start int, from, to kernel.NodeID, p packet.Packet) {
	s.at(origin+kernel.Time(start)*us-phy.Delay, 2, func() { s.Send(from, to, &p, s.now) })
}

// jam puts a signal on the air that obeys no MAC, and is on no timeline.
func (s *stage) jam(start, length int, from kernel.NodeID) {
	begins := origin + kernel.Time(start)*us
	s.at(begins-phy.Delay, 2, func() {
		place, _ := s.tracks.At(from, s.now)
		end := begins + kernel.Time(length)*us
		s.add(&Frame{Signal: phy.Signal{Start: begins, End: end, Reserved: end, Origin: place, From: from, To: Broadcast}})
	})
}

func (s *stage) run() {
	for e := (kernel.Event{}); s.events.PopBefore(60*kernel.Second, &e); {
		s.now = e.Time
		s.actions[e.Counter]()
	}
}

// expect runs the stage and compares the timeline, of which it needs only the beginning if the last line is "...".
func (s *stage) expect(format string, times ...any) {
	s.t.Helper()
	s.run()
	got := strings.Join(s.lines, "\n")
	want, open := strings.CutSuffix(strings.ReplaceAll(strings.TrimSpace(fmt.Sprintf(format, times...)), "\t", ""), "...")
	if got != want && (!open || !strings.HasPrefix(got, want)) {
		s.t.Errorf("the timeline is\n%s\nwant\n%s", got, want)
	}
}

func letter(node kernel.NodeID) string {
	if node == Broadcast {
		return "all"
	}
	return string('A' + rune(node))
}

func (s *stage) log(when kernel.Time, words ...string) {
	s.lines = append(s.lines, fmt.Sprint(float64(when-origin)/float64(us), " ", strings.Join(words, " ")))
}

func (s *stage) Transmit(shared *Frame) {
	f := *shared
	s.frames = append(s.frames, f)
	s.at(f.Start, 3, func() {
		s.log(f.Start, letter(f.From)+">"+letter(f.To), [...]string{Data: "DATA", RTS: "RTS", CTS: "CTS", ACK: "ACK"}[f.Type])
	})
	if !s.config.Ideal {
		s.add(&f)
	}
	s.at(f.End, 0, func() {
		if f.To != Broadcast && s.decodes(&f) {
			s.Arrive(f.To, &f)
		}
	})
}

func (s *stage) Schedule(node kernel.NodeID, at kernel.Time, _ bool) {
	s.at(at, 1, func() { s.Wake(node, at) })
}

func (s *stage) Receive(node kernel.NodeID, _ *Frame) { s.log(s.now, letter(node), "receives") }

func (s *stage) Finish(node, _ kernel.NodeID, _ *packet.Packet, outcome Outcome) {
	s.log(s.now, letter(node), [...]string{Sent: "is done", Unanswered: "gives up", QueueFull: "overflows", RadioOff: "is off", Expired: "expires"}[outcome])
}
