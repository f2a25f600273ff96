package export

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
)

// groupRows is the length of a Parquet row group or an Arrow record batch, and so bounds a writer's memory.
const groupRows = 1 << 14

// An encoder writes groups of rows in one format.
type encoder interface {
	write(vectors []vector) error
	close(metadata map[string]string) error
}

// Writer streams one table. Give it the cells of each row in the order of the columns.
// A cell that does not suit its column panics. After a failed write it discards
// what it is given; Err and Close return the failure.
type Writer struct {
	sink     *sink
	encoder  encoder
	metadata map[string]string
	vectors  []vector
	next     int // the column of the next cell
	rows     int // in the open group
}

// NewWriter starts a table. Closing it does not close w.
func NewWriter(w io.Writer, format Format, columns []Column, metadata map[string]string) (*Writer, error) {
	if len(columns) == 0 {
		return nil, errors.New("a table needs a column")
	}
	writer := &Writer{sink: &sink{buffer: bufio.NewWriter(w)}, metadata: map[string]string{}}
	maps.Copy(writer.metadata, metadata)
	seen := map[string]bool{}
	for _, column := range columns {
		if _, known := arrowTypes[column.Type]; !known || seen[column.Name] {
			return nil, fmt.Errorf("column %q is repeated or has no known type", column.Name)
		}
		seen[column.Name] = true
		writer.vectors = append(writer.vectors, vector{Column: column})
	}
	var err error
	switch format {
	case Parquet:
		writer.encoder, err = newParquetEncoder(writer.sink, columns)
	case Arrow:
		writer.encoder, err = newArrowEncoder(writer.sink, columns, metadata)
	default:
		err = fmt.Errorf("unknown format %q", format)
	}
	if err != nil {
		return nil, err
	}
	return writer, nil
}

// Bool adds a cell to a Bool column.
func (w *Writer) Bool(value bool) {
	v := &w.vectors[w.next]
	v.bools = append(v.bools, value)
	w.added(v, v.Type == Bool, true)
}

// Int adds a cell to an Int32 or Int64 column.
func (w *Writer) Int(value int64) {
	v := &w.vectors[w.next]
	v.ints = append(v.ints, value)
	w.added(v, v.Type == Int64 || v.Type == Int32 && value == int64(int32(value)), true)
}

// Float adds a cell to a Float64 column. In a nullable column NaN becomes null.
func (w *Writer) Float(value float64) {
	v := &w.vectors[w.next]
	if v.Nullable && math.IsNaN(value) {
		w.Null()
		return
	}
	v.floats = append(v.floats, value)
	w.added(v, v.Type == Float64, true)
}

// Text adds a cell to a String column.
func (w *Writer) Text(value string) {
	v := &w.vectors[w.next]
	v.strings = append(v.strings, value)
	w.added(v, v.Type == String, true)
}

// Null adds a cell without a value to a nullable column.
func (w *Writer) Null() {
	v := &w.vectors[w.next]
	switch v.Type {
	case Bool:
		v.bools = append(v.bools, false)
	case Int32, Int64:
		v.ints = append(v.ints, 0)
	case Float64:
		v.floats = append(v.floats, 0)
	case String:
		v.strings = append(v.strings, "")
	}
	w.added(v, v.Nullable, false)
}

func (w *Writer) added(v *vector, suits, valid bool) {
	if !suits {
		panic("export: a cell does not suit column " + v.Name)
	}
	if v.Nullable {
		v.valid = append(v.valid, valid)
	}
	if w.next++; w.next < len(w.vectors) {
		return
	}
	w.next = 0
	if w.rows++; w.rows == groupRows {
		w.flush()
	}
}

func (w *Writer) flush() {
	if w.rows > 0 && w.sink.err == nil {
		w.sink.keep(w.encoder.write(w.vectors))
	}
	for i := range w.vectors {
		w.vectors[i].reset()
	}
	w.rows = 0
}

// SetMetadata adds what is known only at the end. It goes into the file's footer.
func (w *Writer) SetMetadata(key, value string) { w.metadata[key] = value }

// Err returns the first failure so far.
func (w *Writer) Err() error { return w.sink.err }

// Close writes the remaining rows and the footer. The table is whole only if it returns nil.
func (w *Writer) Close() error {
	if w.next != 0 {
		w.sink.keep(errors.New("the last row lacks column " + w.vectors[w.next].Name))
	}
	w.flush()
	if w.sink.err == nil {
		w.sink.keep(w.encoder.close(w.metadata))
		w.sink.keep(w.sink.buffer.Flush())
	}
	return w.sink.err
}

// sink keeps the first failure and hides it from the encoders,
// since the Parquet library panics on some failed writes and forgets others.
type sink struct {
	buffer *bufio.Writer
	offset int64
	err    error
}

func (s *sink) keep(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *sink) Write(data []byte) (int, error) {
	_, err := s.buffer.Write(data)
	s.keep(err)
	s.offset += int64(len(data))
	return len(data), nil
}

// Seek tells the offset, which is all that the Arrow library seeks for.
func (s *sink) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	return s.offset, nil
}
