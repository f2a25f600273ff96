package scenario

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/internal/model/propagation"
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mac"
	"github.com/terminode-sim/terminode/phy"
)

// docs/radio.md explains these keys.
type radioSettings struct {
	Preset            string  `choices:"ns2,glomosim,802.11a,802.11b,802.11g,802.11p"`
	Range             float64 `unit:"m" min:"1m" max:"1000km"`
	Power             float64 `unit:"W" min:"-100dBm" max:"100dBm"`
	ReceiveThreshold  float64 `unit:"W" min:"-150dBm" max:"0dBm"`
	SenseThreshold    float64 `unit:"W" min:"-150dBm" max:"0dBm"`
	InterferenceFloor float64 `unit:"W" min:"-150dBm" max:"0dBm"`
	Noise             float64 `unit:"W" min:"0W" max:"0dBm"`
	CaptureRatio      float64 `unit:"ratio" min:"0.1dB" max:"60dB"`
	Frequency         float64 `unit:"Hz" min:"1MHz" max:"1000GHz"`
	AntennaHeight     float64 `unit:"m" min:"1cm" max:"1km"`
	Loss              struct {
		Model        string  `choices:"two-ray,free-space,log-distance,two-ray-interference"`
		Exponent     float64 `min:"1.5" max:"8"`
		Permittivity float64 `min:"1.001" max:"100"`
	}
	Shadowing struct {
		Sigma    float64 `unit:"dB" min:"0dB" max:"20dB"`
		Distance float64 `unit:"m" min:"10cm" max:"10000km"`
	}
	Fading struct {
		Model string  `choices:"none,nakagami"`
		M     float64 `min:"0.5" max:"1000"`
	}
	Tail      float64 `min:"1e-8" max:"0.1"`
	Buildings buildingSettings
}

type macSettings struct {
	Model         string      `choices:"dcf,ideal"`
	RTSThreshold  int         `key:"rts_threshold" unit:"B" min:"0" max:"1000000"`
	DataRate      float64     `unit:"b/s" min:"1kb/s" max:"1000Mb/s"`
	BasicRate     float64     `unit:"b/s" min:"1kb/s" max:"1000Mb/s"`
	QueueLength   int         `min:"1" max:"100000"`
	QueueLifetime kernel.Time `max:"1h"`
}

var lossModels = map[string]propagation.Model{
	"two-ray": propagation.TwoRay, "free-space": propagation.FreeSpace,
	"log-distance": propagation.LogDistance, "two-ray-interference": propagation.TwoRayInterference,
}

// applyPreset sets the defaults of the radio and the MAC.
func (s *settings) applyPreset(preset string) {
	r, m := &s.Radio, &s.MAC
	radio, link, loss := phy.NS2(), mac.NS2(), "two-ray"
	if standard := wifi.Named(preset); standard != 0 {
		rate := standard.DefaultRate()
		radio, loss = standard.Radio(), "log-distance"
		link = mac.Config{DataRate: rate, BasicRate: rate, RTSThreshold: 65535, QueueLength: 500, QueueLifetime: 500 * kernel.Millisecond}
	} else if preset == "glomosim" {
		radio, link = phy.GloMoSim(), mac.GloMoSim()
	}
	r.Power, r.Frequency, r.AntennaHeight, r.Noise = radio.Power, radio.Frequency, radio.AntennaHeight, radio.Noise
	r.ReceiveThreshold, r.SenseThreshold, r.InterferenceFloor = radio.ReceiveThreshold, radio.SenseThreshold, radio.InterferenceFloor
	r.CaptureRatio = radio.CaptureRatio
	r.Loss.Model, r.Loss.Exponent, r.Loss.Permittivity = loss, 3, 1.02
	r.Shadowing.Distance, r.Fading.Model, r.Fading.M, r.Tail = 20, "none", 1, 1e-4
	m.DataRate, m.BasicRate = float64(link.DataRate), float64(link.BasicRate)
	m.RTSThreshold, m.QueueLength, m.QueueLifetime = link.RTSThreshold, link.QueueLength, link.QueueLifetime
}

func (s *settings) standard() wifi.Standard { return wifi.Named(s.Radio.Preset) }

func (s *settings) radioConfig() air.Config {
	r := &s.Radio
	config := air.Config{
		Radio: phy.Radio{
			Power: r.Power, ReceiveThreshold: r.ReceiveThreshold, SenseThreshold: r.SenseThreshold,
			InterferenceFloor: r.InterferenceFloor, Noise: r.Noise, CaptureRatio: r.CaptureRatio,
			Frequency: r.Frequency, AntennaHeight: r.AntennaHeight,
		},
		Standard: s.standard(), DataRate: int(s.MAC.DataRate), BasicRate: int(s.MAC.BasicRate),
		Propagation: propagation.Config{
			Model: lossModels[r.Loss.Model], Exponent: r.Loss.Exponent, Permittivity: r.Loss.Permittivity,
			Sigma: r.Shadowing.Sigma, Patch: r.Shadowing.Distance, Tail: r.Tail,
		},
	}
	if r.Fading.Model == "nakagami" {
		config.Propagation.M = r.Fading.M
	}
	return config
}

