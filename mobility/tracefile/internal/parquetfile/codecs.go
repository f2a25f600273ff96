package parquetfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

var errSize = errors.New("a page does not unpack to its size")

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true))
})

// decompress unpacks a page into exactly size bytes.
func decompress(codec format.CompressionCodec, stored []byte, size int) ([]byte, error) {
	if codec == format.Uncompressed || size == 0 {
		return stored, nil
	}
	if size < 0 {
		return nil, errSize
	}
	page := make([]byte, size)
	n, err := unpack(codec, stored, page)
	if err == nil && n != size {
		err = errSize
	}
	return page, err
}

func unpack(codec format.CompressionCodec, stored, page []byte) (int, error) {
	switch codec {
	case format.Snappy:
		if n, err := s2.DecodedLen(stored); err != nil || n != len(page) {
			return n, err
		}
		unpacked, err := s2.Decode(page, stored)
		return len(unpacked), err
	case format.Gzip:
		stream, err := gzip.NewReader(bytes.NewReader(stored))
		if err != nil {
			return 0, err
		}
		return io.ReadFull(stream, page)
	case format.Brotli:
		return io.ReadFull(brotli.NewReader(bytes.NewReader(stored)), page)
	case format.Zstd:
		decoder, err := zstdDecoder()
		if err != nil {
			return 0, err
		}
		unpacked, err := decoder.DecodeAll(stored, page[:0])
		return copy(page, unpacked), err
	case format.Lz4, format.Lz4Raw:
		// Spark frames the older codec as Hadoop does, and other writers did not.
		if codec == format.Lz4 && unpackHadoopLZ4(stored, page) {
			return len(page), nil
		}
		return lz4.UncompressBlock(stored, page)
	}
	return 0, fmt.Errorf("it has the unknown codec %v", codec)
}

// unpackHadoopLZ4 reads frames of an unpacked length and then blocks, each after its own length.
func unpackHadoopLZ4(stored, page []byte) bool {
	for inFrame := 0; len(stored) >= 4; {
		length := int(binary.BigEndian.Uint32(stored))
		if stored = stored[4:]; inFrame == 0 {
			inFrame = length
			continue
		}
		if length > len(stored) || inFrame > len(page) {
			return false
		}
		n, err := lz4.UncompressBlock(stored[:length], page[:inFrame])
		if err != nil {
			return false
		}
		stored, page, inFrame = stored[length:], page[n:], inFrame-n
	}
	return len(stored) == 0 && len(page) == 0
}
