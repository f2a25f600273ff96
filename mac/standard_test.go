package mac

import (
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/internal/model/propagation"
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
	"github.com/terminode-sim/terminode/spatial"
)

// These timelines are of 802.11a, with unicasts at 54 Mb/s and broadcasts at 6. Its range is 51 m, and 33 m at 54 Mb/s.
// The slot is 9 µs, SIFS 16, DIFS 34 and EIFS 94. A packet takes 40 µs as a unicast and 168 as a broadcast.
// An RTS takes 52 µs, its CTS 44, and an ACK 28.

func elevenA() Config {
	return Config{Standard: wifi.A, DataRate: 54e6, BasicRate: 6e6, RTSThreshold: 3000, QueueLength: 50}
}

func newStandardStage(t *testing.T, config Config, places ...float64) *stage {
	radio := air.NewRadio(air.Config{
		Radio: config.Standard.Radio(), Standard: config.Standard, DataRate: config.DataRate, BasicRate: config.BasicRate,
		Propagation: propagation.Config{Model: propagation.LogDistance, Exponent: 3},
	})
	s := newStage(t, radio.Radio, config, places...)
	s.Attach(air.NewMedium(&radio, seed, s.tracks, spatial.Rect{}, len(places), config.Memory()))
	return s
}

func kindOf(f *Frame) wifi.Kind {
	if f.To == Broadcast {
		return wifi.Broadcast
	}
	return wifi.Kind(f.Type)
}

func (s *stage) add(f *Frame) {
	if s.air != nil {
		s.air.Add(&f.Signal, kindOf(f), s.now)
	} else {
		s.medium.Add(&f.Signal, s.now)
	}
}

func (s *stage) decodes(f *Frame) bool {
	if s.air != nil {
		return s.air.Decodes(f.To, &f.Signal, kindOf(f))
	}
	return s.medium.Decodes(f.To, &f.Signal)
}

// hand gives a station a data packet at the given microsecond.
func (s *stage) hand(at int, from, to kernel.NodeID) { s.send(at+int(phy.Delay/us), from, to) }

func TestAStandardWaitsForDIFSAndAnswersAtAMandatoryRate(t *testing.T) {
	s := newStandardStage(t, elevenA(), 0, 10)
	s.hand(0, a, b)
	s.expect(`
		34 A>B DATA
		74 B receives
		90 B>A ACK
		118 A is done`)
}

func TestAStandardsHandshake(t *testing.T) {
	config := elevenA()
	config.RTSThreshold = 0
	s := newStandardStage(t, config, 0, 10)
	s.hand(0, a, b)
	s.expect(`
		34 A>B RTS
		102 B>A CTS
		162 A>B DATA
		202 B receives
		218 B>A ACK
		246 A is done`)
}

func TestAStandardTriesSevenTimesWithOrWithoutRTS(t *testing.T) {
	for threshold, airtime := range map[int]int{3000: 40, 0: 52} {
		config := elevenA()
		config.RTSThreshold = threshold
		s := newStandardStage(t, config, 0, 100)
		s.hand(0, a, b)
		s.run()
		want := 34
		for try, window := 0, 31; try < len(s.frames); try, window = try+1, min(2*window+1, 1023) {
			if got := int((s.frames[try].Start - origin) / us); got != want {
				t.Errorf("attempt %d starts at %d µs, want %d", try+1, got, want)
			}
			const timeout = 16 + 9 + 20
			want += airtime + timeout + 34 + s.backoff(a, window)
		}
		if len(s.frames) != 7 || !strings.HasSuffix(s.lines[len(s.lines)-1], "gives up") {
			t.Errorf("%q", s.lines)
		}
	}
}

