package study

import (
	"bytes"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

// imagine gives a study's sweeps five made-up runs at each point, of which delivered says the share.
func imagine(t *testing.T, s Study, size Size, delivered func(value func(key string) sweep.Value) float64) *inquiry {
	q := &inquiry{ctx: t.Context(), options: Options{Size: size}, sweeps: map[string]*sweep.Stored{}, findings: &Findings{}}
	for _, part := range s.design(size).parts {
		plan, err := sweep.Parse(t.Context(), builtin.Catalog(), part.text, scenario.Origin{File: part.name})
		if err != nil {
			t.Fatalf("%s, %s: %v", s.Name, size, err)
		}
		for i := range plan.Points {
			point := &plan.Points[i]
			for _, seed := range plan.Seeds {
				ratio := delivered(func(key string) sweep.Value { return plan.Value(point, key) }) + float64(seed)/1000
				point.Runs = append(point.Runs, sweep.Run{Summary: results.Summary{Seed: seed, DeliveryRatio: &ratio}})
			}
		}
		q.sweeps[part.name] = &sweep.Stored{Design: plan.Design}
	}
	return q
}

func TestEverySizeIsValidAndTheDefaultHasFiveSeedsAndFourPoints(t *testing.T) {
	for _, s := range All() {
		for _, size := range []Size{Quick, Default, Full} {
			for name, part := range imagine(t, s, size, func(func(string) sweep.Value) float64 { return 0 }).sweeps {
				// The key along a curve is the last of its sweep.
				var along []float64
				for _, point := range part.Points {
					along = append(along, point.Values[len(part.Keys)-1].Number)
				}
				points := len(slices.Compact(slices.Sorted(slices.Values(along))))
				if size != Quick && name != largest && (len(part.Seeds) < 5 || points < 4) {
					t.Errorf("%s, %s, %s has %d seeds and %d points a curve", s.Name, size, name, len(part.Seeds), points)
				}
			}
		}
	}
}

func TestVerdictsFollowTheRuns(t *testing.T) {
	type values = func(string) sweep.Value
	tlr := func(gainPerSecond float64) func(values) float64 {
		return func(v values) float64 {
			return 0.5 + gainPerSecond*v("location.lifetime").Number*v("routing.terminode.tlr").Number
		}
	}
	anchors := func(sign float64) func(values) float64 {
		return func(v values) float64 {
			if v(discoveryKey).Text == "map" {
				return 0.5 + sign*4/v("traffic.flows").Number
			}
			return 0.5 + sign*(10-v("mobility.stay_in_town").Number)/200
		}
	}
	for _, c := range []struct {
		study     Study
		delivered func(values) float64
		want      Verdict
	}{
		{tlrStudy(), tlr(0.002), Holds}, {tlrStudy(), tlr(-0.004), DoesNotHold},
		{anchorsStudy(), anchors(1), Holds}, {anchorsStudy(), anchors(-1), DoesNotHold},
	} {
		q := imagine(t, c.study, Default, c.delivered)
		if c.study.judge(q); len(q.findings.Claims) == 0 {
			t.Fatal("nothing was judged")
		}
		for _, claim := range q.findings.Claims {
			if claim.Verdict != c.want {
				t.Errorf("%q: %s is judged %q, want %q", claim.Text, claim.Measured, claim.Verdict, c.want)
			}
		}
	}
}

// shrunk keeps a study's curves, and makes its runs tiny.
func shrunk(s Study) Study {
	whole := s.design
	s.design = func(size Size) design {
		d := whole(size)
		for i := range d.parts {
			for pattern, tiny := range map[string]string{
				`duration: \d+s`: "duration: 4s", `traffic.start: \[.*?\]`: "traffic.start: [2s, 3s]", `traffic.stop: \d+s`: "traffic.stop: 4s",
				`seeds: \d+`: "seeds: 1", `nodes: \[.*?\]`: "nodes: [100, 200]", `nodes: \d00, traffic`: "nodes: 30, traffic",
				`measure.from: \d+s`:                 "measure.from: 2s",
				`(scenario: (towns|corridor)\nset:)`: "$1\n  nodes: 50",
			} {
				d.parts[i].text = regexp.MustCompile(pattern).ReplaceAllString(d.parts[i].text, tiny)
			}
		}
		return d
	}
	return s
}

func TestEveryStudyRunsDrawsAndJudges(t *testing.T) {
	for _, s := range All() {
		options := Options{sweep.Options{Dir: t.TempDir()}, Quick}
		found, err := shrunk(s).Run(t.Context(), builtin.Catalog(), options)
		if err != nil {
			t.Fatalf("%s: %v", s.Name, err)
		}
		if stored, err := Open(options.Dir); err != nil || !bytes.Equal(stored.JSON(), found.JSON()) {
			t.Errorf("%s does not open as it was found: %v", s.Name, err)
		}
		if !found.Complete || len(found.Claims) < 2 || !strings.Contains(found.Notes[0], "rough") {
			t.Errorf("%s found %s", s.Name, found.JSON())
		}
		for _, claim := range found.Claims {
			if len(claim.Tests) == 0 {
				t.Errorf("%s: nothing tests %q", s.Name, claim.Text)
			}
		}
		for _, figure := range found.Figures {
			if !disk.Exists(filepath.Join(options.Dir, FiguresDir, figure.Name+".svg")) {
				t.Errorf("%s: %s has no file", s.Name, figure.Name)
			}
			for _, series := range figure.Chart.Series {
				for i, point := range series.Points {
					if len(series.Points) < 2 || i > 0 && point.X <= series.Points[i-1].X {
						t.Errorf("%s: in %s, %s is no curve: %v", s.Name, figure.Name, series.Name, series.Points)
					}
				}
			}
		}
	}
}

func TestAStudyResumesAndReplacesNoOtherResults(t *testing.T) {
	var made int
	options := Options{sweep.Options{Dir: t.TempDir(), Progress: func(p sweep.Progress) { made = p.Ended }}, Quick}
	run := func(s Study, size Size) error {
		made, options.Size = 0, size
		_, err := shrunk(s).Run(t.Context(), builtin.Catalog(), options)
		return err
	}
	for _, want := range []int{12, 0} {
		if err := run(tlrStudy(), Quick); err != nil || made != want {
			t.Fatalf("made %d runs, want %d; error %v", made, want, err)
		}
	}
	for want, err := range map[string]error{"holds the study tlr": run(lgfStudy(), Quick), "at its quick size": run(tlrStudy(), Default)} {
		if !problem.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
