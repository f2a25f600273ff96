package export

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"unsafe"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

var parquetTypes = map[Type]parquet.Type{
	Bool: parquet.Types.Boolean, Int32: parquet.Types.Int32, Int64: parquet.Types.Int64,
	Float64: parquet.Types.Double, String: parquet.Types.ByteArray,
}

// parquetScratch is reused from column to column.
type parquetScratch struct {
	levels []int16 // 1 for a value, 0 for a null
	int32s []int32
	texts  []parquet.ByteArray
}

type parquetEncoder struct {
	file *file.Writer
	parquetScratch
}

func newParquetEncoder(w io.Writer, columns []Column) (encoder, error) {
	properties := []parquet.WriterProperty{
		parquet.WithCompression(compress.Codecs.Snappy),
		parquet.WithCreatedBy("terminode"),
		// With version 1 pages the library copies an ever larger buffer at each run of nulls.
		parquet.WithDataPageVersion(parquet.DataPageV2),
		// Its buffers are made anew for each column of each group; small pages keep them small.
		parquet.WithDataPageSize(64 << 10),
		// Of the statistics, only the null counts that these pages state are kept.
		parquet.WithStats(false),
		parquet.WithMaxStatsSize(0),
		parquet.WithDictionaryDefault(false),
		// A column that outgrows its dictionary has two encodings, which the library lists in map order.
		parquet.WithDictionaryPageSizeLimit(math.MaxInt32),
	}
	var fields schema.FieldList
	for _, column := range columns {
		repetition := parquet.Repetitions.Required
		if column.Nullable {
			repetition = parquet.Repetitions.Optional
			properties = append(properties, parquet.WithStatsFor(column.Name, true))
		}
		var logical schema.LogicalType = schema.NoLogicalType{}
		if column.Type == String {
			logical = schema.StringLogicalType{}
			properties = append(properties, parquet.WithDictionaryFor(column.Name, true))
		}
		field, err := schema.NewPrimitiveNodeLogical(column.Name, repetition, logical, parquetTypes[column.Type], -1, -1)
		if err != nil {
			return nil, err
		}
		fields = append(fields, field)
	}
	root, err := schema.NewGroupNode("schema", parquet.Repetitions.Required, fields, -1)
	if err != nil {
		return nil, err
	}
	return &parquetEncoder{file: file.NewParquetWriter(w, root, file.WithWriterProps(parquet.NewWriterProperties(properties...)))}, nil
}

func (e *parquetEncoder) write(vectors []vector) error {
	group := e.file.AppendRowGroup()
	for i := range vectors {
		column, err := group.NextColumn()
		if err != nil {
			return err
		}
		if err := e.writeColumn(column, &vectors[i]); err != nil {
			return err
		}
	}
	return group.Close()
}

func (e *parquetEncoder) writeColumn(column file.ColumnChunkWriter, v *vector) (err error) {
	var levels []int16
	if v.Nullable {
		e.levels = slices.Grow(e.levels[:0], len(v.valid))[:len(v.valid)]
		levels = e.levels
		for i, valid := range v.valid {
			if levels[i] = 0; valid {
				levels[i] = 1
			}
		}
	}
	switch column := column.(type) {
	case *file.BooleanColumnChunkWriter:
		_, err = column.WriteBatch(dropNulls(v.bools, v.valid), levels, nil)
	case *file.Int32ColumnChunkWriter:
		e.int32s = convert(e.int32s[:0], dropNulls(v.ints, v.valid))
		_, err = column.WriteBatch(e.int32s, levels, nil)
	case *file.Int64ColumnChunkWriter:
		_, err = column.WriteBatch(dropNulls(v.ints, v.valid), levels, nil)
	case *file.Float64ColumnChunkWriter:
		_, err = column.WriteBatch(dropNulls(v.floats, v.valid), levels, nil)
	case *file.ByteArrayColumnChunkWriter:
		e.texts = e.texts[:0]
		for _, text := range dropNulls(v.strings, v.valid) {
			// The library only reads these bytes, and a copy would cost an allocation a cell.
			e.texts = append(e.texts, unsafe.Slice(unsafe.StringData(text), len(text)))
		}
		_, err = column.WriteBatch(e.texts, levels, nil)
	}
	return err
}

