package textfile

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// Head returns the beginning of the text, without reading past it. Call it before any line is read.
func (f *File) Head() string {
	const enough = 64 << 10
	for !f.drained && len(f.pending) < enough {
		f.fill()
	}
	return strings.TrimPrefix(f.pending, "\ufeff")
}

// Stream is a File's text as UTF-8, for formats such as JSON in which one line may be the whole file.
type Stream struct {
	file   *File
	ready  string
	offset int64 // of the first byte of ready
	// ends holds the offsets of the line ends that were read and that LineAt has not passed.
	ends    []int64
	afterCR bool
	line    int
	located int64
}

// recordSeparator stands before each document in a sequence of JSON.
const recordSeparator = 0x1e

// Stream takes the place of Scan. Call it before any line is read.
func (f *File) Stream() *Stream {
	f.pending, f.Line = f.Head(), 1
	return &Stream{file: f, line: 1}
}

func (s *Stream) Read(p []byte) (int, error) {
	if s.offset-s.located > maxLine {
		s.file.Line = s.line
		return 0, s.file.Problem(fmt.Sprintf("one value is longer than the limit of %d MiB", maxLine>>20), "check that it is the right file, and that no quote is left open")
	}
	for f := s.file; s.ready == ""; {
		if f.pending == "" && f.drained {
			if f.failure != nil {
				return 0, f.failure
			}
			return 0, io.EOF
		}
		if !f.drained {
			f.fill()
		}
		end := len(f.pending) // the last character may be incomplete
		for back := 1; !f.drained && back <= min(utf8.UTFMax, len(f.pending)); back++ {
			if at := len(f.pending) - back; utf8.RuneStart(f.pending[at]) {
				end = at
				break
			}
		}
		s.ready, f.pending = f.toUTF8(f.pending[:end]), f.pending[end:]
	}
	n := copy(p, s.ready)
	for i, c := range p[:n] {
		if c == recordSeparator {
			p[i] = ' '
		}
		if c == '\r' || c == '\n' && !s.afterCR {
			s.ends = append(s.ends, s.offset+int64(i))
		}
		s.afterCR = c == '\r'
	}
	s.ready, s.offset = s.ready[n:], s.offset+int64(n)
	return n, nil
}

// LineAt returns the line that holds an offset into the stream. Call it after each value, with offsets that never fall.
func (s *Stream) LineAt(offset int64) int {
	for s.located = offset; len(s.ends) > 0 && s.ends[0] < offset; s.line++ {
		s.ends = s.ends[1:]
	}
	return s.line
}
