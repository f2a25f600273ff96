package mac

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/packet"
	"github.com/terminode-sim/terminode/phy"
)

const eifs = 364 // µs: SIFS, an ACK at 1 Mb/s, DIFS

// shortSighted senses only what it can decode, so that terminals two hops apart are hidden.
func shortSighted() phy.Radio {
	radio := phy.NS2()
	radio.SenseThreshold = radio.ReceiveThreshold
	return radio
}

func TestAnExchangeIsFourFramesASIFSApart(t *testing.T) {
	s := newStage(t, phy.NS2(), NS2(), 0, 200)
	s.send(0, a, b)
	s.expect(`
		0 A>B RTS
		362 B>A CTS
		676 A>B DATA
		1268 B receives
		1278 B>A ACK
		1582 A is done`)
}

func TestABackoffFollowsEvenTheLastPacket(t *testing.T) {
	s := newStage(t, phy.NS2(), NS2(), 0)
	s.send(0, a, Broadcast)
	s.send(992+60, a, Broadcast) // the medium has been free for more than DIFS
	second := 992 + 50 + s.backoff(a, 31)
	third := second + 5000
	s.send(third, a, Broadcast)
	s.expect(`
		0 A>all DATA
		992 A is done
		%d A>all DATA
		%d A is done
		%d A>all DATA
		...`, second, second+992, third)
}

// B defers to A, counts two slots and a half, and freezes while C jams.
func TestAFrozenBackoffKeepsItsWholeSlots(t *testing.T) {
	s := newStage(t, phy.NS2(), NS2(), 0, 100, 200)
	s.send(0, a, Broadcast)
	s.send(500, b, Broadcast)
	s.jam(992+50+50, 1000, c)
	s.expect(`
		0 A>all DATA
		992 A is done
		%d B>all DATA
		...`, 1092+1000+50+s.backoff(b, 31)-2*20)
}

func TestOnlyDecisionsWithinTheTurnaroundCollide(t *testing.T) {
	s := newStage(t, phy.NS2(), NS2(), 0, 100)
	s.send(0, a, Broadcast)
	s.send(4, b, Broadcast)
	s.expect("0 A>all DATA\n4 B>all DATA\n...")

	s = newStage(t, phy.NS2(), NS2(), 0, 100)
	s.send(0, a, Broadcast)
	s.send(5, b, Broadcast)
	s.expect("0 A>all DATA\n992 A is done\n%d B>all DATA\n...", 992+50+s.backoff(b, 31))
}

// A ---200 m--- B ---200 m--- C. Neither gets an ACK, and each draws from a doubled window.
func TestHiddenTerminalsCollide(t *testing.T) {
	s := newStage(t, shortSighted(), withoutRTS(), 0, 200, 400)
	s.send(0, a, b)
	s.send(500, c, b)
	s.expect(`
		0 A>B DATA
		500 C>B DATA
		%d A>B DATA
		...`, 592+10+304+50+s.backoff(a, 63))
}

// A ---200 m--- B ---200 m--- C. C senses nothing of A's data, but has decoded B's CTS.
func TestTheNAVHoldsAHiddenTerminalBack(t *testing.T) {
	s := newStage(t, shortSighted(), NS2(), 0, 200, 400)
	s.send(0, a, b)
	s.send(750, c, Broadcast)
	s.expect(`
		0 A>B RTS
		362 B>A CTS
		676 A>B DATA
		1268 B receives
		1278 B>A ACK
		1582 A is done
		%d C>all DATA
		...`, 1582+50+s.backoff(c, 31))
}

// A --- B --- C --- D, 200 m apart. C has decoded B's CTS, so it must not answer D.
func TestAStationUnderANAVSendsNoCTS(t *testing.T) {
	s := newStage(t, shortSighted(), NS2(), 0, 200, 400, 600)
	s.send(0, a, b)
	s.send(700, d, c)
	s.expect(`
		0 A>B RTS
		362 B>A CTS
		676 A>B DATA
		700 D>C RTS
		1268 B receives
		...`)
}

func TestEIFSFollowsAFrameThatWasNotDecoded(t *testing.T) {
	for name, example := range map[string]struct {
		a, c  float64 // B stands at 0
		space int
	}{
		"decoded":     {200, 2000, 50},
		"only sensed": {400, 2000, eifs},
		"collided":    {200, -200, eifs},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStage(t, phy.NS2(), NS2(), example.a, 0, example.c)
			s.jam(0, 1000, a)
			s.jam(100, 100, c)
			s.send(500, b, Broadcast)
			s.expect("%d B>all DATA\n...", 1000+example.space+s.backoff(b, 31))
		})
	}
}

