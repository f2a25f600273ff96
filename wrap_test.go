package terminode_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode"
	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/protocols"
)

// tap embeds a plain Node, as a wrapper written for the first release would.
type tap struct{ protocols.Node }

func (t tap) Unicast(to protocols.NodeID, p protocols.Packet) {
	protocols.HostOf(t).Count("unicasts", 1)
	t.Node.Unicast(to, p)
}

type watcher struct {
	protocols.Protocol
	node protocols.Host
}

func (w watcher) Receive(p protocols.Packet, from protocols.NodeID) {
	w.node.Sample("signal_dbm", w.node.Signal().Strength)
	w.Protocol.Receive(p, from)
}

func watching(inner protocols.Definition) terminode.Extension {
	return terminode.Protocol(protocols.Wrap("watcher", "", inner, struct{}{}, func(struct{}, protocols.World) (protocols.Wrapper, error) {
		return func(node protocols.Host, inner protocols.Factory) protocols.Protocol {
			return watcher{inner(tap{node}), node}
		}, nil
	}))
}

func TestWatchingABuiltInProtocolChangesNothingOnAnyWorkers(t *testing.T) {
	settings := map[string]string{"aodv": "routing.aodv.ttl_start=3", "dsr": "routing.dsr.overhear=true"}
	for _, inner := range builtin.Protocols() {
		name := inner.Name()
		run := func(workers int, dir string, more ...string) terminode.Summary {
			t.Helper()
			s, err := terminode.Parse(`{duration: 6s, area.width: 900m, traffic: {from: watched, flows: 4, start: [3s, 4s]}, output.tables: [nodes, log],
groups: {plain: {nodes: 6}, watched: {nodes: 10}}, routing.protocol: `+name+`}`, watching(inner))
			if settings[name] != "" {
				more = append(more, settings[name])
			}
			if err == nil {
				s, err = s.With(more...)
			}
			if err == nil { // the resolved scenario must hold the inner protocol's settings too
				s, err = terminode.Parse(s.YAML(), watching(inner))
			}
			if err != nil {
				t.Fatal(err)
			}
			summary, err := s.Run(t.Context(), terminode.RunOptions{Workers: workers, Dir: dir})
			if err != nil {
				t.Fatal(err)
			}
			return summary
		}
		const watched = "groups.watched.routing.protocol=watcher"
		dirs := []string{t.TempDir(), t.TempDir()}
		plain, one, three := run(1, ""), run(1, dirs[0], watched), run(3, dirs[1], watched)
		if one.Fingerprint != plain.Fingerprint || one.Protocol != name+"+watcher" {
			t.Errorf("%s: watching changes the run", one.Protocol)
		}
		signal := one.Samples["signal_dbm"]
		if signal.Count == 0 || *signal.Min < -64.4 || *signal.Max <= *signal.Mean || one.Counters["unicasts"] == 0 && plain.Delivered > 0 {
			t.Errorf("%s: the counters are %v, and there are %d samples", name, one.Counters, signal.Count)
		}
		a, _ := json.Marshal(one.Samples)
		if b, _ := json.Marshal(three.Samples); string(a) != string(b) {
			t.Errorf("%s: the samples are %s and %s", name, a, b)
		}
		for _, table := range []string{"nodes.parquet", "log.parquet"} {
			a, err := os.ReadFile(filepath.Join(dirs[0], table))
			if b, _ := os.ReadFile(filepath.Join(dirs[1], table)); err != nil || string(a) != string(b) {
				t.Errorf("%s: %s depends on the workers (%v)", name, table, err)
			}
		}
		if name == "aodv" {
			expectLastColumns(t, filepath.Join(dirs[0], "nodes.parquet"), "counters.unicasts samples.signal_dbm.count samples.signal_dbm.mean")
		}
	}
}

func expectLastColumns(t *testing.T, path, want string) {
	t.Helper()
	table, err := export.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer table.Close()
	var names []string
	for _, column := range table.Columns() {
		names = append(names, column.Name)
	}
	if got := strings.Join(names, " "); !strings.HasSuffix(got, want) {
		t.Errorf("the columns are %s", got)
	}
}
