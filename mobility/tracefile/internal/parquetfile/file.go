// Package parquetfile reads the plain columns of a Parquet file, one value at a time.
//
// Arrow v15 lacks encodings and codecs that today's writers use. The readers of parquet-go allocate whatever a damaged count
// asks for, which ends the process, and lack Spark's LZ4. So parquet-go decodes the metadata, and pages are decoded here in place.
package parquetfile

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const (
	maxFooter = 256 << 20
	maxDepth  = 64
)

// File is an open Parquet file.
type File struct {
	Columns []Column
	Rows    int64

	content  *io.SectionReader
	metadata format.FileMetaData
}

// Column is a leaf of the schema.
type Column struct {
	*format.SchemaElement
	// Path holds the names of the records around it, and its own.
	Path []string
	// Field counts the fields at the top of the schema.
	Field int
	// InList says that a row may hold several values. Such a column cannot be read.
	InList bool

	definedLevel uint64 // of a value that is not null
}

// Open reads a file's footer.
func Open(content *io.SectionReader) (*File, error) {
	var tail [8]byte // the footer's length, and PAR1
	end := content.Size() - int64(len(tail))
	_, err := content.ReadAt(tail[:], end)
	size := int64(binary.LittleEndian.Uint32(tail[:]))
	if err != nil || string(tail[4:]) != "PAR1" || size > min(end, maxFooter) {
		return nil, errors.New("it has no footer")
	}
	footer := make([]byte, size)
	if _, err := content.ReadAt(footer, end-size); err != nil {
		return nil, err
	}
	f := &File{content: content}
	if _, err := decodeThrift(footer, &f.metadata); err != nil {
		return nil, err
	}
	if len(f.metadata.Schema) == 0 {
		return nil, errors.New("it has no schema")
	}
	if _, err := f.addChildren(Column{SchemaElement: &f.metadata.Schema[0]}, f.metadata.Schema[1:]); err != nil {
		return nil, err
	}
	for _, group := range f.metadata.RowGroups {
		if f.Rows += group.NumRows; group.NumRows < 0 || f.Rows < 0 || len(group.Columns) != len(f.Columns) {
			return nil, errors.New("a row group does not fit the schema")
		}
	}
	if f.Rows != f.metadata.NumRows {
		return nil, errors.New("its counts of rows disagree")
	}
	return f, nil
}

// addChildren takes a record's fields off the front of the schema, which lists them depth first.
func (f *File) addChildren(parent Column, schema []format.SchemaElement) (rest []format.SchemaElement, err error) {
	for i := range int(parent.NumChildren.V) {
		if len(schema) == 0 || len(parent.Path) == maxDepth {
			return nil, errors.New("its schema is incomplete")
		}
		child := parent
		child.SchemaElement, schema = &schema[0], schema[1:]
		if child.Path = append(slices.Clip(parent.Path), child.Name); len(child.Path) == 1 {
			child.Field = i
		}
		if child.RepetitionType.V != format.Required {
			child.definedLevel++
		}
		child.InList = child.InList || child.RepetitionType.V == format.Repeated
		if child.Type.Valid && child.NumChildren.V == 0 {
			f.Columns = append(f.Columns, child)
		} else if schema, err = f.addChildren(child, schema); err != nil {
			return nil, err
		}
	}
	return schema, nil
}

// Metadata returns the text that the writer stored under a key, or "".
func (f *File) Metadata(key string) string {
	for _, pair := range f.metadata.KeyValueMetadata {
		if pair.Key == key {
			return pair.Value
		}
	}
	return ""
}

// decodeThrift fills a struct from the front of data, and returns how many bytes that took.
func decodeThrift(data []byte, into any) (int, error) {
	const maxEntries = 4 << 20
	reader := &boundedThrift{compact: new(thrift.CompactProtocol).NewReaderFromBytes(data), room: min(len(data), maxEntries)}
	err := thrift.NewDecoder(reader).Decode(into)
	return reader.BytesRead(), err
}

// boundedThrift refuses the lengths and the nesting that only damage gives, before the decoder allocates for them.
type boundedThrift struct {
	compact
	room, depth int
}

// compact is embedded under this name because it has a method Reader.
type compact = thrift.Reader

var errMetadata = errors.New("its metadata claims more than it holds")

func (r *boundedThrift) ReadList() (thrift.List, error) {
	list, err := r.compact.ReadList()
	if r.room -= int(list.Size); r.room < 0 || list.Type == thrift.LIST {
		return thrift.List{}, errMetadata
	}
	if list.Type == thrift.STRUCT && list.Size > 0 {
		r.depth++
	}
	return list, err
}

func (r *boundedThrift) ReadField() (thrift.Field, error) {
	field, err := r.compact.ReadField()
	switch field.Type {
	case thrift.STRUCT:
		r.depth++
	case thrift.STOP:
		r.depth = max(r.depth-1, 0)
	}
	if r.depth > maxDepth {
		return field, errMetadata
	}
	return field, err
}

// Parquet has neither sets nor maps.
func (r *boundedThrift) ReadSet() (thrift.Set, error) { return thrift.Set{}, errMetadata }
func (r *boundedThrift) ReadMap() (thrift.Map, error) { return thrift.Map{}, errMetadata }
