package parquetfile

import (
	"encoding/binary"
	"fmt"

	"github.com/parquet-go/parquet-go/format"
)

// cursor consumes bytes. Past their end it gives nothing, and marks its Reader.
type cursor struct {
	data  []byte
	short *bool
}

func (r *Reader) cursor(data []byte) *cursor { return &cursor{data, &r.short} }

func (c *cursor) take(n int) (taken []byte) {
	if n < 0 || n > len(c.data) {
		c.data, *c.short = nil, true
		return nil
	}
	taken, c.data = c.data[:n], c.data[n:]
	return taken
}

// sized takes a length of four bytes, and that many more.
func (c *cursor) sized() []byte { return c.take(int(littleEndian(c.take(4)))) }

func (c *cursor) uvarint() uint64 {
	value, n := binary.Uvarint(c.data)
	if c.take(n); n == 0 {
		*c.short = true
	}
	return value
}

func (c *cursor) zigzag() uint64 {
	value := c.uvarint()
	return value>>1 ^ -(value & 1)
}

// packed returns one of the values of width bits that stand next, without taking it.
func (c *cursor) packed(index, width int) uint64 {
	first, end := index*width, ((index+1)*width+7)/8
	if end > len(c.data) || width > 64 {
		*c.short = true
		return 0
	}
	bytes, shift := c.data[first/8:end], first%8
	value := littleEndian(bytes[:min(len(bytes), 8)]) >> shift
	if len(bytes) > 8 {
		value |= uint64(bytes[8]) << (64 - shift)
	}
	return value & (1<<width - 1)
}

func littleEndian(bytes []byte) (value uint64) {
	for i, b := range bytes {
		value |= uint64(b) << (8 * i)
	}
	return value
}

// decoder returns what gives a page's values, other than nulls.
func (r *Reader) decoder(encoding format.Encoding, c *cursor) (func() Value, error) {
	inBits := func(next func() uint64) func() Value { return func() Value { return Value{Bits: next()} } }
	switch encoding {
	case format.Plain:
		return r.plain(c), nil
	case format.PlainDictionary, format.RLEDictionary: //nolint:staticcheck // old files still use it
		return r.lookedUp(runs(c, int(littleEndian(c.take(1))))), nil
	case format.RLE:
		return inBits(runs(r.cursor(c.sized()), 1)), nil
	case format.DeltaBinaryPacked:
		return inBits(newDeltas(c).next), nil
	case format.DeltaLengthByteArray:
		lengths := r.leadingDeltas(c)
		return func() Value { return Value{Bytes: c.take(lengths())} }, nil
	case format.DeltaByteArray:
		return r.prefixed(c), nil
	case format.ByteStreamSplit:
		return r.split(c), nil
	}
	return nil, fmt.Errorf("it has the unknown encoding %v", encoding)
}

// width returns the bytes that a value takes, if that is fixed, and whether it is a number.
func (c *Column) width() (bytes int, isNumber bool) {
	switch c.Type.V {
	case format.Int32, format.Float:
		return 4, true
	case format.Int64, format.Double:
		return 8, true
	case format.Int96:
		return 12, false
	}
	return max(int(c.TypeLength.V), 1), false
}

func valueOf(bytes []byte, isNumber bool) Value {
	if isNumber {
		return Value{Bits: littleEndian(bytes)}
	}
	return Value{Bytes: bytes}
}

func (r *Reader) plain(c *cursor) func() Value {
	switch r.column.Type.V {
	case format.Boolean:
		index := -1
		return func() Value { index++; return Value{Bits: c.packed(index, 1)} }
	case format.ByteArray:
		return func() Value { return Value{Bytes: c.sized()} }
	}
	width, isNumber := r.column.width()
	return func() Value { return valueOf(c.take(width), isNumber) }
}

func (r *Reader) lookedUp(indices func() uint64) func() Value {
	return func() Value {
		if index := indices(); index < uint64(len(r.dictionary)) {
			return r.dictionary[index]
		}
		r.short = true
		return Value{}
	}
}

// split reads values whose first bytes stand together, then their second bytes, and so on.
func (r *Reader) split(c *cursor) func() Value {
	width, isNumber := r.column.width()
	count, index := len(c.data)/width, 0
	var bytes []byte
	return func() Value {
		if index == count || len(c.data)%width != 0 {
			r.short = true
			return Value{}
		}
		bytes = bytes[:0]
		for at := index; at < len(c.data); at += count {
			bytes = append(bytes, c.data[at])
		}
		index++
		return valueOf(bytes, isNumber)
	}
}

// prefixed reads strings that each share a prefix with the one before.
func (r *Reader) prefixed(c *cursor) func() Value {
	prefixes := r.leadingDeltas(c)
	suffixes := r.leadingDeltas(c)
	var last []byte
	return func() Value {
		last = append(r.cursor(last).take(prefixes()), c.take(suffixes())...)
		return Value{Bytes: last}
	}
}

// runs reads the hybrid of repeated and bit-packed runs.
func runs(c *cursor, width int) func() uint64 {
	var count, index, groups int // groups of 8 values in a bit-packed run
	var repeated uint64
	return func() uint64 {
		for index == count && !*c.short {
			c.take(groups * width)
			header := uint32(c.uvarint())
			if count, index, groups = int(header>>1), 0, 0; header&1 == 1 {
				count, groups = 8*count, count
			} else {
				repeated = littleEndian(c.take((width + 7) / 8))
			}
		}
		if index++; groups > 0 {
			return c.packed(index-1, width)
		}
		return repeated
	}
}

// deltas reads integers as blocks of bit-packed differences.
type deltas struct {
	*cursor
	left                       uint64
	miniblocks, perMiniblock   int
	begun                      bool
	value, minimum             uint64
	widths                     []byte // of the block's further miniblocks
	width, index, miniblockEnd int
}

func newDeltas(c *cursor) *deltas {
	const largestBlock = 1 << 20
	block, miniblocks := c.uvarint(), c.uvarint()
	d := &deltas{cursor: c, left: c.uvarint(), value: c.zigzag()}
	if block > largestBlock || miniblocks == 0 || miniblocks > block {
		*c.short = true
		return d
	}
	d.miniblocks, d.perMiniblock = int(miniblocks), int(block/miniblocks)
	d.index = d.perMiniblock
	return d
}

func (d *deltas) next() uint64 {
	if *d.short = *d.short || d.left == 0; *d.short {
		return 0
	}
	if d.left--; !d.begun {
		d.begun = true
		return d.value
	}
	if d.index == d.perMiniblock {
		if d.take(d.miniblockEnd); len(d.widths) == 0 {
			if d.minimum, d.widths = d.zigzag(), d.take(d.miniblocks); *d.short {
				return 0
			}
		}
		d.width, d.widths, d.index = int(d.widths[0]), d.widths[1:], 0
		d.miniblockEnd = d.perMiniblock * d.width / 8
	}
	d.value += d.minimum + d.packed(d.index, d.width)
	d.index++
	return d.value
}

// leadingDeltas moves c past the lengths that stand before a page's strings, and returns what gives them.
func (r *Reader) leadingDeltas(c *cursor) func() int {
	lengths, passed := newDeltas(r.cursor(c.data)), newDeltas(c)
	for r.short = r.short || passed.left > uint64(r.inPage); passed.left > 0 && !r.short; {
		passed.next()
	}
	c.take(passed.miniblockEnd)
	return func() int { return int(int32(lengths.next())) }
}
