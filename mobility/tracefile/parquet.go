package tracefile

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow/go/v15/arrow/float16"
	"github.com/parquet-go/parquet-go/deprecated"
	parquet "github.com/parquet-go/parquet-go/format"

	"github.com/terminode-sim/terminode/mobility/tracefile/internal/parquetfile"
)

func readParquet(s *samples) error { return readColumnar(s, "Parquet", openParquet) }

func openParquet(content *io.SectionReader) (*columnar, error) {
	file, err := parquetfile.Open(content)
	if err != nil {
		return nil, err
	}
	table := &columnar{rows: file.Rows}
	for _, column := range file.Columns {
		path := column.Path
		if column.InList {
			path = path[:1]
		}
		table.paths = append(table.paths, strings.Join(path, "."))
	}
	table.geometry, table.crs = geometryOf(file)
	left := file.Rows
	table.next = func() (bool, error) { left--; return left >= 0, nil }
	table.column = func(index int) func() (cell, error) {
		column := &file.Columns[index]
		if column.InList {
			return nil
		}
		reader, meaning := file.Reader(index), meaningOf(column, file.Metadata("ARROW:schema"))
		return func() (cell, error) {
			value, err := reader.Next()
			if err != nil || value.Null {
				return cell{}, err
			}
			return meaning(value), nil
		}
	}
	return table, nil
}

// geometryOf returns the column of geometries that GeoParquet's metadata or Parquet's own types name, and its reference system.
func geometryOf(file *parquetfile.File) (name, crs string) {
	var geo struct {
		Primary string `json:"primary_column"`
		Columns map[string]struct{ CRS json.RawMessage }
	}
	if json.Unmarshal([]byte(file.Metadata("geo")), &geo) == nil && geo.Primary != "" {
		return geo.Primary, string(geo.Columns[geo.Primary].CRS)
	}
	for _, column := range file.Columns {
		switch kind := column.LogicalType.Value.(type) {
		case *parquet.GeographyType:
			return column.Name, ""
		case *parquet.GeometryType:
			if key, stored := strings.CutPrefix(kind.CRS, "projjson:"); stored {
				return column.Name, file.Metadata(key)
			}
			return column.Name, kind.CRS
		}
	}
	return "", ""
}

// meaningOf returns what turns a column's stored values into cells.
func meaningOf(column *parquetfile.Column, arrowSchema string) func(parquetfile.Value) cell {
	type value = parquetfile.Value
	switch column.Type.V {
	case parquet.Boolean:
		return func(v value) cell { return textCell(strconv.FormatBool(v.Bits != 0)) }
	case parquet.Float:
		return func(v value) cell { return numberCell(float64(math.Float32frombits(uint32(v.Bits)))) }
	case parquet.Double:
		return func(v value) cell { return numberCell(math.Float64frombits(v.Bits)) }
	case parquet.Int32:
		meaning := meaningOfWhole(column, arrowSchema)
		if isUnsigned(column) {
			return func(v value) cell { return meaning(int64(uint32(v.Bits))) }
		}
		return func(v value) cell { return meaning(int64(int32(v.Bits))) }
	case parquet.Int64:
		if isUnsigned(column) {
			return func(v value) cell { return textCell(strconv.FormatUint(v.Bits, 10)) }
		}
		meaning := meaningOfWhole(column, arrowSchema)
		return func(v value) cell { return meaning(int64(v.Bits)) }
	}
	meaning := meaningOfBytes(column)
	return func(v value) cell { return meaning(v.Bytes) }
}

// Writers state a type as a logical type, in the older way as a converted type, or both.
func convertedTo(column *parquetfile.Column, first, last deprecated.ConvertedType) bool {
	return column.ConvertedType.Valid && first <= column.ConvertedType.V && column.ConvertedType.V <= last
}

func isUnsigned(column *parquetfile.Column) bool {
	kind, ok := column.LogicalType.Value.(*parquet.IntType)
	return ok && !kind.IsSigned || convertedTo(column, deprecated.Uint8, deprecated.Uint64)
}

