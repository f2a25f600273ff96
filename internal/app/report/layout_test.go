package report

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/results"
)

func selected(t *testing.T, s *sweep.Stored, selection Selection) *layout {
	t.Helper()
	l, err := newLayout(s, selection)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// madeUpSweep has three seeds whose delivery lies 20 points apart. Under them, each protocol
// delivers 1, 2 and 3 points more than the one before.
func madeUpSweep(protocols []string, pauses ...float64) *sweep.Stored {
	s := &sweep.Stored{Finished: 1, Design: sweep.Design{Seeds: []uint64{1, 2, 3}, Keys: []sweep.Key{
		{Name: "routing.protocol", Type: export.String}, {Name: "mobility.pause", Type: export.Float64, Unit: "s"},
	}}}
	for i, protocol := range protocols {
		for _, pause := range pauses {
			point := sweep.Point{Values: []sweep.Value{{Text: protocol}, {Text: fmt.Sprint(pause, "s"), Number: pause}}}
			for _, seed := range s.Seeds {
				ratio := float64(seed) * (0.2 + 0.01*float64(i))
				point.Runs = append(point.Runs, sweep.Run{Summary: results.Summary{Seed: seed, DeliveryRatio: &ratio}})
			}
			s.Points = append(s.Points, point)
		}
	}
	return s
}

func TestASelectionChoosesTheFigures(t *testing.T) {
	s, delivery := madeUpSweep([]string{"aodv", "olsr"}, 0, 60), []string{"delivery_ratio"}
	for _, test := range []struct {
		Selection
		want string
	}{
		{Selection{}, "delivery_ratio-by-mobility.pause: AODV; control_packets-by-mobility.pause: AODV"},
		{Selection{Metrics: []string{"frames", "frames"}}, "frames-by-mobility.pause: AODV"},
		{Selection{Metrics: delivery, Series: "mobility.pause"}, "delivery_ratio-by-routing.protocol: pause time = 0 s"},
		{Selection{Metrics: delivery, X: []string{"routing.protocol"}}, "delivery_ratio-by-routing.protocol: pause time = 0 s"},
		{Selection{Metrics: delivery, X: []string{"all"}}, "delivery_ratio-by-mobility.pause: AODV; delivery_ratio-by-routing.protocol: pause time = 0 s"},
	} {
		var got []string
		for _, f := range selected(t, s, test.Selection).selectedFigures() {
			got = append(got, slug(f.Name)+": "+f.Chart.Series[0].Name)
		}
		if diff := cmp.Diff(test.want, strings.Join(got, "; ")); diff != "" {
			t.Errorf("%+v: %s", test.Selection, diff)
		}
	}

	for want, selection := range map[string]Selection{
		"did you mean delivery_ratio": {Metrics: []string{"delivery_rate"}},
		"no finished run has a value": {Metrics: []string{"delay_mean_s"}},
		"did you mean mobility.pause": {X: []string{"pause"}},
		"does not vary":               {Series: "nodes"},
		"is on the x axis":            {X: []string{"mobility.pause"}, Series: "mobility.pause"},
	} {
		if _, err := newLayout(s, selection); !problem.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gave %v", selection, err)
		}
	}
	if _, err := newLayout(madeUpSweep([]string{"aodv"}, 0, 60), Selection{Paired: true}); !problem.Is(err) {
		t.Errorf("pairs of one protocol gave %v", err)
	}
}

func TestDifferencesArePairedBySeed(t *testing.T) {
	selection := Selection{Metrics: []string{"delivery_ratio"}, Paired: true}
	half := 4.303 / math.Sqrt(3) // Student's t, and a deviation of one point; the means' own intervals are twenty times as wide
	for _, pauses := range [][]float64{{0, 60}, {0}} {
		l := selected(t, madeUpSweep([]string{"aodv", "olsr", "dsr"}, pauses...), selection)
		series := l.selectedFigures()[0].Chart.Series
		drawn := series[min(1, len(series)-1)]
		if p := drawn.Points[0]; !strings.HasSuffix(drawn.Name, "minus AODV") || math.Abs(p.Y-2) > 1e-9 || math.Abs(p.High-2-half) > 0.01 {
			t.Errorf("with the pauses %v, %s begins with %+v", pauses, drawn.Name, p)
		}
		if rows := len(l.pairTable().Rows); rows != 3*len(pauses) {
			t.Errorf("with the pauses %v there are %d pairs", pauses, rows)
		}
	}

	want := `| Difference | Pause time (s) | Seeds | Delivery ratio (% points) |
| --- | ---: | ---: | ---: |
| OLSR minus AODV | 0 | 3 | +2.0 ± 2.5 |
| OLSR minus AODV | 60 | 3 | +2.0 ± 2.5 |
`
	if diff := cmp.Diff(want, selected(t, madeUpSweep([]string{"aodv", "olsr"}, 0, 60), selection).pairTable().markdown()); diff != "" {
		t.Error(diff)
	}
}

func TestUsersTextStaysTextInTables(t *testing.T) {
	points := selected(t, madeUpSweep([]string{"[a]|b_c\n<i>*50% & $\\input{x}"}, -1), Selection{Metrics: []string{"delivery_ratio"}}).pointTable()
	want := `\begin{tabular}{lrrr}
\hline
Protocol & Pause time (s) & Runs & Delivery ratio (\%) \\
\hline
{[}a{]}\textbar{}b\_c \textless{}i\textgreater{}{*}50\% \& \$\textbackslash{}input\{x\} & $-$1 & 3 & 40 $\pm$ 50 \\
\hline
\end{tabular}
`
	if diff := cmp.Diff(want, points.latex()); diff != "" {
		t.Error(diff)
	}
	if text := points.markdown(); !strings.Contains(text, `| \[a\]\|b\_c \<i\>\*50% \& \$\\input{x} | -1 | 3 | 40 ± 50 |`) {
		t.Error(text)
	}
}