func TestWhatAStationWaitsForUnderAStandard(t *testing.T) {
	type jam struct {
		start, length int
		from          kernel.NodeID
	}
	// A gets its packet at 50 µs. Frames from 1 m destroy those from 40 m; one from 60 m is 2 dB under the sense threshold.
	for name, test := range map[string]struct {
		places  []float64
		jams    []jam
		resumes int // when A's backoff begins to count, or 0 if it needs none
	}{
		"a decoded frame":                   {[]float64{0, 40}, []jam{{0, 200, b}}, 200 + 34},
		"one weak signal":                   {[]float64{0, 60}, []jam{{0, 200, b}}, 0},
		"two weak signals, while both last": {[]float64{0, 60, -60}, []jam{{0, 200, b}, {10, 500, c}}, 200 + 34},
		"equal frames in one slot":          {[]float64{0, 40, -40}, []jam{{0, 200, b}, {0, 200, c}}, 200 + 34},
		"a failed header":                   {[]float64{0, 40, 1}, []jam{{0, 200, b}, {10, 100, c}}, 200 + 34},
		"a failed payload":                  {[]float64{0, 40, 1}, []jam{{0, 200, b}, {30, 100, c}}, 200 + 94},
		"a failed payload, then a frame":    {[]float64{0, 40, 1}, []jam{{0, 200, b}, {30, 100, c}, {216, 28, c}}, 244 + 34},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStandardStage(t, elevenA(), test.places...)
			for _, j := range test.jams {
				s.jam(j.start, j.length, j.from)
			}
			s.hand(50, a, Broadcast)
			start := 50 + 34
			if test.resumes > 0 {
				start = test.resumes + s.backoff(a, 15)
			}
			s.expect("%d A>all DATA\n...", start)
		})
	}
}

// C hears A's RTS, which ends at 86 µs and claims the medium until 1,430 µs, and does not hear B.
func TestTheNAVOfAnRTSLapsesUnlessAFrameFollows(t *testing.T) {
	for answered, resumes := range map[bool]int{false: 86 + 2*16 + 44 + 20 + 2*9 + 34, true: 1430 + 34} {
		config := elevenA()
		config.RTSThreshold, config.DataRate = 0, 6e6
		s := newStandardStage(t, config, 0, map[bool]float64{true: 40, false: 400}[answered], -40)
		s.sendPacket(5, a, b, packet.NewData(0, 0, a, b, 822))
		s.hand(50, c, Broadcast)
		s.at(origin+100*us, 2, func() {
			if !answered {
				s.stations[a].state = idle // so that it does not try again
			}
		})
		s.run()
		first := slices.IndexFunc(s.frames, func(f Frame) bool { return f.From == c })
		if got, want := int((s.frames[first].Start-origin)/us), resumes+s.backoff(c, 15); got != want {
			t.Errorf("answered %v: C sends at %d µs, want %d\n%q", answered, got, want, s.lines)
		}
	}
}

func TestAPacketExpiresInTheQueue(t *testing.T) {
	config := elevenA()
	config.QueueLifetime = 1000 * us
	s := newStandardStage(t, config, 0, 10)
	s.jam(0, 1500, b)
	s.hand(50, a, Broadcast)
	s.hand(900, a, b)
	start := 1500 + 34 + s.backoff(a, 15)
	s.expect("%d A expires\n%d A>B DATA\n...", start-5, start)
}

func TestAStandardsQueueIsFirstInFirstOut(t *testing.T) {
	s := newStandardStage(t, elevenA(), 0, 10)
	s.hand(0, a, b)
	s.hand(1, a, b)
	s.sendPacket(10, a, Broadcast, packet.Packet{Label: "hello"})
	s.run()
	if last := s.frames[len(s.frames)-1]; len(s.frames) != 5 || last.To != Broadcast {
		t.Errorf("%q", s.lines)
	}
}

func TestTheHopTimeIsThatOfTheShortestFrame(t *testing.T) {
	for want, config := range map[kernel.Time]Config{
		5 + 304: NS2(), 5 + 28: elevenA(),
		5 + 88: {Standard: wifi.P, DataRate: 3e6, BasicRate: 3e6}, 5 + 32: {Standard: wifi.A, DataRate: 54e6, BasicRate: 6e6, Ideal: true},
	} {
		if got := config.HopTime(); got != want*us {
			t.Errorf("%+v: %v, want %d µs", config, got, want)
		}
	}
}
