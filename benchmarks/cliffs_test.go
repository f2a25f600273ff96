package benchmarks_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode"
)

// plain has 10,000 nodes that send beacons, spread evenly.
const plain = `duration: 4s
area: {width: 9500m, height: 9500m}
mobility: {model: random-waypoint, min_speed: 20m/s, max_speed: 20m/s}
traffic: {flows: 0}
routing: {protocol: beacons}
groups:
  most: {nodes: 10000}
`

// BenchmarkCliffs runs an ordinary scenario and an awkward variant of it in turn, on one worker.
// It reports how many times as long the variant's event loop takes.
//
//	go test ./benchmarks -run '^$' -bench Cliffs -benchtime 3x
func BenchmarkCliffs(b *testing.B) {
	wide := []string{"groups.most.nodes=20000", "area.width=13400m", "area.height=13400m"}
	speed := func(v string) []string { return []string{"mobility.min_speed=" + v, "mobility.max_speed=" + v} }
	city := []string{
		"duration=1s", "area.width=10km", "area.height=10km", "mobility.model=manhattan", "groups.most.nodes=5000",
		"radio.preset=802.11p", "radio.loss.model=free-space", "routing.beacons.interval=100ms",
	}
	for _, c := range []struct {
		name              string
		ordinary, awkward []string
	}{
		{"300m-per-s", wide, speed("300m/s")},
		{"1000m-per-s", wide, speed("1000m/s")},
		{"buildings", city, []string{"radio.buildings.file=" + saved(b, "city.poly.xml", blocks(100))}},
		{"one-spot", []string{"groups.most.nodes=1000"}, []string{"area.width=10m", "area.height=10m"}},
		{"empty-land", nil, []string{"groups.far.mobility.positions=[[1000km, 1000km]]"}},
		{"strong-group", nil, []string{"groups.strong.nodes=10", "groups.strong.radio.range=2500m"}},
		{"absent-cars", []string{"duration=10s", "groups.cars.mobility.file=" + saved(b, "few.xml", cars(0))}, []string{"groups.cars.mobility.file=" + saved(b, "many.xml", cars(90_000))}},
	} {
		b.Run(c.name, func(b *testing.B) {
			base, err := terminode.Parse(plain)
			must(b, err)
			ordinary, err := base.With(c.ordinary...)
			must(b, err)
			awkward, err := ordinary.With(c.awkward...)
			must(b, err)
			var seconds, received [2]float64
			for b.Loop() {
				for i, s := range []*terminode.Scenario{ordinary, awkward} {
					summary, err := s.Run(b.Context(), terminode.RunOptions{Workers: 1})
					must(b, err)
					seconds[i] += summary.EventLoopSeconds
					received[i] += float64(summary.BroadcastsReceived)
				}
			}
			b.ReportMetric(seconds[1]/seconds[0], "times-the-time")
			b.ReportMetric(received[1]/received[0], "times-the-receptions")
		})
	}
}

// blocks is a SUMO polygon file of n × n houses, between streets that are 100 m apart.
func blocks(n int) string {
	var text strings.Builder
	text.WriteString("<additional>\n")
	for i := range n * n {
		x, y := i%n*100+10, i/n*100+10
		fmt.Fprintf(&text, `<poly id="%d" type="building" shape="%d,%d %d,%[3]d %[4]d,%d %[2]d,%[5]d"/>`+"\n", i, x, y, x+80, y+80)
	}
	return text.String() + "</additional>\n"
}

// cars is a SUMO trace with one car at its start, and so many more that appear only after a minute.
func cars(late int) string {
	var text strings.Builder
	text.WriteString("<fcd-export>\n")
	for _, step := range []struct{ time, cars int }{{0, 1}, {60, 1 + late}} {
		fmt.Fprintf(&text, "<timestep time=\"%d\">\n", step.time)
		for i := range step.cars {
			fmt.Fprintf(&text, `<vehicle id="%d" x="%d" y="%d"/>`+"\n", i, i%300*30, i/300*30)
		}
		text.WriteString("</timestep>\n")
	}
	return text.String() + "</fcd-export>\n"
}

func saved(b *testing.B, name, text string) string {
	path := filepath.Join(b.TempDir(), name)
	must(b, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func must(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}
