package bench

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/chart"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/engine/results"
)

// Files lists what Save writes.
func Files() []string {
	return []string{"bench.parquet", "partitions.parquet", "speedup.svg", "speedup.csv"}
}

// cell is a value with its column's name.
type cell struct {
	name  string
	value any // int64, float64 or bool
}

// Save writes the tables and the figure of at least one point.
func Save(dir string, points []Point) error {
	var runs, partitions [][]cell
	for _, p := range points {
		key := []cell{{"nodes", int64(p.Nodes)}, {"workers", int64(p.Workers)}, {"projected", p.Projected}}
		runs = append(runs, slices.Concat(key, []cell{
			{"sim_s", p.Simulated.Seconds()}, {"event_loop_s", p.Elapsed().Seconds()}, {"writer_s", p.Recording.Seconds()},
			{"speedup", p.SpeedUp}, {"events", p.Events}, {"frames", p.Frames}, {"migrations", p.Migrations},
		}))
		for i, part := range p.Partitions {
			partitions = append(partitions, slices.Concat(key, []cell{
				{"partition", int64(i)}, {"own_nodes", int64(part.Nodes)}, {"events", part.Events}, {"waiting_s", part.Waiting.Seconds()},
				{"transmissions", part.Transmissions}, {"promises", part.Promises},
			}))
		}
	}
	return errors.Join(saveTable(dir, "bench", runs), saveTable(dir, "partitions", partitions), figure(points).Save(filepath.Join(dir, "speedup.svg")))
}

func saveTable(dir, name string, rows [][]cell) error {
	var columns []export.Column
	for _, c := range rows[0] {
		// The export types are named as Go's are.
		columns = append(columns, export.Column{Name: c.name, Type: export.Type(fmt.Sprintf("%T", c.value))})
	}
	return disk.Write(filepath.Join(dir, name+".parquet"), func(file *os.File) error {
		w, err := export.NewWriter(file, export.Parquet, columns, results.Metadata(name))
		if err != nil {
			return err
		}
		for _, c := range slices.Concat(rows...) {
			switch value := c.value.(type) {
			case int64:
				w.Int(value)
			case float64:
				w.Float(value)
			case bool:
				w.Bool(value)
			}
		}
		return w.Close()
	})
}

func figure(points []Point) *chart.Chart {
	c := &chart.Chart{X: chart.Axis{Label: "Workers", Log: true}, Y: chart.Axis{Label: "Speed-up over one worker", Log: true}}
	most := 1.0
	for _, p := range points {
		if name := fmt.Sprintf("%d nodes, %s", p.Nodes, p.Kind()); len(c.Series) == 0 || c.Series[len(c.Series)-1].Name != name {
			c.Series = append(c.Series, chart.Series{Name: name})
		}
		line := &c.Series[len(c.Series)-1]
		line.Points, most = append(line.Points, chart.Point{X: float64(p.Workers), Y: p.SpeedUp}), max(most, float64(p.Workers))
	}
	c.Series = append(c.Series, chart.Series{Name: "ideal", Reference: true, Points: []chart.Point{{X: 1, Y: 1}, {X: most, Y: most}}})
	return c
}
