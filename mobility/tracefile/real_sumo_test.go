//go:build sumo

package tracefile

import (
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestWhatSUMOWrites holds the reader against encoding/xml, on a fresh run of SUMO.
func TestWhatSUMOWrites(t *testing.T) {
	folder := t.TempDir()
	run := func(line string) {
		words := strings.Fields(line)
		command := exec.CommandContext(t.Context(), words[0], append(words[1:], "--xml-validation", "never")...)
		command.Dir = folder
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", line, err, output)
		}
	}
	write := func(name, text string) { must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600)) }
	write("nodes.xml", `<nodes><node id="a" x="8.54" y="47.37"/><node id="b" x="8.55" y="47.37"/><node id="c" x="8.55" y="47.38"/></nodes>`)
	write("edges.xml", `<edges><edge id="ab" from="a" to="b"/><edge id="bc" from="b" to="c"/></edges>`)
	write("routes.xml", `<routes><flow id="car" begin="3" end="60" period="7" from="ab" to="bc"/></routes>`)
	run("netconvert -n nodes.xml -e edges.xml --proj.utm -o net.xml")
	const sumo = "sumo -n net.xml -r routes.xml --step-length 0.5 --xml-validation.net never --fcd-output "
	run(sumo + "plain.xml")
	run(sumo + "readable.xml.gz --human-readable-time")
	run(sumo + "geo.xml --fcd-output.geo --precision.geo 8")

	var file struct {
		Steps []struct {
			Time     float64 `xml:"time,attr"`
			Vehicles []struct {
				ID string  `xml:"id,attr"`
				X  float64 `xml:"x,attr"`
				Y  float64 `xml:"y,attr"`
			} `xml:"vehicle"`
		} `xml:"timestep"`
	}
	text, err := os.ReadFile(filepath.Join(folder, "plain.xml"))
	must(t, err)
	must(t, xml.Unmarshal(text, &file))
	var fixes []fix
	first, last := map[string]fix{}, map[string]fix{}
	for _, step := range file.Steps {
		for _, v := range step.Vehicles {
			last[v.ID] = on(v.ID, step.Time, v.X, v.Y)
			if fixes = append(fixes, last[v.ID]); first[v.ID].node == "" {
				first[v.ID] = last[v.ID]
			}
		}
	}
	for id := range first {
		fixes = append(fixes, off(id, first[id].t-0.1, first[id].at.X, first[id].at.Y), off(id, last[id].t+0.1, last[id].at.X, last[id].at.Y))
	}
	load := func(name string) *Trace {
		trace, err := Load(filepath.Join(folder, name), Options{})
		if err != nil || trace.Movement.Nodes != 9 || len(first) != 9 || trace.Warnings != nil {
			t.Fatalf("%s: got %+v and %v", name, trace, err)
		}
		return trace
	}
	expect(t, load("plain.xml"), fixes...)
	expect(t, load("readable.xml.gz"), fixes...)

	// SUMO's metres are UTM's, which here are 0.04 % short.
	geo := load("geo.xml").Movement
	from, _ := stateAt(geo, 0, 0)
	to, _ := stateAt(geo, 0, 1e15)
	if ratio := first["car.0"].at.Dist(last["car.0"].at) / from.Dist(to); ratio < 0.9995 || ratio > 0.9998 {
		t.Errorf("the trip in SUMO's metres is %g times as long as from its degrees", ratio)
	}
}
