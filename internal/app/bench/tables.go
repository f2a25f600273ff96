package bench

import (
	"fmt"
	"time"
)

// Table returns a header and a row for each point.
func Table(points []Point) [][]string {
	rows := [][]string{{"nodes", "workers", "", "event loop", "speed-up", "× real time", "µs per frame", "waiting", "busiest", "messages", "writer"}}
	for _, p := range points {
		var waiting time.Duration
		var busiest, messages int64
		for _, part := range p.Partitions {
			waiting, busiest, messages = waiting+part.Waiting, max(busiest, part.Events), messages+part.Transmissions+part.Promises
		}
		elapsed := p.Elapsed().Seconds()
		rows = append(rows, []string{
			fmt.Sprint(p.Nodes), fmt.Sprint(p.Workers), p.Kind(), fmt.Sprintf("%.3f s", elapsed), fmt.Sprintf("%.2f", p.SpeedUp),
			fmt.Sprintf("%.2f", p.Simulated.Seconds()/elapsed), fmt.Sprintf("%.2f", 1e6*elapsed/float64(max(1, p.Frames))),
			p.share(waiting / time.Duration(p.Workers)), fmt.Sprintf("%.2f", float64(busiest)*float64(p.Workers)/float64(max(1, p.Events))),
			fmt.Sprint(messages), p.share(p.Recording),
		})
	}
	return rows
}

// PartitionTable returns a header and a row for each of the point's partitions.
func (p Point) PartitionTable() [][]string {
	rows := [][]string{{"partition", "nodes", "events", "waiting", "transmissions", "promises"}}
	for i, part := range p.Partitions {
		rows = append(rows, []string{
			fmt.Sprint(i), fmt.Sprint(part.Nodes), fmt.Sprint(part.Events), p.share(part.Waiting), fmt.Sprint(part.Transmissions), fmt.Sprint(part.Promises),
		})
	}
	return rows
}

func (p Point) share(part time.Duration) string {
	return fmt.Sprintf("%.0f%%", 100*float64(part)/float64(p.Elapsed()))
}
