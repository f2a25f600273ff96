package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/engine/rows"
)

func (r *run) chartSection() (section, error) {
	out, s := section{Title: "Charts"}, &r.Summary
	bins, err := r.readTimeline()
	if err != nil {
		return out, err
	}
	packets, err := r.countPackets()
	if err != nil {
		return out, err
	}
	control := map[string]int64{}
	for kind, overhead := range s.ControlByKind {
		control[kind] = overhead.Packets
	}

	var figures []*figure
	if s.Sent > 0 && r.Has("packets") {
		figures = append(figures, deliveryFigure(packets, s.SimSeconds))
	}
	if s.Delivered > 0 && len(bins) > 0 {
		figures = append(figures, delayFigure(bins))
	}
	if len(bins) > 0 {
		figures = append(figures, overheadFigure(bins))
	}
	if s.Sent > s.Delivered+s.InFlight {
		figures = append(figures, countFigure("drops", "Drops by reason", "Reason", "Dropped", s.Drops))
	}
	if len(packets.delays) > 0 {
		figures = append(figures, packets.delayDistribution(), packets.hopDistribution())
	}
	if s.Sent > 0 && len(bins) > 0 {
		figures = append(figures, trafficFigure(bins))
	}
	if s.ControlPackets > 0 {
		if len(bins) > 0 {
			figures = append(figures, overheadBytesFigure(bins))
		}
		figures = append(figures, countFigure("overhead-kinds", "Overhead by kind", "Kind", "Control", control))
	}
	energy, err := r.energyFigures(bins)
	if err != nil {
		return out, err
	}
	out.Galleries = []*gallery{{Figures: append(figures, energy...)}}
	if s.MeasureFrom > 0 {
		out.Notes = append(out.Notes, note{Text: "The charts over time include the warm-up of " + chart.Number(s.MeasureFrom) + " s. The headline and the other charts leave it out."})
	}
	if len(bins) == 0 {
		out.Notes = append(out.Notes, note{Text: "The run has no timeline, so delay and overhead are not shown over time."})
	}
	if s.Sent > 0 && !r.Has("packets") {
		out.Notes = append(out.Notes, note{Text: "The run has no packets table, so delivery over time and the distributions are not shown."})
	}
	if s.Sent > 0 && s.Sent == s.Delivered+s.InFlight {
		out.Notes = append(out.Notes, note{Text: "No packet was dropped."})
	}
	return out, nil
}

func mostFirst(counts map[string]int64) []string {
	return slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b)) })
}

// countFigure has a bar for each name, the highest first.
func countFigure(name, title, by, what string, counts map[string]int64) *figure {
	const maxBars = 12
	names := mostFirst(counts)
	f := &figure{Name: name, Title: title, Values: &table{Columns: []column{{by, false}, {"Packets", true}}}}
	var bars chart.Series
	for i, name := range names {
		bars.Points = append(bars.Points, chart.Point{X: float64(i), Y: float64(counts[name])})
		f.Values.Rows = append(f.Values.Rows, row{Cells: []cell{textCell(name), numberCell(chart.Count(counts[name]), float64(counts[name]))}})
	}
	if len(names) > maxBars {
		f.Caption = fmt.Sprintf("The %d most common of %d.", maxBars, len(names))
		names, bars.Points = names[:maxBars], bars.Points[:maxBars]
	}
	f.Chart = chart.Chart{Kind: chart.Bars, X: chart.Axis{Label: by, Categories: names}, Y: chart.Axis{Label: what, Unit: "packets"}, Series: []chart.Series{bars}}
	return f
}

const delayBinsPerDecade = 40

// packetCounts holds histograms of the packets table.
type packetCounts struct {
	// sent and delivered count packets by when they were sent, in bins of this width.
	width           float64
	sent, delivered []float64
	// delays and hops count those that were delivered, and sent after the warm-up.
	delays, hops map[int]float64
}