// A sends to B from 200 m. A jammer is 10 dB weaker from 356 m on, and two together from 423 m on.
func TestCaptureNeedsTenDecibelsOverAllOthersThroughout(t *testing.T) {
	for name, example := range map[string]struct {
		jammer         float64
		first, second  int // when C and D jam for 100 µs
		getsItFirstTry bool
	}{
		"one weak":               {360, 100, 5000, true},
		"one strong":             {350, 100, 5000, false},
		"strong at the very end": {350, 591, 5000, false},
		"strong just after":      {350, 592, 5000, true},
		"two weak in turn":       {400, 100, 200, true},
		"two weak at once":       {400, 100, 199, false},
		"two weaker at once":     {430, 100, 100, true},
	} {
		s := newStage(t, phy.NS2(), withoutRTS(), 200, 0, -example.jammer, -example.jammer)
		s.send(0, a, b)
		s.jam(example.first, 100, c)
		s.jam(example.second, 100, d)
		if s.run(); slices.Contains(s.lines, "592 B receives") != example.getsItFirstTry {
			t.Errorf("%s: the timeline is %q", name, s.lines)
		}
	}
}

func TestSevenUnansweredTriesWidenTheWindowAndGiveUp(t *testing.T) {
	for _, example := range []struct {
		config  Config
		frame   string
		airtime int
	}{{NS2(), "RTS", 352}, {withoutRTS(), "DATA", 592}} {
		s := newStage(t, phy.NS2(), example.config, 0, 251)
		s.send(0, a, b)
		want, timeout := "0 A>B "+example.frame, example.airtime+10+304
		for _, window := range []int{63, 127, 255, 511, 1023, 1023} {
			start := timeout + 50 + s.backoff(a, window)
			want, timeout = fmt.Sprintf("%s\n%d A>B %s", want, start, example.frame), start+example.airtime+10+304
		}
		s.expect("%s\n%d A gives up", want, timeout)
	}
}

// A ---200 m--- B ---200 m--- C. The handshake always works, and C ruins each data frame.
func TestFourUnacknowledgedDataFramesGiveUp(t *testing.T) {
	s := newStage(t, shortSighted(), NS2(), 0, 200, 400)
	s.send(0, a, b)
	want, start := "", 0
	for _, window := range []int{0, 63, 127, 255} {
		if window > 0 {
			start += 1582 + 50 + s.backoff(a, window)
		}
		s.jam(start+800, 100, c)
		want += fmt.Sprintf("%d A>B RTS\n%d B>A CTS\n%d A>B DATA\n", start, start+362, start+676)
	}
	s.expect("%s%d A gives up", want, start+1582)
}

// C ---200 m--- A ---200 m--- B. C ruins the first ACK, so A waits EIFS.
func TestAFrameRepeatedForALostACKIsReceivedOnce(t *testing.T) {
	s := newStage(t, phy.NS2(), withoutRTS(), 200, 400, 0)
	s.send(0, a, b)
	s.jam(700, 100, c)
	again := 906 + eifs + s.backoff(a, 63)
	s.expect(`
		0 A>B DATA
		592 B receives
		602 B>A ACK
		%d A>B DATA
		%d B>A ACK
		%d A is done`, again, again+602, again+906)
}

func TestControlPacketsPassDataAndPushTheLastOut(t *testing.T) {
	config := NS2()
	config.QueueLength = 3
	s := newStage(t, phy.NS2(), config, 0)
	for i, label := range []string{"d1", "d2", "d3", "c1", "c2"} {
		var p packet.Packet
		if label[0] == 'd' {
			p = packet.NewData(0, int32(i), a, b, payload)
		}
		p.Label = label
		s.sendPacket(i, a, Broadcast, p)
	}
	s.run()
	var order []string
	for _, f := range s.frames {
		order = append(order, f.Packet.Label)
	}
	if got := strings.Join(order, " "); got != "d1 c1 c2 d2" || !slices.Contains(s.lines, "-1 A overflows") {
		t.Errorf("sent %s, with the timeline %q", got, s.lines)
	}
}

func TestTheIdealMACNeitherContendsNorHidesAFailure(t *testing.T) {
	config := NS2()
	config.Ideal = true
	s := newStage(t, phy.NS2(), config, 0, 200, 400)
	s.send(0, a, b)
	s.send(1, a, c)
	s.send(100, c, b)
	s.expect(`
		0 A>B DATA
		100 C>B DATA
		592 B receives
		592 A is done
		597 A>C DATA
		692 B receives
		692 C is done
		1189 A gives up`)
}
