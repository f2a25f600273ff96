package report

import (
	"html"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

// markup is a name that would break out of HTML, SVG or a script that took it for anything but text.
const markup = `</script></text><img src=x onerror=console.error(1)>'&`

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// chainScenario has four nodes in a row, of which one moves, and a fifth out of reach.
// Flow 0 runs along the row, from the node named markup; flow 1 is bound for the fifth.
func chainScenario(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "moves.csv"), "node,t_s,x_m,y_m\n"+
		markup+",0,0,0\n"+markup+",20,0,0\nb,0,200,0\nb,20,200,100\nc,0,400,0\nc,20,400,0\nd,0,600,0\nd,20,600,0\nfar,0,600,600\nfar,20,600,600\n")
	writeFile(t, filepath.Join(dir, "flows.csv"), "src,dst,start_s,stop_s,bytes,interval_s\n"+markup+",d,5,15,100,1\nb,far,5,10,100,1\n")
	path := filepath.Join(dir, "chain.yaml")
	writeFile(t, path, "duration: 20s\nmobility: {file: moves.csv}\ntraffic: {file: flows.csv}\nrouting: {protocol: gpsr}\n")
	return path
}

func loadJob(t *testing.T, name string, settings ...string) results.Job {
	t.Helper()
	var overrides []scenario.Override
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		overrides = append(overrides, scenario.Override{Key: key, Value: value})
	}
	s, err := scenario.Load(builtin.Catalog(), name, overrides...)
	if err != nil {
		t.Fatal(err)
	}
	job, _, err := s.Job(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return job
}

func runJob(t *testing.T, job results.Job) (dir string) {
	t.Helper()
	dir = t.TempDir()
	if _, err := results.Run(t.Context(), job, results.Output{Dir: dir}); err != nil {
		t.Fatal(err)
	}
	return dir
}

func testOptions(rerun Rerun) Options {
	return Options{
		Catalog: builtin.Catalog(), Rerun: rerun, Notify: func(string) {}, Progress: func(float64) {},
		Command: func(args ...string) string { return strings.Join(append([]string{"terminode"}, args...), " ") },
	}
}

// written is a report, and what it says.
type written struct {
	*Report
	path, html string
}

func writeReport(t *testing.T, dir string, rerun Rerun) written {
	t.Helper()
	made, err := Make(t.Context(), dir, testOptions(rerun))
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(dir, "report.html")
	if err := made.WritePage(path); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return written{made, path, string(text)}
}

func (w written) says(t *testing.T, texts ...string) {
	t.Helper()
	body, _, _ := strings.Cut(w.html, "</main>")
	for _, text := range texts {
		if !strings.Contains(html.UnescapeString(body), text) {
			t.Errorf("the page does not say %q", text)
		}
	}
	for _, fault := range []string{"NaN", "Inf", "<img"} {
		if strings.Contains(body, fault) {
			t.Errorf("the page holds %q", fault)
		}
	}
}

func (w written) figure(t *testing.T, name string) *figure {
	t.Helper()
	var names []string
	for _, f := range w.page.figures() {
		if names = append(names, f.Name); f.Name == name {
			return f
		}
	}
	t.Fatalf("there is no figure %s among %v", name, names)
	return nil
}

// steps counts the hops that the replay can show.
func (w written) steps() (n int) {
	for _, p := range w.page.Scene.Packets {
		n += len(p.Steps)
	}
	return n
}
