package chart

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/terminode-sim/terminode/internal/base/problem"
)

// texts returns the texts of a drawing, and fails unless it is well-formed XML with finite coordinates.
func texts(t rapid.TB, drawing interface{ Render(Format) ([]byte, error) }) []string {
	t.Helper()
	svg, err := drawing.Render(SVG)
	if err != nil {
		t.Fatal(err)
	}
	if bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
		t.Fatalf("a coordinate is not finite:\n%s", svg)
	}
	var found []string
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		}
		if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok && len(bytes.TrimSpace(text)) > 0 {
			found = append(found, string(text))
		}
	}
}

func sample() *Chart {
	return &Chart{
		X: Axis{Label: "Nodes", Log: true}, Y: Axis{Label: "Delay", Unit: "µs", FromZero: true},
		Series: []Series{
			{Name: `</text><script>"&`, Points: []Point{{1000, 20, 15, 25}, {5000, 40, 30, 50}, {50000, 45, 44, 46}}},
			{Name: "bell\a", Points: []Point{{X: 1000, Y: 10}, {X: 5000, Y: math.NaN()}, {X: 50000, Y: 30}}},
		},
	}
}

func TestShowsUnitsValuesAndNamesAsText(t *testing.T) {
	found := texts(t, sample())
	for _, want := range []string{"Delay (µs)", "Nodes", "5,000", "0", "50", `</text><script>"&`, "bell\ufffd"} {
		if !slices.Contains(found, want) {
			t.Errorf("%q is not among %q", want, found)
		}
	}
}

func TestALongTitleIsBrokenNotCut(t *testing.T) {
	c := sample()
	c.Y.Label = "Difference in the 95th percentile of the end-to-end delay"
	if found := strings.Join(texts(t, c), " "); !strings.Contains(found, c.Y.Title()) {
		t.Errorf("the texts are %q", found)
	}
}

func TestSaveChoosesTheFormatByName(t *testing.T) {
	for name, magic := range map[string]string{"a.svg": "<?xml", "a.PDF": "%PDF", "a.png": "\x89PNG"} {
		path := filepath.Join(t.TempDir(), name)
		if err := sample().Save(path); err != nil {
			t.Fatal(err)
		}
		if data, _ := os.ReadFile(path); !bytes.HasPrefix(data, []byte(magic)) {
			t.Errorf("%s does not start with %q", name, magic)
		}
	}
	if err := sample().Save(filepath.Join(t.TempDir(), "a.gif")); !problem.Is(err) {
		t.Errorf("a.gif gave %v", err)
	}
}

func TestIntervalsStayWithinWhatIsPossible(t *testing.T) {
	c := Chart{Y: Axis{FromZero: true, Ceiling: 100}, Series: []Series{{Points: []Point{{1, 60, -300, 420}}}}}
	if y := c.plot().Y; y.Min != 0 || y.Max < 100 || y.Max > 105 {
		t.Errorf("the axis runs from %v to %v", y.Min, y.Max)
	}
}

func TestAnAxisFitsItsData(t *testing.T) {
	c := Chart{Y: Axis{NonNegative: true, Ceiling: 100}, Series: []Series{{Points: []Point{{X: 1, Y: 95}, {2, 99, 97, 104}}}}}
	if y := c.plot().Y; y.Min < 94 || y.Max > 100.5 {
		t.Errorf("delivery from 95 to 99 %% has an axis from %v to %v", y.Min, y.Max)
	}
	c.Y = Axis{MarkZero: true}
	if y := c.plot().Y; y.Min > 0 {
		t.Errorf("differences have an axis from %v", y.Min)
	}
}

func TestCSVHasEveryPointAndNoFormula(t *testing.T) {
	c := sample()
	c.Series[0].Name, c.Series[0].Points = "=1+1, or so", c.Series[0].Points[:1]
	want := "series,Nodes,Delay (µs),ci95_low,ci95_high\n\"'=1+1, or so\",1000,20,15,25\n" +
		"bell\ufffd,1000,10,,\nbell\ufffd,5000,,,\nbell\ufffd,50000,30,,\n"
	if diff := cmp.Diff(want, string(c.CSV())); diff != "" {
		t.Error(diff)
	}
}

func TestAnyDataGivesADrawing(t *testing.T) {
	value := rapid.SampledFrom([]float64{0, 1, 1 + 1e-15, -3, 1e-9, 100, 7e15, math.NaN(), math.Inf(1)})
	point := rapid.Custom(func(t *rapid.T) Point {
		return Point{value.Draw(t, "x"), value.Draw(t, "y"), value.Draw(t, "low"), value.Draw(t, "high")}
	})
	axis := rapid.SampledFrom([]Axis{{}, {Log: true}, {FromZero: true}, {MarkZero: true}, {NonNegative: true}, {FromZero: true, Ceiling: 100}})
	rapid.Check(t, func(t *rapid.T) {
		c := &Chart{Kind: rapid.SampledFrom([]Kind{Lines, Curves, Points, Bars}).Draw(t, "kind"), X: axis.Draw(t, "X"), Y: axis.Draw(t, "Y")}
		for _, points := range rapid.SliceOfN(rapid.SliceOfN(point, 0, 4), 0, 3).Draw(t, "series") {
			c.Series = append(c.Series, Series{Points: points})
		}
		texts(t, c)
	})
}

func TestNumber(t *testing.T) {
	for value, want := range map[float64]string{0.30000000000000004: "0.3", -123456.5: "-123,456.5", 1000: "1,000", -999: "-999", 2e-7: "2e-07"} {
		if got := Number(value); got != want {
			t.Errorf("Number(%v) = %q, want %q", value, got, want)
		}
	}
}

func TestSurvivesJSON(t *testing.T) {
	text, err := json.Marshal(sample())
	if err != nil {
		t.Fatal(err)
	}
	var got Chart
	if err := json.Unmarshal(text, &got); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(sample(), &got, cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
}
