package tracefile

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// maxBuffer bounds what a Parquet or Arrow file may make us hold in one piece.
const maxBuffer = 1 << 30

// columnar is an open Parquet or Arrow file.
type columnar struct {
	paths []string // of the columns, such as position.x
	rows  int64    // if known
	// geometry is the column that the file says holds its points, if any, and crs is their reference system.
	geometry, crs string
	next          func() (more bool, err error)
	// column returns what reads a column's cell, once a row, or nil if the column holds lists.
	column func(index int) func() (cell, error)
}

// readColumnar reads a table in which a "line" is a row, counted from 1.
func readColumnar(s *samples, kind string, open func(*io.SectionReader) (*columnar, error)) (err error) {
	defer func() {
		// The libraries panic on damaged data.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		if bad, ok := errors.AsType[*problem.Error](err); ok && bad.File == "" {
			bad.File = s.Path
		} else if err != nil && !ok {
			err = s.Problem("this "+kind+" file is truncated or damaged, or of too new a kind: "+textfile.Quote(err.Error()), "copy it again, or save it as CSV")
		}
	}()
	content, err := s.Bytes(maxBuffer)
	if err != nil {
		return err
	}
	table, err := open(content)
	if err != nil {
		return err
	}
	if table.rows > int64(maxRecords-s.records) {
		return s.tooManyRecords()
	}
	r, err := table.bind(s)
	if err != nil {
		return err
	}
	return table.readRows(r)
}

func (t *columnar) bind(s *samples) (*tableReader, error) {
	header, columns := columnNames(t.paths), s.tableColumns()
	if t.geometry != "" {
		columns[pointColumn].Names = []string{strings.Join(textfile.NameWords(t.geometry), "")}
	}
	bindings, bad := textfile.Bind(header, columns)
	if bad != nil {
		return nil, bad
	}
	r, err := newTableReader(s, header, bindings)
	if err != nil {
		return nil, err
	}
	x := bindings[xColumn].Index
	if t.geometry != "" && (x < 0 || strings.HasPrefix(t.paths[x], t.geometry+".")) {
		s.takeCRS(t.crs)
	}
	return r, nil
}

func (t *columnar) readRows(r *tableReader) (err error) {
	row := &typedRow{input: r.input, bindings: r.bindings}
	var readers [columnCount]func() (cell, error)
	for i, b := range r.bindings {
		if b.Index < 0 {
			continue
		}
		if readers[i] = t.column(b.Index); readers[i] == nil {
			return row.CellProblem(i, "the column holds lists or records", "give each row one plain value")
		}
	}
	for {
		if more, err := t.next(); !more {
			return err
		}
		r.Line++
		for i, read := range readers {
			if read == nil {
				continue
			}
			if row.cells[i], err = read(); err != nil {
				return err
			}
		}
		if err := r.put(row); err != nil {
			return err
		}
	}
}
