package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/kernel"
)

type trafficSettings struct {
	Flows           int `min:"0" max:"5000000"`
	From, To        string
	Bytes           int          `unit:"B" min:"1" max:"65507"`
	Interval        kernel.Time  `min:"10us" max:"100d"`
	Pattern         string       `choices:"constant,poisson,on-off"`
	OnTime, OffTime kernel.Time  `min:"1ms" max:"100d"`
	Start           setting.Span `max:"100d"`
	Stop            kernel.Time  `max:"100d"`
	Jitter          bool
	Near            float64 `unit:"m" min:"0m" max:"10000km"`
	FarShare        float64 `min:"0" max:"1"`
	File            setting.Path
}

func trafficDefaults() trafficSettings {
	return trafficSettings{Bytes: 512, Interval: kernel.Second / 2, Pattern: "constant", OnTime: 5 * kernel.Second, OffTime: 5 * kernel.Second, FarShare: 0.1}
}

func (t *trafficSettings) pacing() traffic.Pacing {
	if t.Pattern == "on-off" {
		return traffic.Pacing{On: t.OnTime, Off: t.OffTime}
	}
	return traffic.Pacing{Poisson: t.Pattern == "poisson"}
}

// displacedBy is Scenario.displacedBy for the keys of traffic.
func (t *trafficSettings) displacedBy(key string) string {
	switch ofPeriods := key == "traffic.on_time" || key == "traffic.off_time"; {
	case ofPeriods && t.Pattern != "on-off", key == "traffic.jitter" && t.Pattern == "poisson":
		return "traffic.pattern"
	case key == "traffic.file" && t.File == "":
		return "traffic.flows"
	case t.File != "" && key != "traffic.file" && key != "traffic.pattern" && !ofPeriods:
		return "traffic.file"
	}
	return ""
}

func (s *Scenario) resolveTraffic() error {
	t := &s.core.Traffic
	if s.rank("traffic.flows") > s.rank("traffic.file") {
		t.File = ""
	}
	if t.File != "" {
		return nil
	}
	for _, key := range []string{"traffic.from", "traffic.to"} {
		if name, _ := s.Get(key); name.Data != "" {
			if err := s.checkGroup(name.Data.(string), s.given[key]); err != nil {
				return err
			}
		}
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
	if err := s.checkRandomRate(t.Flows); err != nil {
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
	case s.flowPerSource():
		return s.groups[s.groupIndex(s.core.Traffic.From)].core.Nodes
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

// flowPerSource reports whether traffic.flows follows the size of the group traffic.from, which a file may decide.
func (s *Scenario) flowPerSource() bool {
	return s.core.Traffic.From != "" && s.rank("traffic.flows") < 0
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

func (s *Scenario) flows(nodes population) (flows []traffic.Flow, warnings []string, err error) {
	if t := &s.core.Traffic; t.File == "" {
		flows, err = s.randomFlows(nodes)
	} else if flows, warnings, err = traffic.Load(string(t.File), nodes.Movement); err == nil {
		err = s.checkPacketRate(peakRate(flows), "list fewer flows or longer intervals", "traffic.file")
	}
	for i := range flows {
		flows[i].Pacing, flows[i].NamesAbsence = s.core.Traffic.pacing(), true
	}
	return flows, warnings, err
}

func (s *Scenario) randomFlows(nodes population) ([]traffic.Flow, error) {
	t := &s.core.Traffic
	among := func(name string) *traffic.Nodes {
		if name == "" {
			return nil
		}
		g := &nodes.groups[s.groupIndex(name)]
		return &traffic.Nodes{First: g.First, End: g.End()}
	}
	pattern := traffic.Pattern{
		Flows: t.Flows, From: among(t.From), To: among(t.To), Bytes: t.Bytes, Interval: t.Interval,
		Earliest: t.Start[0], Latest: t.Start[1], Stop: t.Stop, Jitter: t.Jitter, Near: t.Near, FarShare: t.FarShare,
	}
	if s.readsMovement() {
		pattern.PresentUntil = s.core.Duration
	}
	if s.flowPerSource() && t.Flows > 0 {
		pattern.Flows = max(1, len(traffic.Sources(nodes.Movement, pattern)))
		if err := s.checkRandomRate(pattern.Flows); err != nil {
			return nil, err
		}
	}
	flows, err := traffic.Random(s.Seed(), nodes.Movement, pattern)
	if err != nil {
		return nil, s.refusal(err, "traffic.flows")
	}
	if s.flowPerSource() { // sources that meet no destination have left their turn to others
		flows = onePerSource(flows)
	}
	return flows, nil
}

func onePerSource(flows []traffic.Flow) []traffic.Flow {
	seen := make(map[kernel.NodeID]bool, len(flows))
	return slices.DeleteFunc(flows, func(flow traffic.Flow) (again bool) {
		again, seen[flow.Src] = seen[flow.Src], true
		return again
	})
}

func (s *Scenario) checkRandomRate(flows int) error {
	return s.checkPacketRate(float64(flows)/s.core.Traffic.Interval.Seconds(), "lower traffic.flows or raise traffic.interval", "traffic.interval", "traffic.flows")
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
