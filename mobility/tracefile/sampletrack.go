package tracefile

import (
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

// sampleTrack plays a node's sorted samples.
type sampleTrack struct {
	samples []sample
	listed  bool // the radio is off outside the samples
	begun   bool
	leg     mobility.Leg
	leaving bool
}

func (t *sampleTrack) Next() (mobility.Leg, bool) {
	if !t.begun {
		t.begun = true
		if first := &t.samples[0]; kernel.Seconds(first.t) > 0 {
			return mobility.Leg{From: first.at, Z: first.z, Off: t.listed || first.off}, true
		}
	}
	if t.leaving {
		t.leaving = false
		t.leg = legFrom(t.leg, t.leg.Start+1)
		t.leg.Off = true
		return t.leg, true
	}
	if len(t.samples) == 0 {
		return mobility.Leg{}, false
	}
	start := kernel.Seconds(t.samples[0].t)
	for len(t.samples) > 1 && kernel.Seconds(t.samples[1].t) == start { // the engine takes a long run of them for a stall
		t.samples = t.samples[1:]
	}
	from := &t.samples[0]
	t.samples = t.samples[1:]
	t.leg = mobility.Leg{Start: start, From: from.at, Z: from.z, Off: from.off}
	if len(t.samples) == 0 {
		t.leaving = t.listed
	} else {
		span := kernel.Seconds(t.samples[0].t) - start
		t.leg.Velocity, t.leaving = t.samples[0].at.Sub(from.at).Scale(1/span.Seconds()), t.listed && from.leaves
		t.leg.Climb = (t.samples[0].z - from.z) / span.Seconds()
	}
	return t.leg, true
}
