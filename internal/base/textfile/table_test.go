package textfile

import (
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/units"
)

// lengthsOf reads the column x of a table that also has a column id.
func lengthsOf(text string) (lengths []float64, err error) {
	f, err := New("file", strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	table, err := NewTable(f, []Column{{Example: "id", Names: []string{"id"}}, {Example: "x", Names: []string{"x"}, Units: []string{units.Metres}}})
	if err != nil {
		return nil, err
	}
	for table.Next() {
		x, _, err := table.Number(1)
		if err != nil {
			return nil, err
		}
		lengths = append(lengths, x)
	}
	return lengths, table.Err()
}

func TestTablesReadAlikeHoweverTheyAreTyped(t *testing.T) {
	for _, text := range []string{
		"id,x\na,1234.5\nb,-0.5\n",
		"sep=;\nid;x\na;1234,5\nb;-0,5\n",
		"id\tx\na\t1.234,5\nb\t−,5",
		"id|x\na|1 234.5\nb|-5E-1\n",
		"  id      x\n  a   1'234.5\n  b     -.5\n",
		"id,x\na,\"1,234.5\"\nb, \"-0.5\" \n",
		"Lengths, as measured\n\n\"X (km)\", note , ID\n1.2345,\"two\nlines, \"\"quoted\"\"\",a\n,,\n# a comment\n-50 cm,,b\n",
		"id,x\na,1234.5\nid,x\nb,-0.5\n",
		"id,x,note\na,1234.5\nb,-0.5,,\n",
	} {
		if got, err := lengthsOf(text); err != nil || !slices.Equal(got, []float64{1234.5, -0.5}) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestThreeDecimalsAreReadByTheRestOfTheTable(t *testing.T) {
	for text, want := range map[string]float64{
		"id,x\na,1.234\n":                  1.234,
		"id;x\na;1,234\n":                  1.234,
		"id\tx\na\t1,234\nb\t0,5\n":        1.234,
		"id;x\na;1.234\nb;2.000,5\n":       1234,
		"id\tx\na\t1,234\nb\t2,000.5\n":    1234,
		"id\tx\na\t1,234\nb\t12,345,678\n": 1234,
	} {
		if got, err := lengthsOf(text); err != nil || got[0] != want {
			t.Errorf("%q: got %v, %v; want %g first", text, got, err, want)
		}
	}
}

func TestTableRefusals(t *testing.T) {
	for _, c := range []struct {
		text    string
		line    int
		message string
	}{
		{"id\tx\na\t1,234\n", 2, "ambiguous"},
		{"id;x\na;0,5\nb;1.234\n", 3, "ambiguous"},
		{"id;x\na;1.234\n" + strings.Repeat("a;1\n", 2000) + "b;0,5\n", 2003, `"1.234" on line 2 is ambiguous`},
		{"id,x\na,5 kg\n", 2, "unknown unit"},
		{"id,x\na,0x10\n", 2, "not a finite number"},
		{"id,x\n#N/A,#N/A\n", 2, "not a finite number"},
		{"id,x\na,\"5\nb,6\n", 2, "never closed"},
		{"id,x\na,1" + strings.Repeat(",", maxFields) + "5\n", 2, "limit of 20000 cells"},
		{"id,x\na,1,5\n", 2, "3 cells"},
		{"id,x,note\na,1", 2, "truncated"},
		{"title\nid,x,X\n", 2, "both"},
		{"title\nid,y\n", 2, "no column x"},
	} {
		_, err := lengthsOf(c.text)
		refused(t, err, c.line, c.message)
	}
}
