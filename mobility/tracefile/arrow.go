package tracefile

import (
	"fmt"
	"io"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
)

func readArrow(s *samples) error { return readColumnar(s, "Arrow", openArrow) }

func openArrow(content *io.SectionReader) (*columnar, error) {
	if err := checkArrowFooter(content); err != nil {
		return nil, err
	}
	reader, err := ipc.NewFileReader(content, ipc.WithAllocator(allocatorFor(content)))
	if err != nil {
		return nil, err
	}
	table := &columnar{}
	for _, field := range reader.Schema().Fields() {
		table.paths = append(table.paths, field.Name)
	}
	var batch arrow.Record
	var batches, row int
	table.next = func() (_ bool, err error) {
		for row++; batch == nil || int64(row) >= batch.NumRows(); batches, row = batches+1, 0 {
			if batches == reader.NumRecords() {
				return false, nil
			}
			if batch, err = reader.Record(batches); err != nil {
				return false, err
			}
		}
		return true, nil
	}
	table.column = func(index int) func() (cell, error) {
		if _, nested := reader.Schema().Field(index).Type.(arrow.NestedType); nested {
			return nil
		}
		return func() (cell, error) { return arrowCell(batch.Column(index), row), nil }
	}
	return table, nil
}

func arrowCell(values arrow.Array, i int) cell {
	if values.IsNull(i) {
		return cell{}
	}
	switch values := values.(type) {
	case *array.Dictionary:
		return arrowCell(values.Dictionary(), values.GetValueIndex(i))
	case *array.Float64:
		return numberCell(values.Value(i))
	case *array.Float32:
		return numberCell(float64(values.Value(i)))
	case *array.Int64:
		return wholeCell(values.Value(i))
	case *array.Duration:
		return cell{kind: duration, number: secondsOf(int64(values.Value(i)), values.DataType().(*arrow.DurationType).Unit.Multiplier())}
	case *array.Timestamp:
		return cell{kind: instant, number: secondsOf(int64(values.Value(i)), values.DataType().(*arrow.TimestampType).Unit.Multiplier())}
	case interface{ ValueString(int) string }: // bytes
		return textCell(values.ValueString(i))
	}
	return textCell(values.ValueStr(i))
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
