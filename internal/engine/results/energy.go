package results

import (
	"slices"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/kernel"
)

func (s *Summary) addEnergy(energy sim.Energy) {
	if energy.Metered {
		s.Energy = &energy.Joules
	}
	if energy.Batteries > 0 {
		s.EmptyBatteries = &energy.Empty
	}
	if energy.Empty > 0 {
		s.FirstEmptyBattery = new(energy.FirstEmpty.Seconds())
	}
}

// useFields are null for a node without an energy model. In a run without one, only the first is there.
func useFields[R any](l layout, use func(*R) *rows.Use) []field[R] {
	joules := func(name string, has func(*rows.Use) bool, get func(*rows.Use) float64) field[R] {
		put := func(w *export.Writer, r *R) { w.Float(get(use(r))) }
		return cell(name, export.Float64, put).when(func(r *R) bool { return has(use(r)) })
	}
	metered := func(u *rows.Use) bool { return u.Metered }
	return []field[R]{
		joules("energy_j", metered, func(u *rows.Use) float64 { return u.Total }),
		joules("sending_j", metered, func(u *rows.Use) float64 { return u.Sending }).onlyIf(l.energy),
		joules("receiving_j", metered, func(u *rows.Use) float64 { return u.Receiving }).onlyIf(l.energy),
		joules("idle_j", metered, (*rows.Use).Idle).onlyIf(l.energy),
		joules("battery_j", (*rows.Use).HasBattery, func(u *rows.Use) float64 { return u.Left }).onlyIf(l.energy),
	}
}

func nodeEnergyFields(l layout) []field[rows.Node] {
	type row = rows.Node
	return append(useFields(l, func(r *row) *rows.Use { return &r.Use }),
		seconds("battery_empty_s", func(r *row) kernel.Time { return r.Use.Emptied }).
			when(func(r *row) bool { return r.Use.Emptied < kernel.Never }).onlyIf(l.energy))
}

func energyTable(l layout) table {
	type row = rows.Energy
	return newTable(l, func(b *rows.Batch) []row { return b.Energy }, slices.Concat([]field[row]{
		node(l, "node", func(r *row) kernel.NodeID { return r.Node }),
		seconds("t_s", func(r *row) kernel.Time { return r.At }),
	}, useFields(l, func(r *row) *rows.Use { return &r.Use }))...)
}
