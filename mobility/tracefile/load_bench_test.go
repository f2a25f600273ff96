package tracefile

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"testing"
	"time"

	"github.com/terminode-sim/terminode/kernel"
)

// BenchmarkLoad loads 20 MB and 200 MB of each format, with 1,000 nodes and short numbers: the most lines to a byte.
func BenchmarkLoad(b *testing.B) {
	const nodes = 1000
	epoch := time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC)
	type row func(w io.Writer, node, t int, x, y float64)
	printing := func(layout string) row {
		return func(w io.Writer, node, t int, x, y float64) { fmt.Fprintf(w, layout, node, t, x, y) }
	}
	for _, format := range []struct {
		name, head, tail string
		row              row
	}{
		{"ns2", "", "", printing("$ns_ at %[2]d \"$node_(%[1]d) setdest %.2[3]f %.2[4]f 9.5\"\n")},
		{"one", "0 0 0 9000 0 9000\n", "", printing("%[2]d %[1]d %.2[3]f %.2[4]f\n")},
		{"glomosim", "", "", printing("%d %dS (%.2f, %.2f, 0.0)\n")},
		{"csv", "node,t_s,x_m,y_m\n", "", printing("%d,%d,%.2f,%.2f\n")},
		{"gps", "id,time,lon,lat\n", "", func(w io.Writer, node, t int, x, y float64) {
			fmt.Fprintf(w, "%d,%s,%.5f,%.5f\n", node, epoch.Add(time.Duration(t)*time.Second).Format(time.RFC3339), 8+x/1e5, 47+y/1e5)
		}},
		{"wkt", "id,t_s,geometry\n", "", printing("%d,%d,POINT (%.2f %.2f)\n")},
		{"ns3", "", "", printing("now=+%[2]ds node=%[1]d pos=%.2[3]f:%.2[4]f:0 vel=0:0:0\n")},
		{"jsonlines", "", "", printing(`{"id":%d,"t_s":%d,"x_m":%.2f,"y_m":%.2f}` + "\n")},
		{"geojson", `{"type":"FeatureCollection","features":[`, `{"geometry":null}]}`, func(w io.Writer, node, t int, x, y float64) {
			fmt.Fprintf(w, `{"properties":{"node":%d,"t_s":%d},"geometry":{"type":"Point","coordinates":[%.5f,%.5f]}},`, node, t, 8+x/1e5, 47+y/1e5)
		}},
		{"gpx", "<gpx>\n", "</gpx>\n", func(w io.Writer, second, _ int, x, y float64) { // a track for each round
			if second == 0 {
				fmt.Fprint(w, "<trk><trkseg>\n")
			}
			when := epoch.Add(time.Duration(second) * time.Second).Format(time.RFC3339)
			if fmt.Fprintf(w, `<trkpt lon="%.5f" lat="%.5f"><time>%s</time></trkpt>`+"\n", 8+x/1e5, 47+y/1e5, when); second == nodes-1 {
				fmt.Fprint(w, "</trkseg></trk>\n")
			}
		}},
		{"bonnmotion", "", "", func(w io.Writer, node, _ int, x, y float64) {
			if fmt.Fprintf(w, "%d %.2f %.2f ", node, x, y); node == nodes-1 {
				fmt.Fprintln(w)
			}
		}},
		{"sumo", "<fcd-export>\n<timestep time=\"0\">\n", "</timestep>\n</fcd-export>\n", func(w io.Writer, node, t int, x, y float64) {
			if fmt.Fprintf(w, "<vehicle id=\"v%d\" x=\"%.2f\" y=\"%.2f\" speed=\"9.50\"/>\n", node, x, y); node == nodes-1 {
				fmt.Fprintf(w, "</timestep>\n<timestep time=\"%d\">\n", t+1)
			}
		}},
	} {
		for _, megabytes := range []int64{20, 200} {
			b.Run(fmt.Sprintf("%s/%dMB", format.name, megabytes), func(b *testing.B) {
				path := saved(b, format.head)
				file, err := os.OpenFile(path, os.O_APPEND|os.O_WRONLY, 0)
				must(b, err)
				defer file.Close()
				w, rand := bufio.NewWriter(file), kernel.NewRand(1, 0, "trace")
				for t, size := 0, int64(0); size < megabytes*1e6; t++ {
					for node := range nodes {
						format.row(w, node, t, rand.Uniform(0, 9000), rand.Uniform(0, 9000))
					}
					size, err = file.Seek(0, io.SeekCurrent)
					must(b, err)
				}
				fmt.Fprint(w, format.tail)
				must(b, w.Flush())
				b.SetBytes(megabytes * 1e6)
				for b.Loop() {
					_, err := Load(path, Options{})
					must(b, err)
				}
			})
		}
	}
}
