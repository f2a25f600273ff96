package tracefile

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/mobility"
)

// maxBuffer bounds what a Parquet or Arrow file may make us hold in one piece.
const maxBuffer = 1 << 30

// batches is a Parquet or Arrow file. Its function gives the bound columns of the next rows, or io.EOF.
type batches struct {
	header []string
	rows   int64 // if known
	next   func(bindings []textfile.Binding) ([]arrow.Array, error)
}

func readParquet(in *input) (mobility.Movement, error) { return readColumnar(in, openParquet) }

func readArrow(in *input) (mobility.Movement, error) { return readColumnar(in, openArrow) }

// readColumnar reads a table in which a "line" is a row, counted from 1.
func readColumnar(in *input, open func(*io.SectionReader) (batches, error)) (movement mobility.Movement, err error) {
	defer func() {
		// The libraries panic on damaged data.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		if bad, ok := errors.AsType[*problem.Error](err); ok {
			bad.File = in.Path
		} else if err != nil {
			err = in.Problem("the file is truncated or damaged, or of too new a kind: "+textfile.Quote(err.Error()), "copy it again, or save it as CSV")
		}
	}()
	content, err := in.Bytes(maxBuffer)
	if err != nil {
		return movement, err
	}
	source, err := open(content)
	if err != nil {
		return movement, err
	}
	if source.rows > maxRecords {
		return movement, in.tooManyRecords()
	}
	bindings, bad := textfile.Bind(source.header, tableColumns(in.options))
	if bad != nil {
		return movement, bad
	}
	return readTable(in, &typedRows{in: in, source: source, bindings: bindings}, bindings)
}

func openParquet(content *io.SectionReader) (batches, error) {
	properties := parquet.NewReaderProperties(allocatorFor(content))
	properties.BufferedStreamEnabled, properties.BufferSize = true, 1<<16
	stored, err := file.NewParquetReader(content, file.WithReadProps(properties))
	if err != nil {
		return batches{}, err
	}
	p := &parquetColumns{columns: map[int]*pqarrow.ColumnReader{}, left: stored.NumRows()}
	for _, pair := range stored.MetaData().KeyValueMetadata() {
		if pair.Key == "ARROW:schema" {
			p.storedSchema, pair.Key = pair.GetValue(), "hidden from the library"
		}
	}
	if p.reader, err = pqarrow.NewFileReader(stored, pqarrow.ArrowReadProperties{BatchSize: batchRows}, properties.Allocator()); err != nil {
		return batches{}, err
	}
	var header []string
	for _, field := range p.reader.Manifest.Fields {
		header = append(header, field.Field.Name)
	}
	return batches{header, stored.NumRows(), p.next}, nil
}

const batchRows = 1 << 14

type parquetColumns struct {
	reader       *pqarrow.FileReader
	storedSchema string
	columns      map[int]*pqarrow.ColumnReader
	left         int64 // rows
}

func (p *parquetColumns) next(bindings []textfile.Binding) ([]arrow.Array, error) {
	if p.left <= 0 {
		return nil, io.EOF
	}
	rows := min(p.left, batchRows)
	p.left -= rows
	return eachBound(bindings, func(index int) (arrow.Array, error) { return p.read(index, rows) })
}

func (p *parquetColumns) read(index int, rows int64) (_ arrow.Array, err error) {
	if field := p.reader.Manifest.Fields[index]; len(field.Children) > 0 {
		return nil, &problem.Error{Key: field.Field.Name, What: "the column holds lists or records", Remedy: "give each row one plain value"}
	}
	if p.columns[index] == nil {
		if p.columns[index], err = p.reader.GetColumn(context.Background(), index); err != nil {
			return nil, err
		}
	}
	chunks, err := p.columns[index].NextBatch(rows)
	if err != nil {
		return nil, err
	}
	if len(chunks.Chunks()) != 1 || chunks.Len() != int(rows) {
		return nil, errors.New("a column ends early")
	}
	values := chunks.Chunk(0)
	if unit, ok := durationOf(p.storedSchema, index); ok {
		return array.NewDurationData(array.NewData(&arrow.DurationType{Unit: unit}, values.Len(), values.Data().Buffers(), nil, values.NullN(), 0)), nil
	}
	return values, nil
}

func openArrow(content *io.SectionReader) (batches, error) {
	if err := checkArrowFooter(content); err != nil {
		return batches{}, err
	}
	reader, err := ipc.NewFileReader(content, ipc.WithAllocator(allocatorFor(content)))
	if err != nil {
		return batches{}, err
	}
	var header []string
	for _, field := range reader.Schema().Fields() {
		header = append(header, field.Name)
	}
	return batches{header: header, next: func(bindings []textfile.Binding) ([]arrow.Array, error) {
		record, err := reader.Read()
		if err != nil {
			return nil, err
		}
		return eachBound(bindings, func(index int) (arrow.Array, error) { return record.Column(index), nil })
	}}, nil
}

func eachBound(bindings []textfile.Binding, read func(index int) (arrow.Array, error)) (arrays []arrow.Array, err error) {
	arrays = make([]arrow.Array, len(bindings))
	for i, b := range bindings {
		if b.Index >= 0 && err == nil {
			arrays[i], err = read(b.Index)
		}
	}
	return arrays, err
}

// boundedAllocator turns a damaged size into a panic, which can be recovered from, unlike running out of memory.
type boundedAllocator struct {
	memory.Allocator
	limit int64
}

// allocatorFor allows what a file of this size could hold, however well it is compressed.
func allocatorFor(content *io.SectionReader) boundedAllocator {
	const slack, ratio = 32 << 20, 1000
	return boundedAllocator{memory.DefaultAllocator, min(maxBuffer, slack+ratio*content.Size())}
}

func (a boundedAllocator) Allocate(size int) []byte { return a.Reallocate(size, nil) }

func (a boundedAllocator) Reallocate(size int, b []byte) []byte {
	if int64(size) > a.limit {
		panic(fmt.Sprintf("a block of %d bytes is past the limit", size))
	}
	return a.Allocator.Reallocate(size, b)
}
