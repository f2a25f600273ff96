package parquetfile

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math/bits"

	"github.com/parquet-go/parquet-go/format"
)

// Value is one value as it is stored: a boolean, integer or float in Bits, anything else in Bytes, which last until the next.
type Value struct {
	Null  bool
	Bits  uint64
	Bytes []byte
}

// Reader gives a column's values in order.
type Reader struct {
	file   *File
	column *Column
	index  int

	groups     []format.RowGroup // not yet begun
	codec      format.CompressionCodec
	offset     int64 // of the next page
	inGroup    int64 // rows in the pages from there on
	dictionary []Value

	inPage int
	levels func() uint64 // nil if no value can be null
	values func() Value
	short  bool // a decoder ran out of bytes, or met what cannot be
}

// Reader begins to read one of the Columns, which must not be in a list.
func (f *File) Reader(index int) *Reader {
	return &Reader{file: f, column: &f.Columns[index], index: index, groups: f.metadata.RowGroups}
}

var errShort = errors.New("a column ends early")

// Next returns the value of the next of the file's Rows.
func (r *Reader) Next() (Value, error) {
	for r.inPage == 0 {
		if err := r.nextPage(); err != nil {
			return Value{}, err
		}
	}
	r.inPage--
	value := Value{Null: true}
	if r.levels == nil || r.levels() == r.column.definedLevel {
		value = r.values()
	}
	if r.short {
		return Value{}, errShort
	}
	return value, nil
}

func (r *Reader) nextPage() error {
	for ; r.inGroup == 0; r.groups = r.groups[1:] {
		if len(r.groups) == 0 {
			return errShort
		}
		chunk := &r.groups[0].Columns[r.index].MetaData
		r.codec, r.offset, r.inGroup, r.dictionary = chunk.Codec, chunk.DataPageOffset, r.groups[0].NumRows, nil
		if 0 < chunk.DictionaryPageOffset && chunk.DictionaryPageOffset < r.offset {
			r.offset = chunk.DictionaryPageOffset
		}
	}
	header, stored, err := r.readPage()
	if err != nil {
		return err
	}
	size := int(header.UncompressedPageSize)
	switch header.Type {
	case format.DictionaryPage:
		return r.readDictionary(&header.DictionaryPageHeader.V, stored, size)
	case format.DataPage:
		return r.beginV1(&header.DataPageHeader.V, stored, size)
	case format.DataPageV2:
		return r.beginV2(&header.DataPageHeaderV2.V, stored, size)
	}
	return nil
}

func (r *Reader) readPage() (header format.PageHeader, stored []byte, err error) {
	// A header does not state its length, and its statistics may be long.
	const usualHeader, longestHeader = 256, 16 << 20
	content, used := r.file.content, 0
	for window := usualHeader; ; window *= 16 {
		start := make([]byte, window)
		n, _ := content.ReadAt(start, r.offset)
		header = format.PageHeader{}
		if used, err = decodeThrift(start[:n], &header); err == nil {
			break
		} else if n < window || window >= longestHeader {
			return header, nil, err
		}
	}
	// No codec packs real data a thousand times, beyond a page of equal values.
	const slack, ratio, maxPage = 32 << 20, 1000, 1 << 30
	begin, size := r.offset+int64(used), int64(header.CompressedPageSize)
	if unpacked := int64(header.UncompressedPageSize); unpacked < 0 || unpacked > min(maxPage, slack+ratio*content.Size()) {
		return header, nil, fmt.Errorf("a page of %d bytes is past the limit", unpacked)
	}
	if r.offset = begin + size; size < 0 || size > maxPage || r.offset > content.Size() {
		return header, nil, errShort
	}
	stored = make([]byte, size)
	if n, err := content.ReadAt(stored, begin); n < len(stored) {
		return header, nil, err
	}
	if header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(stored) {
		return header, nil, errors.New("a page does not match its checksum")
	}
	return header, stored, nil
}

func (r *Reader) readDictionary(header *format.DictionaryPageHeader, stored []byte, size int) error {
	data, err := decompress(r.codec, stored, size)
	if err != nil {
		return err
	}
	next := r.plain(r.cursor(data))
	r.dictionary = nil
	for range min(int(header.NumValues), len(data)) {
		value := next()
		if r.short {
			return errShort
		}
		r.dictionary = append(r.dictionary, value)
	}
	return nil
}

// beginV1 starts on a page whose levels are compressed with its values.
func (r *Reader) beginV1(header *format.DataPageHeader, stored []byte, size int) error {
	data, err := decompress(r.codec, stored, size)
	if err != nil {
		return err
	}
	page := r.cursor(data)
	var levels []byte
	if r.column.definedLevel > 0 {
		if header.DefinitionLevelEncoding != format.RLE {
			return fmt.Errorf("its levels have the unknown encoding %v", header.DefinitionLevelEncoding)
		}
		levels = page.sized()
	}
	return r.begin(int(header.NumValues), header.Encoding, levels, page.data)
}

func (r *Reader) beginV2(header *format.DataPageHeaderV2, stored []byte, size int) (err error) {
	page := r.cursor(stored)
	page.take(int(header.RepetitionLevelsByteLength))
	levels := page.take(int(header.DefinitionLevelsByteLength))
	data := page.data
	if (!header.IsCompressed.Valid || header.IsCompressed.V) && len(data) > 0 {
		if data, err = decompress(r.codec, data, size-(len(stored)-len(data))); err != nil {
			return err
		}
	}
	return r.begin(int(header.NumValues), header.Encoding, levels, data)
}

func (r *Reader) begin(count int, encoding format.Encoding, levels, values []byte) (err error) {
	if count < 0 || int64(count) > r.inGroup {
		return errors.New("a page has more rows than its group")
	}
	r.inPage, r.inGroup = count, r.inGroup-int64(count)
	if r.column.definedLevel > 0 {
		r.levels = runs(r.cursor(levels), bits.Len64(r.column.definedLevel))
	}
	if len(values) == 0 { // all are null
		encoding = format.Plain
	}
	r.values, err = r.decoder(encoding, r.cursor(values))
	return err
}
