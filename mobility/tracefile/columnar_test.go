package tracefile

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"

	"github.com/terminode-sim/terminode/internal/base/problem"
)

type typedColumn struct {
	name   string
	kind   arrow.DataType
	values string // as JSON, without the brackets
}

func arrowRecord(t testing.TB, columns ...typedColumn) arrow.Record {
	t.Helper()
	var fields []arrow.Field
	var arrays []arrow.Array
	for _, c := range columns {
		values, _, err := array.FromJSON(memory.DefaultAllocator, c.kind, strings.NewReader("["+c.values+"]"))
		must(t, err)
		fields, arrays = append(fields, arrow.Field{Name: c.name, Type: c.kind, Nullable: true}), append(arrays, values)
	}
	return array.NewRecord(arrow.NewSchema(fields, nil), arrays, int64(arrays[0].Len()))
}

func parquetFile(t testing.TB, groupRows int64, columns ...typedColumn) string {
	t.Helper()
	rows := arrowRecord(t, columns...)
	var file bytes.Buffer
	must(t, pqarrow.WriteTable(array.NewTableFromRecords(rows.Schema(), []arrow.Record{rows}), &file, groupRows, nil, pqarrow.NewArrowWriterProperties(pqarrow.WithStoreSchema())))
	return file.String()
}

func arrowFile(t testing.TB, columns ...typedColumn) string {
	t.Helper()
	rows, path := arrowRecord(t, columns...), saved(t, "")
	file, err := os.Create(path)
	must(t, err)
	defer file.Close()
	writer, err := ipc.NewFileWriter(file, ipc.WithSchema(rows.Schema()))
	must(t, err)
	must(t, writer.Write(rows))
	must(t, writer.Close())
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

func typedWalk(node, time typedColumn) []typedColumn {
	return []typedColumn{
		{"notes", arrow.BinaryTypes.String, `"a", null, ""`}, node, time,
		{"x_m", arrow.PrimitiveTypes.Float32, "100, 100, 200"}, {"y_km", arrow.PrimitiveTypes.Float64, "0.2, 0.2, 0.2"},
	}
}

func columnarReadings(t testing.TB) map[string]reading {
	id, seconds := typedColumn{"id", arrow.PrimitiveTypes.Int32, "0, 0, 0"}, typedColumn{"t", arrow.PrimitiveTypes.Int64, "0, 10, 20"}
	const stamps = `"2024-05-01T10:00:00.25Z", "2024-05-01T10:00:10.25Z", "2024-05-01T10:00:20.25Z"`
	cases := map[string]reading{}
	for name, columns := range map[string][]typedColumn{
		"numbers":       typedWalk(id, seconds),
		"ids as floats": typedWalk(typedColumn{"id", arrow.PrimitiveTypes.Float64, "0, 0, 0"}, seconds),
		"categories":    typedWalk(typedColumn{"id", &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: arrow.BinaryTypes.String}, `"0", "0", "0"`}, seconds),
		"timestamps":    typedWalk(id, typedColumn{"time", arrow.FixedWidthTypes.Timestamp_ms, stamps}),
		"times as text": typedWalk(id, typedColumn{"time", arrow.BinaryTypes.String, stamps}),
	} {
		cases["Parquet with "+name] = reading{text: parquetFile(t, 3, columns...), fixes: wentEast()}
		cases["Arrow with "+name] = reading{text: arrowFile(t, columns...), fixes: wentEast()}
	}
	return cases
}

func TestParquetAndArrow(t *testing.T) { checkReadings(t, columnarReadings(t)) }

func TestParquetBatchesCrossRowGroups(t *testing.T) {
	const rows = 40_000
	var counting strings.Builder
	for i := range rows {
		fmt.Fprintf(&counting, ",%d", i)
	}
	number, values := arrow.PrimitiveTypes.Int64, counting.String()[1:]
	trace, err := Load(saved(t, parquetFile(t, 7000, typedColumn{"id", number, strings.Repeat(",3", rows)[1:]},
		typedColumn{"t", number, values}, typedColumn{"x", number, values}, typedColumn{"y", number, values})), Options{})
	must(t, err)
	expect(t, trace, on("3", 7000, 7000, 7000), on("3", 16384.5, 16384.5, 16384.5), on("3", rows, rows-1, rows-1))
}

func TestParquetRefusals(t *testing.T) {
	id := typedColumn{"id", arrow.PrimitiveTypes.Int32, "0, 0, 0"}
	whole := columnarReadings(t)["Parquet with numbers"].text
	checkRefusals(t, []refusal{
		{text: parquetFile(t, 9, typedWalk(id, typedColumn{"t", arrow.PrimitiveTypes.Float64, "0, null, 2"})...), line: 2, message: "t: the cell is null"},
		{text: parquetFile(t, 9, typedWalk(id, typedColumn{"t", arrow.PrimitiveTypes.Float64, `0, 1, "NaN"`})...), line: 3, message: "not a finite number"},
		{text: parquetFile(t, 9, id), message: "no column x"},
		{text: whole[:len(whole)-20], message: "truncated"},
	})
}

func TestDamagedColumnarFilesNeverPanic(t *testing.T) {
	files := columnarReadings(t)
	for _, name := range []string{"Parquet with categories", "Arrow with categories"} {
		whole := files[name].text
		for at := 0; at < len(whole); at += 3 {
			if _, err := parse(whole[:at]+"\x7f"+whole[at+1:], Options{}); err != nil && !problem.Is(err) {
				t.Errorf("%s, byte %d: %v", name, at, err)
			}
		}
	}
}