// powers returns each node's transmit power, or nil if all have the scenario's.
func powers(groups []sim.Group, usual float64) (byNode []float64) {
	if slices.ContainsFunc(groups, func(g sim.Group) bool { return g.Nodes > 0 && g.Power != usual }) {
		for _, g := range groups {
			byNode = append(byNode, slices.Repeat([]float64{g.Power}, g.Nodes)...)
		}
	}
	return byNode
}

func (s *settings) macConfig() mac.Config {
	m := &s.MAC
	return mac.Config{
		Ideal: m.Model == "ideal", DataRate: int(m.DataRate), BasicRate: int(m.BasicRate), Standard: s.standard(),
		RTSThreshold: m.RTSThreshold, QueueLength: m.QueueLength, QueueLifetime: m.QueueLifetime,
	}
}

// Radio returns the radio as far as the keys describe it, without reading any file.
func (s *Scenario) Radio() air.Radio { return air.NewRadio(s.core.radioConfig()) }

func (s *Scenario) resolveRadio() error {
	for _, step := range []func() error{s.checkRates, s.resolveThresholds, s.resolvePower} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (s *Scenario) checkRates() error {
	standard := s.core.standard()
	for _, given := range []struct {
		key  string
		rate float64
	}{{"mac.data_rate", s.core.MAC.DataRate}, {"mac.basic_rate", s.core.MAC.BasicRate}} {
		text := units.Format(given.rate, units.BitRate)
		if _, ok := standard.Rate(int(given.rate)); standard != 0 && !ok {
			var rates []string
			for _, rate := range standard.Rates() {
				rates = append(rates, units.Format(float64(rate.BitRate), units.BitRate))
			}
			return s.blame(fmt.Sprintf("%s has no rate of %s", standard, text), "use one of "+strings.Join(rates, ", "), given.key)
		}
		if standard == 0 && wifi.OnlyOFDM(int(given.rate)) {
			s.warn(s.blame(fmt.Sprintf("%s is a rate of OFDM, but the preset %s sends it with the timing and range of 802.11 at 2Mb/s", text, s.core.Radio.Preset),
				"set radio.preset to 802.11a, 802.11g or 802.11p", given.key))
		}
	}
	return nil
}

func (s *Scenario) resolveThresholds() error {
	r := &s.core.Radio
	if s.rank("radio.sense_threshold") < 0 {
		r.SenseThreshold = min(r.SenseThreshold, r.ReceiveThreshold)
	}
	if s.rank("radio.interference_floor") < 0 && (s.core.standard() == 0 || r.SenseThreshold < r.InterferenceFloor) {
		r.InterferenceFloor = r.SenseThreshold
	}
	switch {
	case r.SenseThreshold > r.ReceiveThreshold:
		return s.blame("a radio must sense every frame that it can decode", "keep radio.sense_threshold at or below radio.receive_threshold",
			"radio.sense_threshold", "radio.receive_threshold")
	case r.InterferenceFloor > r.SenseThreshold:
		return s.blame("a signal that is sensed must count as interference", "keep radio.interference_floor at or below radio.sense_threshold",
			"radio.interference_floor", "radio.sense_threshold")
	}
	return nil
}

func (s *Scenario) resolvePower() error {
	r, config := &s.core.Radio, s.core.radioConfig()
	switch {
	case s.rank("radio.range") > s.rank("radio.power"):
		r.Power = config.PowerFor(r.Range)
		delete(s.given, "radio.power")
	case s.rank("radio.range") == s.rank("radio.power") && s.rank("radio.range") >= 0:
		return s.blame("radio.range and radio.power both set the power", "keep one of the two", "radio.range", "radio.power")
	default:
		r.Range = math.Round(config.RangeAt(r.Power)*10) / 10 // only shown
		delete(s.given, "radio.range")
	}
	if config.RangeAt(r.Power) < 0.5 {
		return s.blame("the radio reaches less than a metre", "raise radio.power, or lower radio.receive_threshold and radio.noise",
			"radio.power", "radio.receive_threshold", "radio.noise", "radio.capture_ratio")
	}
	return nil
}

// radioDisplacedBy is displacedBy for the keys of the radio. It also says why.
func (s *Scenario) radioDisplacedBy(key string) (by, reason string) {
	switch r := &s.core.Radio; {
	case key == "radio.loss.exponent" && r.Loss.Model != "log-distance",
		key == "radio.loss.permittivity" && r.Loss.Model != "two-ray-interference",
		key == "radio.antenna_height" && !strings.HasPrefix(r.Loss.Model, "two-ray"):
		return "radio.loss.model", "radio.loss.model is " + r.Loss.Model
	case key == "radio.shadowing.distance" && r.Shadowing.Sigma == 0:
		return "radio.shadowing.sigma", "radio.shadowing.sigma is 0dB"
	case key == "radio.fading.m" && r.Fading.Model == "none":
		return "radio.fading.model", "radio.fading.model is none"
	case key == "radio.tail" && r.Fading.Model == "none" && r.Shadowing.Sigma == 0:
		return "radio.fading.model", "there is neither fading nor shadowing"
	case strings.HasPrefix(key, "radio.buildings.") && r.Buildings.File == "":
		return buildingsFileKey, buildingsFileKey + " names no file"
	}
	return "", ""
}
