//go:build unix

package sweep_test

import (
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/terminode-sim/terminode/internal/app/sweep"
)

// startHeldUp returns a gated sweep once its first run has finished and its second is under way.
func startHeldUp(d desk) *process {
	d.write("gate", "")
	p := d.sweep("--out", "out", "--jobs", "1")
	d.await("the second run", func() bool { return d.count("out/runs/*") == 1 && d.count("out/.work/*/.packets*") == 1 })
	return p
}

func TestTheSameCommandResumesAfterASignal(t *testing.T) {
	for signal, status := range map[syscall.Signal]int{syscall.SIGINT: 130, syscall.SIGTERM: 130, syscall.SIGKILL: -1} {
		d := newDesk(t, gated)
		p := startHeldUp(d)
		d.must(p.Process.Signal(signal))
		p.ends(status)
		if d.count("out/runs/*") != 1 || d.count("out/*.parquet") != 0 {
			t.Errorf("after %v something looks finished that is not", signal)
		}
		d.must(os.Remove(d.path("gate")))
		d.sweep("--out", "out").ends(0, "reusing 1 of 4 runs; 3 to run", "delivery_ratio", "±")
		d.likeUnbroken("out")
		if d.count("out/.*") != 0 {
			t.Errorf("after %v the sweep leaves hidden files", signal)
		}
	}
}

func TestASecondProcessOnTheFolderChangesNothing(t *testing.T) {
	d := newDesk(t, gated)
	first := startHeldUp(d)
	d.sweep("--out", "out").ends(2, "another run or sweep is working")
	d.sweep("--out", "out", "--set", "nodes=5", "--rerun").ends(2, "another run or sweep is working")
	d.sweep("--out", "out", "--shard", "1/2").ends(2, "another run or sweep is working")
	d.must(os.Remove(d.path("gate")))
	first.ends(0)
	d.likeUnbroken("out")
}

func TestTheSameCommandResumesAfterAFullDisk(t *testing.T) {
	// The second run, which is the shorter and so comes later, writes far more than the first.
	const text = `set: {nodes: 4, area.width: 400m, routing.protocol: none, output.tables: [packets]}
points: [{duration: 20s}, {duration: 19s, traffic.interval: 2ms}]`
	for name, through := range map[string][]string{
		"a limit on files": {"sh", "-c", `ulimit -f 100 && exec "$@"`, "sh"},
		"a small file system": {"unshare", "--map-root-user", "--mount", "sh", "-c",
			`mount -t tmpfs -o size=100k none small && cd small && cp ../sweep.yaml . && "$@"; status=$?; cp -r . ..; exit $status`, "sh"},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, text)
			d.must(os.Mkdir(d.path("small"), 0o777))
			trial := exec.Command(through[0], append(through[1:], "true")...)
			if trial.Dir = d.dir; trial.Run() != nil {
				t.Skip("this system does not let a test set up " + name)
			}
			cramped := d
			cramped.through = through
			cramped.sweep("--out", "out", "--jobs", "1").ends(1, "the disk is full")
			d.sweep("--out", "out").ends(0, "reusing 1 of 2 runs")
			d.likeUnbroken("out")
		})
	}
}

func TestTheExitStatusShowsAFailedRun(t *testing.T) {
	d := newDesk(t, strings.Replace(gated, "none, dawdle", "panic, none", 1))
	d.sweep("--out", "out").ends(1, "fault=panic seed=1) failed", "as requested", "2 runs failed", "delivery_ratio")
	if d.count("out/runs/*") != 2 || d.count("out/failed/*") != 2 {
		t.Error("the other runs did not finish")
	}
}

func TestADryRunAndBadFlagsWriteNothing(t *testing.T) {
	d := newDesk(t, gated)
	d.sweep("--dry-run").ends(0, "dawdle", "2 points × 2 seeds: 4 runs to make")
	for flag, want := range map[string]string{
		"--on=pbs": "choose local or slurm", "--jobs=-1": "--jobs", "--shard=3/2": "is not a shard", "--out=": "is empty",
		"--sbatch=--time=1": "add --on slurm", "--set=nodes=-1": "nodes", "--out=sweep.yaml": "not a folder",
	} {
		d.sweep(flag).ends(2, want)
	}
	if d.count("*") != 1 {
		t.Error("something was written")
	}
}

func TestASweepFileMeansTheSameHoweverItWasSaved(t *testing.T) {
	const plain = "# Zürich\nset: {nodes: 10, routing.protocol: none, output.tables: [packets]}\nvary:\n  duration: [2s, 3s]\n  area.width: [1000m]\nseeds: 2\n"
	typed := strings.NewReplacer("\n", " \r\n\r\n", "2s", "2 s", "1000m", "1e3", "vary", "Vary", "duration", "Duration").Replace(plain)
	d := newDesk(t, plain)
	d.sweep("--out", "plain").ends(0)
	for name, format := range map[string]encoding.Encoding{
		"bom": unicode.UTF8BOM, "windows-1252": charmap.Windows1252,
		"utf-16le": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "utf-16be": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		saved, err := format.NewEncoder().String(typed)
		d.must(err)
		d.write("sweep.yaml", saved)
		d.sweep("--out", name).ends(0)
		sweep.SameResults(t, d.path("plain"), d.path(name))
	}
}