func (r *run) countPackets() (*packetCounts, error) {
	const leastPerBin = 20
	s := &r.Summary
	wanted := min(maxTimeBins, max(10, float64(s.Sent)/leastPerBin))
	p := &packetCounts{width: chart.RoundUp(max(s.SimSeconds/wanted, 1e-9)), delays: map[int]float64{}, hops: map[int]float64{}}
	bins := max(1, int(math.Ceil(s.SimSeconds/p.width)))
	p.sent, p.delivered = make([]float64, bins), make([]float64, bins)
	err := r.scanIfPresent("packets", []string{"sent_s", "fate", "delay_s", "hops"}, func(row export.Row) {
		bin := min(max(int(row.Float(0)/p.width), 0), bins-1)
		if p.sent[bin]++; row.Text(1) == rows.Delivered {
			if p.delivered[bin]++; row.Float(0) < s.MeasureFrom {
				return
			}
			p.delays[int(math.Ceil(delayBinsPerDecade*math.Log10(max(row.Float(2), 1e-6))))]++
			p.hops[int(row.Int(3))]++
		}
	})
	return p, err
}

func total(counts map[int]float64) (sum float64) {
	for _, count := range counts {
		sum += count
	}
	return sum
}

func (p *packetCounts) delayDistribution() *figure {
	bins := slices.Sorted(maps.Keys(p.delays))
	all, within := total(p.delays), 0.0
	var curve chart.Series
	for bin := bins[0] - 1; bin <= bins[len(bins)-1]; bin++ {
		within += p.delays[bin]
		curve.Points = append(curve.Points, chart.Point{X: 1e3 * math.Pow(10, float64(bin)/delayBinsPerDecade), Y: 100 * within / all})
	}
	return &figure{
		Name: "delay-distribution", Title: "Delay distribution",
		Caption: fmt.Sprintf("Cumulative, over the delivered packets, in %d bins per decade.", delayBinsPerDecade),
		Chart: chart.Chart{
			Kind: chart.Curves, Series: []chart.Series{curve},
			X: chart.Axis{Label: "Delay", Unit: "ms", Log: true}, Y: chart.Axis{Label: "Packets within this delay", Unit: "%", FromZero: true, Ceiling: 100},
		},
	}
}

// usualHops returns the longest path, unless a few strays are over twice as long as all others.
func (p *packetCounts) usualHops() int {
	const strays = 0.005
	lengths, left := slices.Sorted(maps.Keys(p.hops)), strays*total(p.hops)
	longest := lengths[len(lengths)-1]
	for _, hops := range slices.Backward(lengths) {
		if left -= p.hops[hops]; left < 0 {
			return min(longest, 2*hops)
		}
	}
	return longest
}

func (p *packetCounts) hopDistribution() *figure {
	const maxBars = 60
	f := &figure{Name: "hops", Title: "Path lengths", Caption: "Of delivered packets."}
	longest, width := p.usualHops(), 1
	if longest > maxBars {
		width = int(chart.RoundUp(float64(longest) / maxBars))
		f.Caption = fmt.Sprintf("Of delivered packets, binned in steps of %d hops.", width)
	}
	bars := chart.Series{Points: make([]chart.Point, max(1, (longest+width-1)/width))}
	for i := range bars.Points {
		bars.Points[i].X = float64(i*width) + float64(width+1)/2
	}
	for hops, count := range p.hops {
		bars.Points[min(max(0, hops-1)/width, len(bars.Points)-1)].Y += count
	}
	if most := slices.Max(slices.Collect(maps.Keys(p.hops))); most > len(bars.Points)*width {
		f.Caption += fmt.Sprintf(" The last bar includes all longer ones, up to %d hops.", most)
	}
	f.Chart = chart.Chart{Kind: chart.Bars, X: chart.Axis{Label: "Path length", Unit: "hops"}, Y: chart.Axis{Label: "Delivered", Unit: "packets"}, Series: []chart.Series{bars}}
	return f
}
