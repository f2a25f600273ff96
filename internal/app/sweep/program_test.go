//go:build unix

package sweep_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/terminode-sim/terminode/internal/app/cli"
	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
)

const programVariable = "SWEEP_TEST_PROGRAM"

// TestMain lets the test binary stand in for terminode, with the faulty protocol added.
func TestMain(m *testing.M) {
	if os.Getenv(programVariable) != "" {
		catalog := builtin.Catalog()
		catalog.Protocols = append(catalog.Protocols, sweep.Faulty())
		os.Exit(cli.Main(catalog))
	}
	os.Exit(m.Run())
}

// desk is a working folder in which a user types commands.
type desk struct {
	*testing.T
	dir string
	// through is a command line that the program is given to, such as a shell that sets a limit.
	through []string
}

func newDesk(t *testing.T, sweepFile string) desk {
	d := desk{T: t, dir: t.TempDir()}
	d.write("sweep.yaml", sweepFile)
	return d
}

// gated is a sweep of four runs. Its second and fourth take minutes while the file "gate" exists.
const gated = `set: {duration: 600s, nodes: 4, area.width: 400m, routing.protocol: faulty, output.tables: [packets]}
vary: {routing.faulty.fault: [none, dawdle]}
seeds: 2`

func (d desk) path(name string) string { return filepath.Join(d.dir, name) }

func (d desk) must(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d desk) write(name, text string) { d.must(os.WriteFile(d.path(name), []byte(text), 0o666)) }

func (d desk) count(pattern string) int {
	paths, err := filepath.Glob(d.path(pattern))
	d.must(err)
	return len(paths)
}

func (d desk) await(what string, happened func() bool) {
	d.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.Fatal("gave up waiting for " + what)
		}
	}
}

type process struct {
	*exec.Cmd
	desk   desk
	output bytes.Buffer
}

func (d desk) start(args ...string) *process {
	self, err := os.Executable()
	d.must(err)
	line := append(append(d.through, self), args...)
	p := &process{Cmd: exec.CommandContext(d.Context(), line[0], line[1:]...), desk: d}
	p.Dir, p.Stdout, p.Stderr = d.dir, &p.output, &p.output
	p.Env = append(os.Environ(), programVariable+"=1", sweep.GateVariable+"="+d.path("gate"))
	d.must(p.Start())
	return p
}

// ends expects an exit status, or -1 for death by a signal, and some texts in the output, which it returns.
func (p *process) ends(status int, texts ...string) string {
	p.desk.Helper()
	if err := p.Wait(); p.ProcessState.ExitCode() != status {
		p.desk.Fatalf("%q: %v, want status %d\n%s", p.Args[1:], err, status, &p.output)
	}
	for _, text := range texts {
		if !strings.Contains(p.output.String(), text) {
			p.desk.Errorf("%q does not say %q:\n%s", p.Args[1:], text, &p.output)
		}
	}
	return p.output.String()
}

func (d desk) sweep(flags ...string) *process {
	return d.start(append([]string{"sweep", "sweep.yaml"}, flags...)...)
}

// likeUnbroken compares a sweep with one that ran here without a break.
func (d desk) likeUnbroken(out string) {
	d.Helper()
	d.sweep("--out", "unbroken").ends(0)
	sweep.SameResults(d, d.path("unbroken"), d.path(out))
}