// dropNulls packs the values in place, as Parquet stores them.
func dropNulls[T any](values []T, valid []bool) []T {
	if len(valid) == 0 {
		return values
	}
	packed := values[:0]
	for i, value := range values {
		if valid[i] {
			packed = append(packed, value)
		}
	}
	return packed
}

func (e *parquetEncoder) close(metadata map[string]string) error {
	for _, key := range slices.Sorted(maps.Keys(metadata)) {
		if err := e.file.AppendKeyValueMetadata(key, metadata[key]); err != nil {
			return err
		}
	}
	return e.file.Close()
}

type parquetDecoder struct {
	file *file.Reader
	parquetScratch
}

func (r *Reader) openParquet(source *os.File) error {
	reader, err := file.NewParquetReader(source)
	if err != nil {
		return err
	}
	r.decoder, r.groups = &parquetDecoder{file: reader}, reader.NumRowGroups()
	for _, pair := range reader.MetaData().KeyValueMetadata() {
		r.metadata[pair.Key] = pair.GetValue()
	}
	for i := range reader.MetaData().Schema.NumColumns() {
		stored := reader.MetaData().Schema.Column(i)
		column := Column{Name: stored.Name(), Nullable: stored.MaxDefinitionLevel() > 0}
		for ours, theirs := range parquetTypes {
			if theirs == stored.PhysicalType() && stored.MaxDefinitionLevel() <= 1 && stored.MaxRepetitionLevel() == 0 {
				column.Type = ours
			}
		}
		r.columns = append(r.columns, column)
	}
	return nil
}

func (d *parquetDecoder) read(group int, columns []int, vectors []vector) (int, error) {
	reader := d.file.RowGroup(group)
	rows := int(reader.NumRows())
	if rows < 0 || rows > maxGroupRows {
		return 0, fmt.Errorf("a row group has %d rows", rows)
	}
	for i, index := range columns {
		column, err := reader.Column(index)
		if err != nil {
			return 0, err
		}
		if err := d.readColumn(column, &vectors[i], rows); err != nil {
			return 0, err
		}
	}
	return rows, nil
}

func (d *parquetDecoder) readColumn(column file.ColumnChunkReader, v *vector, rows int) (err error) {
	d.levels = slices.Grow(d.levels[:0], rows)[:rows]
	switch column := column.(type) {
	case *file.BooleanColumnChunkReader:
		v.bools, err = readCells(column, v.bools, d.levels, v.Nullable)
	case *file.Int32ColumnChunkReader:
		d.int32s, err = readCells(column, d.int32s, d.levels, v.Nullable)
		v.ints = convert(v.ints, d.int32s)
	case *file.Int64ColumnChunkReader:
		v.ints, err = readCells(column, v.ints, d.levels, v.Nullable)
	case *file.Float64ColumnChunkReader:
		v.floats, err = readCells(column, v.floats, d.levels, v.Nullable)
	case *file.ByteArrayColumnChunkReader:
		d.texts, err = readCells(column, d.texts, d.levels, v.Nullable)
		last := ""
		for _, text := range d.texts {
			if string(text) != last {
				last = string(text)
			}
			v.strings = append(v.strings, last)
		}
	}
	if v.Nullable {
		for _, level := range d.levels {
			v.valid = append(v.valid, level == 1)
		}
	}
	return err
}

type batchReader[T any] interface {
	ReadBatch(rows int64, values []T, definitions, repetitions []int16) (int64, int, error)
}

// readCells reads a cell for each level, with the zero value in place of a null.
func readCells[T any](column batchReader[T], cells []T, levels []int16, nullable bool) ([]T, error) {
	cells = slices.Grow(cells[:0], len(levels))[:len(levels)]
	rows, values, err := column.ReadBatch(int64(len(levels)), cells, levels, nil)
	if err != nil {
		return nil, err
	}
	if int(rows) != len(levels) {
		return nil, errors.New("a column ends early")
	}
	for i := len(levels) - 1; nullable && i >= 0; i-- {
		var cell T
		if levels[i] == 1 {
			values--
			cell = cells[values]
		}
		cells[i] = cell
	}
	return cells, nil
}
