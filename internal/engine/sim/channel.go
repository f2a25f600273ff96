package sim

import (
	"github.com/terminode-sim/terminode/internal/model/air"
	"github.com/terminode-sim/terminode/internal/model/frozen"
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mac"
	"github.com/terminode-sim/terminode/phy"
)

// A partition has one of two media: that of phy for a plain radio of 2003, and that of air for any other.

func (p *partition) openChannel() {
	s := p.sim
	nodes := len(s.nodes) / s.Workers
	if s.Radio.Plain() {
		p.medium = phy.NewMedium(s.Radio.Radio, s.tracks, s.Movement.Area, nodes, s.MAC.Memory())
	} else {
		p.air = air.NewMedium(&s.Radio, s.Seed, s.tracks, s.Movement.Area, nodes, s.MAC.Memory())
	}
	if s.meter != nil {
		p.air.OnReceiving = p.chargeReception
	}
	p.mac = mac.NewLayer(s.MAC, s.stations, p.medium, s.tracks, p)
	p.mac.Attach(p.air)
}

func (p *partition) KeepFrozen(waits frozen.Waits) *frozen.Stations {
	s := p.sim
	sensing := s.Radio.Radio
	sensing.InterferenceFloor = sensing.SenseThreshold
	p.frozen = frozen.New(waits, sensing.Reach(), sensing.Range(), s.Movement.Area, len(s.nodes)/s.Workers)
	return p.frozen
}

func kindOf(f *mac.Frame) wifi.Kind {
	if f.To == mac.Broadcast {
		return wifi.Broadcast
	}
	return [...]wifi.Kind{mac.Data: wifi.Unicast, mac.RTS: wifi.RTS, mac.CTS: wifi.CTS, mac.ACK: wifi.ACK}[f.Type]
}

func (p *partition) Hear(f *mac.Frame) {
	switch {
	case p.sim.MAC.Ideal: // under which nothing interferes
	case p.air != nil:
		p.air.Add(&f.Signal, kindOf(f), p.now)
	default:
		p.medium.Add(&f.Signal, p.now)
		// Discs tell who senses a signal only on flat ground, and while no radio is switched.
		if tracks := p.sim.tracks; p.frozen.CountSignal() && tracks.Flat() && tracks.AllOn(f.Start-phy.Delay) {
			p.frozen.Prolong(f.Origin, f.Start, f.End)
		}
	}
}

func (p *partition) Forget() {
	if p.air != nil {
		p.air.Clear()
	} else {
		p.medium.Clear()
	}
}

// decodes reports whether a node decoded a frame that has ended.
func (p *partition) decodes(node kernel.NodeID, f *mac.Frame) bool {
	if p.air != nil {
		return p.air.Decodes(node, &f.Signal, kindOf(f))
	}
	return p.medium.Decodes(node, &f.Signal)
}

// receivers returns the partition's nodes that decoded a frame that has ended. The result lasts until the next call.
func (p *partition) receivers(f *mac.Frame) []kernel.NodeID {
	if p.air != nil {
		return p.air.Receivers(&f.Signal, kindOf(f), p.process.Grid())
	}
	return p.medium.Receivers(&f.Signal, p.process.Grid())
}

// quality returns the power of a frame that a node has just decoded, and its lowest ratio to noise and interference.
func (p *partition) quality(node kernel.NodeID, f *mac.Frame) (power, sinr float64) {
	if p.air != nil {
		return p.air.Quality(node, &f.Signal, kindOf(f))
	}
	return p.medium.Quality(node, &f.Signal)
}
