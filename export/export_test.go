package export_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/terminode-sim/terminode/export"
)

var formats = []export.Format{export.Parquet, export.Arrow}

func everyColumn() (columns []export.Column, names []string) {
	for _, kind := range []export.Type{export.Bool, export.Int32, export.Int64, export.Float64, export.String} {
		columns = append(columns, export.Column{Name: string(kind), Type: kind}, export.Column{Name: "maybe." + string(kind), Type: kind, Nullable: true})
		names = append(names, string(kind), "maybe."+string(kind))
	}
	return columns, names
}

const null = "<null>"

// fill writes seeded rows, of which a share of the nullable cells is null, and returns the cells as text.
func fill(w *export.Writer, rows int, nulls float64) (cells []string) {
	random := rand.New(rand.NewPCG(1, 2))
	columns, _ := everyColumn()
	for range rows {
		for _, column := range columns {
			n := int64(int32(random.Uint32()))
			text := strconv.FormatInt(n, 10)
			switch {
			case column.Nullable && random.Float64() < nulls:
				w.Null()
				text = null
			case column.Type == export.Bool:
				w.Bool(n > 0)
				text = strconv.FormatBool(n > 0)
			case column.Type == export.Float64:
				w.Float(float64(n%1000) + 0.5)
				text = strconv.FormatFloat(float64(n%1000)+0.5, 'g', -1, 64)
			case column.Type == export.String:
				// Enough different values to outgrow the library's usual dictionary.
				if text = "véhicule numéro " + text; n%7 == 0 {
					text = ""
				}
				w.Text(text)
			default:
				w.Int(n)
			}
			cells = append(cells, text)
		}
	}
	return cells
}

func write(t testing.TB, to io.Writer, format export.Format, rows int, nulls float64) ([]string, error) {
	columns, _ := everyColumn()
	w, err := export.NewWriter(to, format, columns, map[string]string{"b": "1", "a": "2", "c": "3"})
	if err != nil {
		t.Fatal(err)
	}
	cells := fill(w, rows, nulls)
	w.SetMetadata("late", "yes")
	return cells, w.Close()
}

func save(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "table")
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestATableReadsBackAndHasTheSameBytesEachTime(t *testing.T) {
	for _, format := range formats {
		for _, c := range []struct {
			rows  int
			nulls float64
		}{{0, 0}, {1, 0}, {9, 1}, {1025, 0}, {3000, 0.99}, {3000, 1}, {1<<16 + 3, 0.3}} {
			t.Run(fmt.Sprint(format, c), func(t *testing.T) {
				var first, second bytes.Buffer
				want, err := write(t, &first, format, c.rows, c.nulls)
				if err != nil {
					t.Fatal(err)
				}
				if _, err := write(t, &second, format, c.rows, c.nulls); err != nil || !bytes.Equal(first.Bytes(), second.Bytes()) {
					t.Errorf("the second file differs (error %v)", err)
				}
				r, err := export.Open(save(t, first.Bytes()))
				if err != nil {
					t.Fatal(err)
				}
				defer r.Close()
				columns, names := everyColumn()
				metadata := map[string]string{"b": "1", "a": "2", "c": "3", "late": "yes"}
				if diff := cmp.Diff(columns, r.Columns()) + cmp.Diff(metadata, r.Metadata()); diff != "" {
					t.Error(diff)
				}
				var got []string
				err = r.Scan(names, func(row export.Row) error {
					for i := range names {
						if got = append(got, row.Text(i)); row.Null(i) {
							got[len(got)-1] = null
						}
					}
					return nil
				})
				if err != nil || !slices.Equal(got, want) {
					t.Errorf("read %d cells that differ from the %d written (error %v)", len(got), len(want), err)
				}
			})
		}
	}
}

var errNoRoom = errors.New("no room")

type smallDisk struct{ room int }

func (d *smallDisk) Write(data []byte) (int, error) {
	n := min(len(data), d.room)
	if d.room -= n; n < len(data) {
		return n, errNoRoom
	}
	return n, nil
}

func TestAFailedWriteIsReportedWhereverItFalls(t *testing.T) {
	for _, format := range formats {
		var whole bytes.Buffer
		if _, err := write(t, &whole, format, 500, 0.1); err != nil {
			t.Fatal(err)
		}
		for _, room := range []int{0, 3, 5000, whole.Len() / 2, whole.Len() - 1} {
			if _, err := write(t, &smallDisk{room}, format, 500, 0.1); !errors.Is(err, errNoRoom) {
				t.Errorf("%s with room for %d bytes: got %v", format, room, err)
			}
		}
	}
}

func TestATruncatedTableIsRefusedByName(t *testing.T) {
	for _, format := range formats {
		var whole bytes.Buffer
		if _, err := write(t, &whole, format, 100, 0.1); err != nil {
			t.Fatal(err)
		}
		for _, size := range []int{0, 4, whole.Len() / 2, whole.Len() - 1} {
			path := save(t, whole.Bytes()[:size])
			if _, err := export.Open(path); err == nil || !strings.Contains(err.Error(), path) {
				t.Errorf("%s cut to %d bytes: got %v", format, size, err)
			}
		}
	}
}

func Example() {
	file, _ := os.CreateTemp("", "*.parquet")
	defer os.Remove(file.Name())
	w, _ := export.NewWriter(file, export.Parquet, []export.Column{
		{Name: "fate", Type: export.String},
		{Name: "delay_s", Type: export.Float64, Nullable: true},
	}, nil)
	w.Text("delivered")
	w.Float(0.25)
	w.Text("no_route")
	w.Null()
	if err := errors.Join(w.Close(), file.Close()); err != nil {
		fmt.Println(err)
	}

	r, _ := export.Open(file.Name())
	defer r.Close()
	_ = r.Scan([]string{"delay_s", "fate"}, func(row export.Row) error {
		fmt.Println(row.Float(0), row.Text(1))
		return nil
	})
	// Output:
	// 0.25 delivered
	// NaN no_route
}
