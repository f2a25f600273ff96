package phy

import (
	"math"
	"testing"
)

func TestThePresetsReachAsFarAsTheirSimulators(t *testing.T) {
	for name, c := range map[string]struct{ got, want, within float64 }{
		"ns-2's range":                {NS2().Range(), 250, 0.1},
		"ns-2's carrier sense":        {NS2().Reach(), 550, 0.1},
		"GloMoSim's range":            {GloMoSim().Range(), 377, 0.5},
		"GloMoSim's carrier sense":    {GloMoSim().Reach(), 670, 0.5},
		"GloMoSim's dBm for 250 m":    {10*math.Log10(GloMoSim().WithRange(250).Power) + 30, 7.87, 0.01},
		"a range under the crossover": {NS2().WithRange(40).Range(), 40, 1e-6},
	} {
		if math.Abs(c.got-c.want) > c.within {
			t.Errorf("%s is %v, want %v", name, c.got, c.want)
		}
	}
}

func TestPowerFallsWithTheSquareAndThenTheFourthPower(t *testing.T) {
	loss := NS2().loss() // its crossover is at 86 m
	for metres, want := range map[float64]float64{10: 4, 43: 4, 87: 16, 300: 16} {
		if got := loss.powerAt(metres*metres) / loss.powerAt(4*metres*metres); math.Abs(got-want) > 1e-9 {
			t.Errorf("twice %v m weakens a signal %v times, want %v", metres, got, want)
		}
	}
}
