package sim

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/internal/model/propagation"
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

// channel is what a test's network adds to its radio of 2003.
type channel struct {
	standard            wifi.Standard
	dataRate, basicRate int
	propagation         propagation.Config
	// louder multiplies the power of every seventh node, unless it is 0.
	louder   float64
	lifetime kernel.Time
	metered  bool
}

func drawChannel(t *rapid.T) (c channel) {
	if rapid.IntRange(0, 3).Draw(t, "plain") == 0 {
		return c
	}
	if c.standard = rapid.SampledFrom([]wifi.Standard{wifi.P, wifi.A, wifi.G, wifi.B, 0}).Draw(t, "standard"); c.standard != 0 {
		rate := rapid.SampledFrom(c.standard.Rates())
		c.dataRate, c.basicRate = rate.Draw(t, "data rate").BitRate, rate.Draw(t, "basic rate").BitRate
	}
	c.propagation = propagation.Config{
		Model: propagation.Model(rapid.IntRange(0, 3).Draw(t, "loss")), Exponent: 3.5, Permittivity: 1.02,
		Sigma: rapid.SampledFrom([]float64{0, 4}).Draw(t, "sigma"), Patch: 20, M: rapid.SampledFrom([]float64{0, 1}).Draw(t, "m"),
		Tail: rapid.SampledFrom([]float64{1e-4, 0.1}).Draw(t, "tail"),
	}
	c.louder = rapid.SampledFrom([]float64{0, 20, 0.1}).Draw(t, "louder")
	c.lifetime = rapid.SampledFrom([]kernel.Time{0, 5 * ms}).Draw(t, "lifetime")
	return c
}

// tune gives a run the network's radio, with the range of its radio of 2003.
func (n network) tune(config *Config) {
	c := n.channel
	radio := air.Config{Radio: n.radio, Standard: c.standard, DataRate: c.dataRate, BasicRate: c.basicRate, Propagation: c.propagation, Metered: c.metered}
	if c.standard != 0 {
		radio.Radio = c.standard.Radio()
		config.MAC.Standard, config.MAC.DataRate, config.MAC.BasicRate = c.standard, c.dataRate, c.basicRate
	}
	if c.standard != 0 || c.propagation.Model != propagation.TwoRay {
		radio.Power = radio.PowerFor(n.radio.Range())
	}
	for node := 0; c.louder > 0 && node < n.nodes; node++ {
		if radio.Powers = append(radio.Powers, radio.Power); node%7 == 0 {
			radio.Powers[node] *= c.louder
		}
	}
	config.Radio, config.MAC.QueueLifetime = air.NewRadio(radio), c.lifetime
}

func fadingChannel(standard wifi.Standard, dataRate, basicRate int) channel {
	return channel{
		standard: standard, dataRate: dataRate, basicRate: basicRate, louder: 4, lifetime: 20 * ms,
		propagation: propagation.Config{Model: propagation.LogDistance, Exponent: 4, Sigma: 3, Patch: 20, M: 1.5, Tail: 1e-3},
	}
}

func TestBothMediaGiveARadioOf2003TheSameResult(t *testing.T) {
	for _, vary := range []func(*network){
		func(*network) {},
		func(n *network) {
			n.overhear, n.lowRTS, n.radio.InterferenceFloor = true, false, n.radio.InterferenceFloor/20
		},
		func(n *network) { n.ideal = true },
	} {
		n := loaded()
		n.duration = 400 * ms
		vary(&n)
		want, err := collect(t.Context(), n.config())
		if err != nil {
			t.Fatal(err)
		}
		n.channel.metered = true
		got, err := collect(t.Context(), n.config())
		if where := got.differsFrom(want); err != nil || where != "" {
			t.Errorf("%+v: %v %s", n, err, where)
		}
	}
}

// In so small a square, every partition hears every other.
func TestPartitionsThatAllTouchAgreeUnderEveryStandard(t *testing.T) {
	for _, c := range []channel{fadingChannel(wifi.A, 54e6, 24e6), fadingChannel(wifi.B, 11e6, 1e6), fadingChannel(wifi.G, 36e6, 2e6), fadingChannel(wifi.P, 6e6, 3e6)} {
		t.Run(fmt.Sprint(c.standard), func(t *testing.T) {
			n := loaded()
			n.nodes, n.flows, n.size, n.duration, n.channel, n.lowRTS = 60, 8, spatial.Point{X: 900, Y: 900}, 200*ms, c, c.standard != wifi.P
			config := n.config()
			config.Workers = 1
			want, err := collect(t.Context(), config)
			if err != nil || len(want.rows.Hops) == 0 {
				t.Fatalf("%d hops: %v", len(want.rows.Hops), err)
			}
			for _, config.Workers = range []int{3, 5} {
				config.Epoch = 70 * ms
				got, err := collect(t.Context(), config)
				if where := got.differsFrom(want); err != nil || where != "" {
					t.Fatalf("%d workers: %v %s", config.Workers, err, where)
				}
				if heardBy := float64(got.crossings()) / float64(got.Frames); math.Round(heardBy) != float64(config.Workers-1) {
					t.Errorf("a frame went to %.2f of the %d other partitions", heardBy, config.Workers-1)
				}
			}
		})
	}
}
