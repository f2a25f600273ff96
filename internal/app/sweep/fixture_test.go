package sweep

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/protocols"
)

// Faulty is a user's own protocol. It sends straight to the destination, unless it is told to panic, to object,
// or to dawdle for as long as the file exists that GateVariable names.
func Faulty() protocols.Definition {
	type settings struct {
		Fault string `key:"fault" choices:"none,panic,object,dawdle"`
	}
	return protocols.Define("faulty", "fails on request", settings{"none"}, func(s settings, _ protocols.World) (protocols.Factory, error) {
		if s.Fault == "object" {
			return nil, errors.New("it objects")
		}
		return func(node protocols.Node) protocols.Protocol { return faulty{node, s.Fault} }, nil
	})
}

const GateVariable = "SWEEP_TEST_GATE"

type faulty struct {
	node  protocols.Node
	fault string
}

func (f faulty) Originate(p protocols.Packet) {
	if f.fault == "panic" {
		panic("as requested")
	}
	if f.fault == "dawdle" && disk.Exists(os.Getenv(GateVariable)) {
		time.Sleep(20 * time.Millisecond)
	}
	f.node.Unicast(p.Dst(), p)
}
func (f faulty) Receive(p protocols.Packet, _ protocols.NodeID)    { f.node.Deliver(p) }
func (f faulty) SendFailed(p protocols.Packet, _ protocols.NodeID) { f.node.Drop(p, protocols.NoRoute) }
func (faulty) Start()                                              {}
func (faulty) Timer(protocols.Timer)                               {}

const tiny = `set: {duration: 4s, nodes: 8, area.width: 500m, routing.protocol: none, output.tables: [packets]}
`

// bench is a folder with a sweep's inputs, and its output in out.
type bench struct {
	*testing.T
	dir, out string
	notices  []string
	ran      int
}

func newBench(t *testing.T) *bench {
	dir := t.TempDir()
	return &bench{T: t, dir: dir, out: filepath.Join(dir, "out")}
}

func (b *bench) write(name, text string) {
	if err := save(filepath.Join(b.dir, name), []byte(text)); err != nil {
		b.Fatal(err)
	}
}

func (b *bench) try(ctx context.Context, text string, options Options) (*Stored, error) {
	catalog := scenario.Catalog{Protocols: append(builtin.Protocols(), Faulty())}
	plan, err := Parse(ctx, catalog, text, scenario.Origin{File: "sweep.yaml", Dir: b.dir})
	if err != nil {
		return nil, err
	}
	b.notices, b.ran = nil, 0
	progress := options.Progress
	options.Dir = b.out
	options.Notify = func(notice string) { b.notices = append(b.notices, notice) }
	options.Progress = func(p Progress) {
		if b.ran = p.Ended; progress != nil {
			progress(p)
		}
	}
	return plan.Run(ctx, options)
}

// run expects a sweep to succeed by making so many runs.
func (b *bench) run(text string, options Options, runs int) *Stored {
	b.Helper()
	stored, err := b.try(b.Context(), text, options)
	if err != nil || b.ran != runs {
		b.Fatalf("made %d runs, want %d; error %v; notices %q", b.ran, runs, err, b.notices)
	}
	return stored
}

func (b *bench) refuses(text, want string) {
	b.Helper()
	if _, err := b.try(b.Context(), text, Options{}); !problem.Is(err) || !strings.Contains(err.Error(), want) {
		b.Errorf("got %v, want bad input with %q", err, want)
	}
}

func (b *bench) glob(pattern string) []string {
	paths, _ := filepath.Glob(filepath.Join(b.out, pattern))
	return paths
}

// ReadTable returns a table's columns by name, as text.
func ReadTable(t testing.TB, path string) (map[string][]string, map[string]export.Type) {
	t.Helper()
	table, err := export.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer table.Close()
	cells, types := map[string][]string{}, map[string]export.Type{}
	var names []string
	for _, column := range table.Columns() {
		names, types[column.Name] = append(names, column.Name), column.Type
	}
	if err := table.Scan(names, func(row export.Row) error {
		for i, name := range names {
			cells[name] = append(cells[name], row.Text(i))
		}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return cells, types
}

// SameResults fails unless two sweeps differ only in how they were executed.
func SameResults(t testing.TB, dir, other string) {
	t.Helper()
	read := func(dir string) (map[string][]string, map[string]string) {
		runs, _ := ReadTable(t, filepath.Join(dir, runsFile))
		for _, figure := range executionFigures {
			delete(runs, figure.name)
		}
		files := map[string]string{}
		names := []string{summaryFile}
		for _, id := range folder(dir).names(runsDir) {
			names = append(names, filepath.Join(runsDir, id, "packets.parquet"))
		}
		for _, name := range names {
			data, err := os.ReadFile(filepath.Join(dir, name))
			if err != nil {
				t.Fatal(err)
			}
			files[name] = string(data)
		}
		return runs, files
	}
	runs, files := read(dir)
	otherRuns, otherFiles := read(other)
	if diff := cmp.Diff(runs, otherRuns); diff != "" || !maps.Equal(files, otherFiles) {
		t.Errorf("the sweeps differ\n%s", diff)
	}
}
