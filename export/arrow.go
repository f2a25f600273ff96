package export

import (
	"io"
	"maps"
	"os"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
)

var arrowTypes = map[Type]arrow.DataType{
	Bool: arrow.FixedWidthTypes.Boolean, Int32: arrow.PrimitiveTypes.Int32, Int64: arrow.PrimitiveTypes.Int64,
	Float64: arrow.PrimitiveTypes.Float64, String: arrow.BinaryTypes.String,
}

type arrowEncoder struct {
	file   *ipc.FileWriter
	schema *arrow.Schema
	int32s []int32
}

func newArrowEncoder(w io.WriteSeeker, columns []Column, metadata map[string]string) (encoder, error) {
	var fields []arrow.Field
	for _, column := range columns {
		fields = append(fields, arrow.Field{Name: column.Name, Type: arrowTypes[column.Type], Nullable: column.Nullable})
	}
	schema := arrowSchema(fields, metadata)
	file, err := ipc.NewFileWriter(w, ipc.WithSchema(schema))
	return &arrowEncoder{file: file, schema: schema}, err
}

func arrowSchema(fields []arrow.Field, metadata map[string]string) *arrow.Schema {
	keys := slices.Sorted(maps.Keys(metadata))
	var values []string
	for _, key := range keys {
		values = append(values, metadata[key])
	}
	sorted := arrow.NewMetadata(keys, values)
	return arrow.NewSchema(fields, &sorted)
}

func (e *arrowEncoder) write(vectors []vector) error {
	builder := array.NewRecordBuilder(memory.DefaultAllocator, e.schema)
	defer builder.Release()
	for i := range vectors {
		switch v, field := &vectors[i], builder.Field(i); field := field.(type) {
		case *array.BooleanBuilder:
			field.AppendValues(v.bools, v.valid)
		case *array.Int32Builder:
			e.int32s = convert(e.int32s[:0], v.ints)
			field.AppendValues(e.int32s, v.valid)
		case *array.Int64Builder:
			field.AppendValues(v.ints, v.valid)
		case *array.Float64Builder:
			field.AppendValues(v.floats, v.valid)
		case *array.StringBuilder:
			field.AppendValues(v.strings, v.valid)
		}
	}
	record := builder.NewRecord()
	defer record.Release()
	return e.file.Write(record)
}

func (e *arrowEncoder) close(metadata map[string]string) error {
	// Readers take the schema from the footer, which the library writes from this pointer.
	*e.schema = *arrowSchema(e.schema.Fields(), metadata)
	return e.file.Close()
}

type arrowDecoder struct{ file *ipc.FileReader }

func (r *Reader) openArrow(source *os.File) error {
	reader, err := ipc.NewFileReader(source)
	if err != nil {
		return err
	}
	r.decoder, r.groups = arrowDecoder{reader}, reader.NumRecords()
	maps.Copy(r.metadata, reader.Schema().Metadata().ToMap())
	for _, field := range reader.Schema().Fields() {
		column := Column{Name: field.Name, Nullable: field.Nullable}
		for ours, theirs := range arrowTypes {
			if theirs.ID() == field.Type.ID() {
				column.Type = ours
			}
		}
		r.columns = append(r.columns, column)
	}
	return nil
}

func (d arrowDecoder) read(group int, columns []int, vectors []vector) (int, error) {
	record, err := d.file.RecordAt(group)
	if err != nil {
		return 0, err
	}
	defer record.Release()
	rows := int(record.NumRows())
	for i, index := range columns {
		v, column := &vectors[i], record.Column(index)
		switch column := column.(type) {
		case *array.Boolean:
			v.bools = appendEach(v.bools, rows, column.Value)
		case *array.Int32:
			v.ints = convert(v.ints, column.Int32Values())
		case *array.Int64:
			v.ints = append(v.ints, column.Int64Values()...)
		case *array.Float64:
			v.floats = append(v.floats, column.Float64Values()...)
		case *array.String:
			v.strings = appendEach(v.strings, rows, column.Value)
		}
		if v.Nullable {
			v.valid = appendEach(v.valid, rows, column.IsValid)
		}
	}
	return rows, nil
}

func appendEach[T any](cells []T, rows int, cell func(int) T) []T {
	for row := range rows {
		cells = append(cells, cell(row))
	}
	return cells
}
