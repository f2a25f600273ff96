package label

import "strings"

// UsualMetrics lists what papers most often plot, by the names of a sweep's tables.
func UsualMetrics() []string {
	return []string{"delivery_ratio", "delay_mean_s", "throughput_bps", "jitter_mean_s", "routing_load", "energy_j"}
}

var metrics = map[string]Quantity{
	"delivery_ratio":        {Phrase: "delivery ratio", Unit: "%", Scale: 100},
	"delay_mean_s":          {Phrase: "mean delay", Unit: "ms", Scale: 1e3},
	"delay_p50_s":           {Phrase: "median delay", Unit: "ms", Scale: 1e3},
	"delay_p95_s":           {Phrase: "95th percentile of delay", Unit: "ms", Scale: 1e3},
	"jitter_mean_s":         {Phrase: "mean jitter", Unit: "ms", Scale: 1e3},
	"hops_mean":             {Phrase: "mean path length", Unit: "hops", Scale: 1},
	"routing_load":          {Phrase: "normalised routing load", Scale: 1},
	"control_bytes":         {Phrase: "control traffic", Unit: "kB", Scale: 1e-3},
	"header_bytes":          {Phrase: "routing headers on data", Unit: "kB", Scale: 1e-3},
	"energy_j":              {Phrase: "energy used", Unit: "J", Scale: 1},
	"first_empty_battery_s": {Phrase: "time of the first empty battery", Unit: "s", Scale: 1},
	"sent":                  {Phrase: "packets sent", Scale: 1},
	"delivered":             {Phrase: "packets delivered", Scale: 1},
	"dropped":               {Phrase: "packets dropped", Scale: 1},
	"in_flight":             {Phrase: "packets in flight at the end", Scale: 1},
	"frames":                {Phrase: "frames sent", Scale: 1},
	"nodes":                 {Phrase: "number of nodes", Scale: 1},
	"sim_s":                 {Phrase: "simulated time", Unit: "s", Scale: 1},
	"measure_from_s":        {Phrase: "warm-up time", Unit: "s", Scale: 1},
	"wall_s":                {Phrase: "wall-clock time", Unit: "s", Scale: 1},
	"broadcasts_received":   {Phrase: "broadcasts received", Scale: 1},
}

// unitEndings are the last words of metrics' names that stand for a unit.
var unitEndings = map[string]Quantity{
	"s": {Unit: "s", Scale: 1}, "m": {Unit: "m", Scale: 1}, "j": {Unit: "J", Scale: 1},
	"bps": {Unit: "kb/s", Scale: 1e-3}, "bytes": {Unit: "kB", Scale: 1e-3},
}

// Metric describes a column of a sweep's runs, such as "delay_mean_s" or "drops.no_route".
func Metric(name string) Quantity {
	if q, known := metrics[name]; known {
		return q
	}
	switch section, rest, nested := strings.Cut(name, "."); {
	case section == "drops":
		return Quantity{Phrase: "dropped: " + words(rest), Unit: "packets", Scale: 1}
	case section == "link_failed_by_cause":
		return Quantity{Phrase: "link failed: " + words(rest), Unit: "packets", Scale: 1}
	case section == "control_by_kind" && strings.HasSuffix(rest, ".bytes"):
		return Quantity{Phrase: words(strings.TrimSuffix(rest, ".bytes")) + " traffic", Unit: "kB", Scale: 1e-3}
	case section == "control_by_kind":
		return Quantity{Phrase: words(rest), Scale: 1}
	case nested:
		name = rest
	}
	name, statistic, _ := strings.Cut(name, ".") // as in samples.wait_s.max
	if statistic == "count" {
		return Quantity{Phrase: "samples of " + Metric(name).Phrase, Scale: 1}
	}
	q := Quantity{Scale: 1}
	if i := strings.LastIndex(name, "_"); i > 0 && unitEndings[name[i+1:]].Scale != 0 {
		q, name = unitEndings[name[i+1:]], name[:i]
	}
	if stem, isMean := strings.CutSuffix(name, "_mean"); isMean {
		name, statistic = stem, "mean"
	}
	q.Phrase = words(statistic + "." + name)
	return q
}
