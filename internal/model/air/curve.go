package air

import (
	"fmt"
	"math"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/internal/model/wifi"
)

// Sample is the share of the lone frames of the usual size that arrive at a distance, without obstacles and retries.
type Sample struct{ Distance, Unicast, Broadcast float64 }

// Curve samples the distances from 0 to where hardly any frame arrives.
func (r *Radio) Curve() []Sample {
	const steps = 200
	unicast, broadcast := r.delivery(wifi.Unicast), r.delivery(wifi.Broadcast)
	far := 1.15 * max(r.distanceFor(unicast, 0.01), r.distanceFor(broadcast, 0.01))
	curve := make([]Sample, steps+1)
	for i := range curve {
		d := far * float64(i) / steps
		curve[i] = Sample{d, unicast(r.loss.Gain(d * d)), broadcast(r.loss.Gain(d * d))}
	}
	return curve
}

// delivery returns the share of the frames that arrive, as a function of the mean gain.
func (r *Radio) delivery(kind wifi.Kind) func(gain float64) float64 {
	// Each frame needs some power to arrive. These are equally likely values of it.
	needs := []float64{r.weakest()}
	if mode := r.modes[kind]; mode != nil {
		const quantiles = 50
		needs = needs[:0]
		for i := range quantiles {
			needs = append(needs, max(r.weakest(), r.Noise*mode.Needs(UsualBytes, (float64(i)+0.5)/quantiles)))
		}
	}
	return func(gain float64) float64 {
		sum, share := 0.0, 0.0
		for i, power := range needs {
			if i == 0 || power != needs[i-1] {
				share = r.chance.AtLeast(power / (r.Power * gain))
			}
			sum += share
		}
		return sum / float64(len(needs))
	}
}

// distanceFor returns the maximum distance at which a share of the frames arrive.
func (r *Radio) distanceFor(delivery func(gain float64) float64, share float64) float64 {
	low, high := 1e-30, 1.0
	for range 28 {
		if middle := math.Sqrt(low * high); delivery(middle) < share {
			low = middle
		} else {
			high = middle
		}
	}
	return r.loss.Distance(high)
}

// Describe says in a few lines what the radio amounts to.
func (r *Radio) Describe() []string {
	rate := func(bitRate int) string { return units.Format(float64(bitRate), units.BitRate) }
	lines := []string{fmt.Sprintf("The radio's range is %s. Protocols are told this range.", metres(r.stated))}
	if r.Standard != 0 {
		var ranges []string
		for _, each := range r.Standard.Rates() {
			ranges = append(ranges, metres(r.rangeAt(r.Power, each.BitRate))+" at "+rate(each.BitRate))
		}
		lines = append(lines, fmt.Sprintf("By rate, half of the packets of 512 bytes arrive up to %s.", strings.Join(ranges, ", ")))
	}
	if r.Propagation.Random() {
		spread := func(frames string, kind wifi.Kind) string {
			delivery := r.delivery(kind)
			return fmt.Sprintf("With %s, 90%% of %s arrive at %s and 10%% at %s.",
				r.randomness(), frames, metres(r.distanceFor(delivery, 0.9)), metres(r.distanceFor(delivery, 0.1)))
		}
		if r.Standard == 0 || r.DataRate == r.BasicRate {
			lines = append(lines, spread("frames", wifi.Unicast))
		} else {
			lines = append(lines, spread("unicast frames", wifi.Unicast), spread("broadcast frames", wifi.Broadcast))
		}
	}
	return append(lines, fmt.Sprintf("A frame makes the medium busy up to %s, and can interfere up to %s.",
		metres(r.loss.Distance(r.SenseThreshold/r.Power)), metres(r.loss.Distance(r.InterferenceFloor/(r.Power*r.chance.Strongest)))))
}

func (r *Radio) randomness() string {
	switch p := &r.Propagation; {
	case p.M == 0:
		return "shadowing"
	case p.Sigma == 0:
		return "fading"
	}
	return "shadowing and fading"
}

func metres(distance float64) string {
	if distance < 100 {
		return fmt.Sprintf("%.1f m", distance)
	}
	return fmt.Sprintf("%.0f m", distance)
}
