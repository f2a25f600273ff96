package report

import (
	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/model/tracks"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

func (r *run) energyTiles() (tiles []tile) {
	s := &r.Summary
	if s.Energy != nil {
		tiles = append(tiles, tile{"Energy", rounded(*s.Energy) + " J", "used by all radios"})
	}
	if s.EmptyBatteries != nil {
		first := "none ran out"
		if s.FirstEmptyBattery != nil {
			first = "the first after " + duration(*s.FirstEmptyBattery)
		}
		tiles = append(tiles, tile{"Empty batteries", chart.Count(*s.EmptyBatteries), first})
	}
	return tiles
}

// energyFigures sums the timeline's energy into the bins of the other charts.
func (r *run) energyFigures(bins []timeBin) ([]*figure, error) {
	if r.Summary.Energy == nil || len(bins) == 0 {
		return nil, nil
	}
	joules, empty, bin := map[*timeBin]float64{}, map[*timeBin]float64{}, 0
	err := r.scanIfPresent("timeline", []string{"start_s", "energy_j", "empty_batteries"}, func(row export.Row) {
		for bin+1 < len(bins) && bins[bin+1].start <= row.Float(0) {
			bin++
		}
		if !row.Null(1) {
			joules[&bins[bin]] += row.Float(1)
			empty[&bins[bin]] = row.Float(2)
		}
	})
	figures := []*figure{timeFigure("power", "Power over time", bins, chart.Axis{Label: "Power of all radios", Unit: "W"},
		overTime("", bins, func(b *timeBin) float64 { return b.rate(joules[b]) }))}
	if r.Summary.FirstEmptyBattery != nil {
		figures = append(figures, timeFigure("batteries", "Empty batteries over time", bins, chart.Axis{Label: "Empty batteries"},
			overTime("", bins, func(b *timeBin) float64 { return empty[b] })))
	}
	return figures, err
}

// drained returns the movement with each radio off from when its battery ran out.
func (r *run) drained(movement mobility.Movement) (mobility.Movement, error) {
	if r.Summary.FirstEmptyBattery == nil {
		return movement, nil
	}
	outages, node := map[kernel.NodeID][]tracks.Span{}, kernel.NodeID(0)
	err := r.scanIfPresent("nodes", []string{"battery_empty_s"}, func(row export.Row) {
		if !row.Null(0) {
			outages[node] = []tracks.Span{{From: kernel.Seconds(row.Float(0)), Until: kernel.Never}}
		}
		node++
	})
	whole := movement.Track
	movement.Track = func(node kernel.NodeID) mobility.Track { return tracks.SwitchOff(whole(node), outages[node]) }
	return movement, err
}
