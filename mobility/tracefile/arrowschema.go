package tracefile

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"io"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	flatbuffers "github.com/google/flatbuffers/go"
)

// The Arrow library trusts the lengths in a stored schema, so one damaged byte can make it ask
// for all memory, and it fails on any type newer than itself. This file looks at schemas first.
// Like the library, it panics on an offset that leads nowhere.

// The places of fields in the tables of Arrow's Message.fbs, File.fbs and Schema.fbs.
const (
	messageSchema                                      = 2
	footerSchema                                       = 1
	schemaFields, schemaMetadata                       = 1, 2
	fieldKind, fieldType, fieldChildren, fieldMetadata = 2, 3, 5, 6
	durationUnit                                       = 0

	durationKind = 18
)

type flatTable struct{ flatbuffers.Table }

func rootTable(data []byte) flatTable {
	return flatTable{flatbuffers.Table{Bytes: data, Pos: flatbuffers.GetUOffsetT(data)}}
}

func slot(field int) flatbuffers.VOffsetT { return flatbuffers.VOffsetT(4 + 2*field) }

func (t flatTable) at(position flatbuffers.UOffsetT) flatTable {
	t.Pos = t.Indirect(position)
	return t
}

func (t flatTable) child(field int) flatTable {
	return t.at(t.Pos + flatbuffers.UOffsetT(t.Offset(slot(field))))
}

func (t flatTable) count(field int) int {
	if offset := t.Offset(slot(field)); offset != 0 {
		return t.VectorLen(flatbuffers.UOffsetT(offset))
	}
	return 0
}

func (t flatTable) element(field, index int) flatTable {
	return t.at(t.Vector(flatbuffers.UOffsetT(t.Offset(slot(field)))) + flatbuffers.UOffsetT(4*index))
}

// durationOf tells whether a column of a Parquet file is a duration, which Parquet stores as a bare
// integer: only the schema that pandas and polars store beside it has the unit.
func durationOf(storedSchema string, column int) (unit arrow.TimeUnit, ok bool) {
	const prefix = 8 // a marker and a length
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(storedSchema, "="))
	if err != nil || len(data) < prefix {
		return 0, false
	}
	schema := rootTable(data[prefix:]).child(messageSchema)
	if column >= schema.count(schemaFields) {
		return 0, false
	}
	field := schema.element(schemaFields, column)
	if field.GetByteSlot(slot(fieldKind), 0) != durationKind {
		return 0, false
	}
	duration := field.child(fieldType)
	return arrow.TimeUnit(duration.GetInt16Slot(slot(durationUnit), int16(arrow.Millisecond))), true
}

// checkArrowFooter makes sure that the schema of an Arrow file holds no more entries than it has room for.
func checkArrowFooter(content *io.SectionReader) error {
	var tail [10]byte // the footer's length, and ARROW1
	end := content.Size() - int64(len(tail))
	_, err := content.ReadAt(tail[:], end)
	size := int64(binary.LittleEndian.Uint32(tail[:]))
	if err != nil || string(tail[4:]) != "ARROW1" || size > min(end, maxBuffer) {
		return errors.New("it has no footer")
	}
	footer := make([]byte, size)
	if _, err := content.ReadAt(footer, end-size); err != nil {
		return err
	}
	const deepest = 64
	room := len(footer) / 4
	var fits func(t flatTable, fields, metadata, depth int) bool
	fits = func(t flatTable, fields, metadata, depth int) bool {
		room -= t.count(fields) + t.count(metadata)
		for i := range t.count(fields) {
			if room < 0 || depth == deepest || !fits(t.element(fields, i), fieldChildren, fieldMetadata, depth+1) {
				return false
			}
		}
		return room >= 0
	}
	if !fits(rootTable(footer).child(footerSchema), schemaFields, schemaMetadata, 0) {
		return errors.New("its schema is larger than its footer")
	}
	return nil
}
