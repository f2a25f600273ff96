package export

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
)

// maxGroupRows keeps a damaged count from exhausting memory.
const maxGroupRows = 1 << 26

// A decoder reads some columns of one group of rows into empty vectors.
type decoder interface {
	read(group int, columns []int, vectors []vector) (rows int, err error)
}

// Reader reads a table that a Writer wrote, a group of rows at a time.
type Reader struct {
	file     *os.File
	decoder  decoder
	groups   int
	columns  []Column
	metadata map[string]string
}

// Open opens a table, and recognises its format from the content.
func Open(path string) (*Reader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r := &Reader{file: file, metadata: map[string]string{}}
	err = r.guard(func() error {
		var magic [4]byte
		_, _ = file.ReadAt(magic[:], 0) // too short a file matches neither
		switch string(magic[:]) {
		case "PAR1":
			return r.openParquet(file)
		case "ARRO":
			return r.openArrow(file)
		}
		return errors.New("it is neither Parquet nor Arrow")
	})
	if err != nil {
		file.Close()
		return nil, err
	}
	return r, nil
}

// guard names the file in an error, and makes one of the libraries' panics on damaged data.
func (r *Reader) guard(read func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("it is damaged: %v", cause)
		}
		if err != nil {
			err = fmt.Errorf("cannot read %s: %w", r.file.Name(), err)
		}
	}()
	return read()
}

// Columns lists the table's columns. One of a type that a Writer does not have has an empty Type.
func (r *Reader) Columns() []Column { return slices.Clone(r.columns) }

// Metadata returns the table's metadata.
func (r *Reader) Metadata() map[string]string { return maps.Clone(r.metadata) }

// Scan calls visit with the named columns of each row in turn, until it returns an error.
func (r *Reader) Scan(columns []string, visit func(Row) error) error {
	indexes, vectors := make([]int, len(columns)), make([]vector, len(columns))
	for i, name := range columns {
		indexes[i] = slices.IndexFunc(r.columns, func(c Column) bool { return c.Name == name && c.Type != "" })
		if indexes[i] < 0 {
			return fmt.Errorf("%s has no readable column %q", r.file.Name(), name)
		}
		vectors[i].Column = r.columns[indexes[i]]
	}
	for group := range r.groups {
		for i := range vectors {
			vectors[i].reset()
		}
		var rows int
		if err := r.guard(func() (err error) {
			rows, err = r.decoder.read(group, indexes, vectors)
			return err
		}); err != nil {
			return err
		}
		for row := range rows {
			if err := visit(Row{vectors, row}); err != nil {
				return err
			}
		}
	}
	return nil
}

// Close closes the file.
func (r *Reader) Close() error { return r.file.Close() }
