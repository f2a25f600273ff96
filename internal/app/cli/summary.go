package cli

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/engine/results"
)

type summaryLine struct{ label, text string }

// writeSummary writes a run's metrics for people to read, and then the further lines.
func writeSummary(w io.Writer, s results.Summary, further []summaryLine) {
	sprintf := message.NewPrinter(language.English).Sprintf // groups thousands
	fmt.Fprintf(w, "%s: %s routing, %s, %s s, seed %d\n", s.Scenario, s.Protocol, plural(s.Nodes, "node"), strconv.FormatFloat(s.SimSeconds, 'f', -1, 64), s.Seed)
	line := func(label, format string, args ...any) {
		fmt.Fprintf(w, "  %-10s %s\n", label, sprintf(format, args...))
	}
	if !s.Complete {
		line("incomplete", "the run was interrupted; the metrics and tables cover the time above")
	}
	if s.MeasureFrom > 0 {
		line("measured", "packets sent from %s s on", strconv.FormatFloat(s.MeasureFrom, 'f', -1, 64))
	}
	if s.DeliveryRatio == nil {
		line("delivered", "no data packets were sent; broadcasts were received %d times", s.BroadcastsReceived)
	} else {
		line("delivered", "%d of %d packets (%.1f%%), %d still in flight", s.Delivered, s.Sent, 100**s.DeliveryRatio, s.InFlight)
		if s.DelayMean != nil && s.DelayP50 != nil && s.DelayP95 != nil && s.HopsMean != nil {
			line("delay", "mean %s, median %s, 95th percentile %s", seconds(*s.DelayMean), seconds(*s.DelayP50), seconds(*s.DelayP95))
			line("hops", "mean %.2f", *s.HopsMean)
		}
		if s.JitterMean != nil {
			line("jitter", "mean %s", seconds(*s.JitterMean))
		}
		if s.Throughput != nil {
			line("throughput", "%.1f kb/s", *s.Throughput/1e3)
		}
		line("dropped", "%s", cmp.Or(countsByName(s.Drops), "none"))
		if len(s.LinkFailedByCause) > 0 {
			line("", "causes of link_failed: %s", countsByName(s.LinkFailedByCause))
		}
	}
	line("overhead", "%s, %d bytes; %s in the whole run", plural(s.ControlPackets, "control packet"), s.ControlBytes, plural(s.Frames, "frame"))
	if s.RoutingLoad != nil {
		line("", "routing load %.2f control packets per delivered packet", *s.RoutingLoad)
	}
	if s.HeaderBytes != nil && s.Sent > 0 {
		line("", "%d bytes of routing headers on data packets", *s.HeaderBytes)
	}
	if s.Energy != nil {
		line("energy", "%.1f J%s", *s.Energy, batteries(s))
	}
	for _, name := range slices.Sorted(maps.Keys(s.Counters)) {
		line("counter", "%s: %d", name, s.Counters[name])
	}
	for _, name := range slices.Sorted(maps.Keys(s.Samples)) {
		if m := s.Samples[name]; m.Mean != nil && m.Min != nil && m.Max != nil {
			line("samples", "%s: mean %.4g, from %.4g to %.4g, over %s", name, *m.Mean, *m.Min, *m.Max, plural(m.Count, "value"))
		}
	}
	pace := "%.1f times real time"
	ratio := s.SimSeconds / max(s.WallSeconds, 1e-6)
	if ratio < 1 {
		pace = "%.2g times real time"
	}
	line("speed", "%s on %s, "+pace+", %d events", seconds(s.WallSeconds), plural(s.Workers, "worker"), ratio, s.Events)
	for _, l := range further {
		line(l.label, "%s", l.text)
	}
}

func batteries(s results.Summary) string {
	switch {
	case s.EmptyBatteries == nil:
		return ""
	case s.FirstEmptyBattery == nil:
		return "; no battery ran out"
	case *s.EmptyBatteries == 1:
		return "; 1 empty battery, after " + seconds(*s.FirstEmptyBattery)
	}
	return fmt.Sprintf("; %d empty batteries, the first after %s", *s.EmptyBatteries, seconds(*s.FirstEmptyBattery))
}

// countsByName lists counts, the highest first.
func countsByName(counts map[string]int64) string {
	names := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b)) })
	for i, name := range names {
		names[i] = chart.Count(counts[name]) + " " + name
	}
	return strings.Join(names, ", ")
}

func plural[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return message.NewPrinter(language.English).Sprintf("%d %s", n, noun)
}

func seconds(s float64) string {
	if s < 1 {
		return fmt.Sprintf("%.1f ms", s*1e3)
	}
	return fmt.Sprintf("%.2f s", s)
}
