package scenario

import (
	"fmt"
	"slices"

	"github.com/terminode-sim/terminode/internal/engine/energy"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/kernel"
)

const energyModelKey = "energy.model"

type energySettings struct {
	Model                              string  `choices:"none,radio"`
	Battery                            float64 `unit:"J" min:"0J"`
	IdlePower, SendPower, ReceivePower float64 `unit:"W" min:"0W" max:"1000W"`
}

// defaultEnergy has the currents of ns-3's WifiRadioEnergyModel, at its 3 V.
func defaultEnergy() energySettings {
	return energySettings{Model: "none", IdlePower: 0.819, SendPower: 1.14, ReceivePower: 0.939}
}

func (s *Scenario) metered() bool { return s.core.Energy.Model != "none" }

func (s *Scenario) resolveEnergy() error {
	e := &s.core.Energy
	belowIdle := func(key string, power float64) error {
		return s.blame(fmt.Sprintf("%s, %g W, is below energy.idle_power, %g W", key, power, e.IdlePower),
			"give all that the radio draws in each state, or lower energy.idle_power", key, "energy.idle_power")
	}
	switch {
	case !s.metered():
		return nil
	case e.SendPower < e.IdlePower:
		return belowIdle("energy.send_power", e.SendPower)
	case e.ReceivePower < e.IdlePower:
		return belowIdle("energy.receive_power", e.ReceivePower)
	case e.Battery > 0 && s.core.MAC.Model == "ideal":
		return s.blame("the ideal MAC cannot tell that a neighbour's battery is empty", "set mac.model to dcf, or energy.battery to 0J", "energy.battery", "mac.model")
	}
	return nil
}

// energy returns each node's radio for sim.Config, or nil if no node has an energy model.
func (s *Scenario) energy(groups []sim.Group) func(kernel.NodeID) *energy.Radio {
	parts := s.parts()
	if !slices.ContainsFunc(parts, (*Scenario).metered) {
		return nil
	}
	radios := make([]*energy.Radio, len(parts))
	for i, part := range parts {
		if e := part.core.Energy; part.metered() {
			radios[i] = &energy.Radio{Idle: e.IdlePower, Sending: e.SendPower, Receiving: e.ReceivePower, Battery: e.Battery}
		}
	}
	return func(node kernel.NodeID) *energy.Radio { return radios[sim.GroupOf(groups, node)] }
}