func decimalsOf(column *parquetfile.Column) (decimals int, ok bool) {
	if kind, ok := column.LogicalType.Value.(*parquet.DecimalType); ok {
		return int(kind.Scale), true
	}
	return int(column.Scale.V), convertedTo(column, deprecated.Decimal, deprecated.Decimal)
}

func meaningOfWhole(column *parquetfile.Column, arrowSchema string) func(int64) cell {
	counting := func(kind cellKind, unit time.Duration) func(int64) cell {
		return func(n int64) cell { return cell{kind: kind, number: secondsOf(n, unit)} }
	}
	dates := func(n int64) cell { return textCell(time.Unix(n*day, 0).UTC().Format(time.DateOnly)) }
	switch kind := column.LogicalType.Value.(type) {
	case *parquet.TimestampType:
		return counting(instant, kind.Unit.Value.Duration())
	case *parquet.TimeType:
		return counting(clockTime, kind.Unit.Value.Duration())
	case *parquet.DateType:
		return dates
	}
	if old, ok := map[deprecated.ConvertedType]func(int64) cell{
		deprecated.TimestampMillis: counting(instant, time.Millisecond), deprecated.TimestampMicros: counting(instant, time.Microsecond),
		deprecated.TimeMillis: counting(clockTime, time.Millisecond), deprecated.TimeMicros: counting(clockTime, time.Microsecond),
		deprecated.Date: dates,
	}[column.ConvertedType.V]; ok {
		return old
	}
	if decimals, ok := decimalsOf(column); ok && decimals != 0 {
		return func(n int64) cell { return numberCell(float64(n) / math.Pow10(decimals)) }
	}
	if unit, ok := durationOf(arrowSchema, column.Field); ok {
		return counting(duration, unit.Multiplier())
	}
	return wholeCell
}

func meaningOfBytes(column *parquetfile.Column) func([]byte) cell {
	little := binary.LittleEndian
	sized := func(size int, meaning func([]byte) cell) func([]byte) cell {
		return func(b []byte) cell {
			if len(b) != size {
				return cell{}
			}
			return meaning(b)
		}
	}
	switch column.LogicalType.Value.(type) {
	case *parquet.Float16Type:
		return sized(2, func(b []byte) cell { return numberCell(float64(float16.FromBits(little.Uint16(b)).Float32())) })
	case *parquet.UUIDType:
		return sized(16, func(b []byte) cell {
			return textCell(fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:]))
		})
	}
	switch decimals, isDecimal := decimalsOf(column); {
	case isDecimal:
		return func(b []byte) cell { return decimalCell(b, decimals) }
	case column.Type.V == parquet.Int96: // Spark's timestamps: nanoseconds, and a Julian day
		const julian1970 = 2440588
		return sized(12, func(b []byte) cell {
			return cell{kind: instant, number: float64((int64(little.Uint32(b[8:]))-julian1970)*day) + secondsOf(int64(little.Uint64(b)), time.Nanosecond)}
		})
	case convertedTo(column, deprecated.Interval, deprecated.Interval): // DuckDB's durations: months, days and milliseconds
		return sized(12, func(b []byte) cell {
			if little.Uint32(b) != 0 {
				return textCell("some months")
			}
			return cell{kind: duration, number: float64(int64(little.Uint32(b[4:]))*day) + secondsOf(int64(little.Uint32(b[8:])), time.Millisecond)}
		})
	}
	return func(b []byte) cell { return textCell(string(b)) }
}

// decimalCell reads a big-endian integer in two's complement.
func decimalCell(b []byte, decimals int) cell {
	const longest = 64
	if len(b) == 0 || len(b) > longest {
		return cell{}
	}
	n := new(big.Int).SetBytes(b)
	if b[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
	}
	if decimals == 0 {
		return textCell(n.String())
	}
	value, _ := strconv.ParseFloat(n.String()+"e"+strconv.Itoa(-decimals), 64)
	return numberCell(value)
}
