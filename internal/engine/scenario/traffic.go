package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

func (s *Scenario) resolveTraffic() error {
	t := &s.core.Traffic
	if s.rank("traffic.flows") > s.rank("traffic.file") {
		t.File = ""
	}
	if t.File != "" {
		return nil
	}
	if s.rank("traffic.flows") < 0 {
		t.Flows = s.usualFlows()
	}
	if t.Flows == 0 {
		return nil
	}
	if !s.readsMovement() && s.core.Nodes < 2 {
		return s.blame("a flow needs two nodes", "raise nodes, or set traffic.flows to 0", "traffic.flows", "nodes")
	}
	rate := float64(t.Flows) / t.Interval.Seconds()
	if err := s.checkPacketRate(rate, "lower traffic.flows or raise traffic.interval", "traffic.interval", "traffic.flows"); err != nil {
		return err
	}
	if s.rank("traffic.stop") >= 0 && t.Stop <= t.Start[0] {
		return s.blame("the flows stop before they start", "put traffic.stop after traffic.start", "traffic.stop", "traffic.start")
	}
	s.keepTrafficInShortenedRun()
	return nil
}

// usualFlows returns the default of traffic.flows.
func (s *Scenario) usualFlows() int {
	const most = 30
	switch nodes := s.core.Nodes; {
	case s.readsMovement() && !slices.ContainsFunc(s.assignments, isRandomTraffic):
		return 0
	case s.readsMovement():
		return most
	case s.model.name == countryModel:
		return max(nodes/100, min(1, nodes-1))
	default:
		return min(most, nodes*3/5)
	}
}

func isRandomTraffic(a assignment) bool {
	return strings.HasPrefix(a.Key, "traffic.") && a.Key != "traffic.file"
}

// keepTrafficInShortenedRun lets `run towns --set duration=60s` carry traffic, although that
// scenario's flows start after 400 s. A start that the user wrote is never moved.
func (s *Scenario) keepTrafficInShortenedRun() {
	start := &s.core.Traffic.Start
	written := slices.IndexFunc(s.source.written, func(o Override) bool { return o.Key == "duration" })
	if !s.source.builtin || written < 0 || s.rank("traffic.start") != 0 || start[1] <= s.core.Duration {
		return
	}
	full, err := units.ParseTime(s.source.written[written].Value)
	if err != nil || full <= s.core.Duration {
		return
	}
	for i, t := range start {
		start[i] = kernel.Seconds(t.Seconds() * s.core.Duration.Seconds() / full.Seconds())
	}
	s.warn(s.blame(fmt.Sprintf("the run is shortened, so flows start earlier too, between %s and %s",
		units.FormatTime(start[0]), units.FormatTime(start[1])), "set traffic.start to choose", "duration"))
}

func (s *Scenario) flows(movement mobility.Movement) ([]traffic.Flow, []string, error) {
	t := s.core.Traffic
	if t.File != "" {
		flows, warnings, err := traffic.Load(string(t.File), movement)
		if err == nil {
			err = s.checkPacketRate(peakRate(flows), "list fewer flows or longer intervals", "traffic.file")
		}
		return flows, warnings, err
	}
	if t.Flows == 0 {
		return nil, nil, nil
	}
	flows, err := traffic.Random(s.Seed(), movement, traffic.Pattern{
		Flows: t.Flows, Bytes: t.Bytes, Interval: t.Interval, Earliest: t.Start[0], Latest: t.Start[1], Stop: t.Stop,
		Jitter: t.Jitter, Near: t.Near, FarShare: t.FarShare,
	})
	if err != nil {
		return nil, nil, s.refusal(err, "traffic.flows")
	}
	return flows, nil, nil
}

// checkPacketRate bounds the packets that all flows together send in a second.
func (s *Scenario) checkPacketRate(rate float64, remedy string, keys ...string) error {
	const limit = 1e7
	if rate <= limit {
		return nil
	}
	return s.blame(fmt.Sprintf("the flows send %.3g packets a second, past the limit of %.0g", rate, limit), remedy, keys...)
}

// peakRate returns the most packets a second that the flows send at any one time.
func peakRate(flows []traffic.Flow) (peak float64) {
	type change struct {
		at kernel.Time
		by float64
	}
	changes := make([]change, 0, 2*len(flows))
	for _, flow := range flows {
		rate := 1 / flow.Interval.Seconds()
		changes = append(changes, change{flow.Start, rate}, change{flow.Stop, -rate})
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.by, b.by)) })
	rate := 0.0
	for _, c := range changes {
		rate += c.by
		peak = max(peak, rate)
	}
	return peak
}
