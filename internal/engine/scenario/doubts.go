package scenario

import (
	"fmt"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols"
)

// doubts returns warnings about a run that is legal but probably not what was meant.
func (s *Scenario) doubts(config *sim.Config) []string {
	var warnings []string
	warn := func(what, remedy string, keys ...string) {
		warnings = append(warnings, s.blame(what, remedy, keys...).Error())
	}
	trafficKey := func(otherwise string) string {
		if s.core.Traffic.File != "" {
			return "traffic.file"
		}
		return otherwise
	}
	early, late, empty, oversize, registered := 0, 0, 0, 0, s.registeredBy(config)
	for _, flow := range config.Flows {
		if flow.Start >= config.Duration {
			late++
		} else if flow.Start >= flow.Stop {
			empty++
		} else if flow.Start < registered {
			early++
		}
		if flow.Bytes+protocols.IPAndUDPBytes > protocols.MaxBytes {
			oversize++
		}
	}
	if early > 0 {
		warn(fmt.Sprintf("%d of %d flows start before all nodes have registered with vhr, which takes up to %s, so their packets may wait or be dropped as no_location",
			early, len(config.Flows), units.FormatTime(registered)), "start them later", trafficKey("traffic.start"))
	}
	if late > 0 {
		warn(fmt.Sprintf("%d of %d flows start after the run ends at %s, and send nothing", late, len(config.Flows), units.FormatTime(config.Duration)),
			"start them earlier or raise duration", trafficKey("traffic.start"))
	}
	if empty > 0 {
		warn(fmt.Sprintf("%d of %d flows stop before they start, and send nothing", empty, len(config.Flows)),
			"start them earlier or stop them later", trafficKey("traffic.start"), trafficKey("traffic.stop"))
	}
	if sources, example := inStep(config); sources >= manyInStep {
		warn(fmt.Sprintf("%d sources send at the same instants, every %s from %s, so their packets collide and queue far more than independent ones would",
			sources, units.FormatTime(example.Interval), units.FormatTime(example.Start)),
			fmt.Sprintf("spread their starts, as over [%s, %s], or set traffic.pattern to poisson", units.FormatTime(example.Start), units.FormatTime(example.Start+max(example.Interval, kernel.Second))),
			trafficKey("traffic.start"))
	}
	if oversize > 0 {
		warn(fmt.Sprintf("the packets of %d flows do not fit in a frame, and will be dropped as too_big", oversize),
			fmt.Sprintf("keep payload and routing header within %d bytes", protocols.MaxBytes-protocols.IPAndUDPBytes), trafficKey("traffic.bytes"))
	}
	if area := config.Movement.Area; s.model.name == townsModel && area != s.area() && s.rank("area.width", "area.height") >= 0 {
		warn(fmt.Sprintf("the towns reach outside the area, which grows to %.0f x %.0f m", area.Size().X, area.Size().Y),
			"move them with mobility.centres, or enlarge the area", "area.width", "area.height", "mobility.centres", "mobility.town_reach")
	}
	protocol, settings := s.mainProtocol()
	if rings, ok := settings.(interface{ OutrunsRadio(float64) bool }); ok && rings.OutrunsRadio(config.Radio.Range()) {
		psf := "routing." + protocol + ".psf."
		warn(fmt.Sprintf("the flooding rings grow by more than the radio's range of %.0f m a hop, so far destinations are never found", config.Radio.Range()),
			"lower "+psf+"step, or set "+psf+"fallback_after", "routing.protocol", psf+"step", "radio.range", "radio.preset")
	}
	// Whoever lists the flows of a scattered network may have chosen pairs that are joined.
	all, flows := connectivity(config)
	if chosen := s.core.Traffic.File != "" && flows.pairs > 0 && !flows.mostlyApart(); all.mostlyApart() && !chosen {
		remedy, keys := "add nodes, shrink the area or raise radio.range", []string{"nodes", "area.width", "area.height", "radio.range", "radio.power"}
		if s.core.Mobility.File != "" {
			remedy, keys = "raise radio.range, or list flows between nodes that are joined", []string{"mobility.file"}
		}
		warn(fmt.Sprintf("the network is mostly disconnected: at a range of %.0f m, a path joins only about %.0f%% of the pairs of nodes",
			config.Radio.Range(), 100*all.joined/all.pairs), remedy, keys...)
	}
	return slices.Concat(warnings, s.beyondSearchLimit(config), s.beforeRoutesSpread(config))
}

// manyInStep is how many sources that send at the same instants earn a warning.
const manyInStep = 5

// inStep returns the largest number of sources whose flows share a start and a constant interval, and one of those flows.
func inStep(config *sim.Config) (most int, example traffic.Flow) {
	if config.MAC.Ideal {
		return 0, example
	}
	type rhythm struct{ start, interval kernel.Time }
	type sender struct {
		rhythm
		node kernel.NodeID
	}
	sources, counted := map[rhythm]int{}, map[sender]bool{}
	for _, flow := range config.Flows {
		s := sender{rhythm{flow.Start, flow.Interval}, flow.Src}
		if flow.Jitter || flow.Pacing != (traffic.Pacing{}) || flow.Start >= min(flow.Stop, config.Duration) || counted[s] {
			continue
		}
		counted[s] = true
		if sources[s.rhythm]++; sources[s.rhythm] > most {
			most, example = sources[s.rhythm], flow
		}
	}
	return most, example
}

// registeredBy returns when the location service knows every node: at once, unless the protocol runs vhr.
func (s *Scenario) registeredBy(config *sim.Config) kernel.Time {
	_, settings := s.mainProtocol()
	host, ok := settings.(interface {
		RegisteredBy(protocols.World) kernel.Time
	})
	if !ok || config.Location.Service != "vhr" {
		return 0
	}
	return host.RegisteredBy(config.World())
}

func (s *Scenario) shortTrace(end kernel.Time) []string {
	if end == 0 || 2*end >= s.core.Duration {
		return nil
	}
	return []string{s.blame(
		fmt.Sprintf("the trace ends at %s, much shorter than the run of %s, and nothing moves after that",
			units.FormatTime(end), units.FormatTime(s.core.Duration)),
		"lower duration", "mobility.file").Error()}
}
