package report

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/app/label"
	"github.com/terminode-sim/terminode/internal/app/report/scene"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/kernel"
)

// run is a run on its way into a page.
type run struct {
	Options
	*results.Stored
	// ended is false if there is no summary.json; Summary then holds what the tables tell.
	ended bool
	// repeat, if set, holds the tables of the same run made again.
	repeat *results.Stored
	// hopsEvery says that the hops are those of one packet in this many.
	hopsEvery int
	alerts    []note
	mapNotes  []note
}

func runPage(ctx context.Context, dir string, options Options) (*page, error) {
	r := &run{Options: options}
	if err := r.open(dir); err != nil {
		return nil, err
	}
	input, err := r.setting(ctx)
	if err != nil {
		return nil, err
	}
	cleanUp, err := r.repeatIfNeeded(ctx)
	defer cleanUp()
	if err != nil {
		return nil, err
	}
	flows, shown, err := r.flowSection()
	if err != nil {
		return nil, err
	}
	charts, err := r.chartSection()
	if err != nil {
		return nil, err
	}
	groups, err := r.groupSection()
	if err != nil {
		return nil, err
	}
	p := &page{Kind: "Run", Title: scene.Clip(r.Summary.Scenario), Facts: r.facts(), Tiles: r.tiles(), Alerts: r.alerts}
	if input.Movement, err = r.drained(input.Movement); err != nil {
		return nil, err
	}
	if input.Movement.Nodes > 0 {
		input.Tables, input.Flows, input.HopsEvery = r, shown, r.hopsEvery
		_, input.Journey = r.otherProgram("journey", r.Dir)
		if p.Scene, err = scene.Build(ctx, input); err != nil {
			return nil, err
		}
		for _, text := range p.Scene.Notes {
			r.mapNotes = append(r.mapNotes, note{Text: text})
		}
	}
	p.Sections = slices.Concat(
		[]section{charts}, ifFilled(r.linkSection()),
		[]section{{Title: "Map and replay", Map: p.Scene != nil, Notes: r.mapNotes}, flows},
		ifFilled(groups), ifFilled(r.radioSection()), []section{r.scenarioSection()})
	p.exports = p.figures()
	return p, nil
}

// ifFilled leaves out a section that has nothing to show.
func ifFilled(s section) []section {
	if s.Table == nil && len(s.Galleries) == 0 {
		return nil
	}
	return []section{s}
}

// warn tells the user of something now, and returns it for the page.
func (r *run) warn(text string, commands ...string) note {
	message := text
	for _, command := range commands {
		message += "\n  " + command
	}
	r.Notify(message)
	return note{text, commands}
}

func (r *run) duration() kernel.Time { return kernel.Seconds(r.Summary.SimSeconds) }

func (r *run) facts() []string {
	s := &r.Summary
	var facts []string
	if s.Protocol != "" {
		facts = append(facts, label.Protocol(s.Protocol), fmt.Sprintf("seed %d", s.Seed))
	}
	if s.Nodes > 0 {
		facts = append(facts, plural(s.Nodes, "node"))
	}
	if r.ended || s.SimSeconds > 0 {
		facts = append(facts, chart.Number(s.SimSeconds)+" s simulated")
	}
	if s.MeasureFrom > 0 {
		facts = append(facts, "measured from "+chart.Number(s.MeasureFrom)+" s")
	}
	return facts
}

func (r *run) tiles() []tile {
	s := &r.Summary
	var tiles []tile
	if s.Sent > 0 {
		dropped := s.Sent - s.Delivered - s.InFlight
		tiles = []tile{
			{"Delivered", percent(orNaN(s.DeliveryRatio)), chart.Count(s.Delivered) + " of " + plural(s.Sent, "packet")},
			{"Dropped", percent(float64(dropped) / float64(s.Sent)), plural(dropped, "packet") + ", and " + chart.Count(s.InFlight) + " in flight"},
		}
	}
	if !r.ended {
		return tiles
	}
	if s.Sent == 0 {
		tiles = append(tiles, tile{"Data packets", "0", "none were sent"})
	}
	if s.Delivered > 0 {
		tiles = append(tiles,
			tile{"Mean delay", duration(orNaN(s.DelayMean)), "median " + duration(orNaN(s.DelayP50)) + ", 95th percentile " + duration(orNaN(s.DelayP95))},
			tile{"Mean path length", rounded(orNaN(s.HopsMean)), "hops, of delivered packets"})
	}
	if s.Sent > 0 && s.Throughput != nil {
		tiles = append(tiles, tile{"Throughput", rounded(*s.Throughput/1e3) + " kb/s", "of payload delivered"})
	}
	if s.JitterMean != nil {
		tiles = append(tiles, tile{"Mean jitter", duration(*s.JitterMean), "change in delay between a flow's packets"})
	}
	if s.RoutingLoad != nil {
		tiles = append(tiles, tile{"Routing load", rounded(*s.RoutingLoad), "control packets per delivered packet"})
	}
	if s.Sent > 0 && s.HeaderBytes != nil {
		tiles = append(tiles, tile{"Routing headers", byteSize(float64(*s.HeaderBytes)), "on data packets, counted at each hop"})
	}
	overhead := byteSize(float64(s.ControlBytes))
	if rate := float64(s.ControlPackets) / float64(s.Nodes) / s.MeasuredSeconds(); rate > 0 && !math.IsInf(rate, 0) {
		overhead += ", " + rounded(rate) + " per node per second"
	}
	tiles = append(tiles,
		tile{"Control packets", chart.Count(s.ControlPackets), overhead},
		tile{"Frames", chart.Count(s.Frames), "all transmissions, including retries"})
	return append(tiles, r.energyTiles()...)
}

func (r *run) scenarioSection() section {
	const longest = 100_000
	s := &r.Summary
	out := section{Title: "Scenario", Listing: string(r.Resolved[:min(len(r.Resolved), longest)])}
	if r.ended {
		out.Notes = []note{{Text: fmt.Sprintf("Fingerprint %s, model version %d. The run took %s on %s, for %s.",
			s.Fingerprint, s.ModelVersion, duration(s.WallSeconds), plural(s.Workers, "worker"), plural(s.Events, "event"))}}
	}
	return out
}
