package textfile

import (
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
	// ends holds the offsets of the line ends that were read and that Locate has not passed.
	ends    []int64
	afterCR bool
}

// Stream takes the place of Scan. Call it before any line is read.
func (f *File) Stream() *Stream {
	f.pending, f.Line = f.Head(), 1
	return &Stream{file: f}
}

func (s *Stream) Read(p []byte) (int, error) {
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
		if c == '\r' || c == '\n' && !s.afterCR {
			s.ends = append(s.ends, s.offset+int64(i))
		}
		s.afterCR = c == '\r'
	}
	s.ready, s.offset = s.ready[n:], s.offset+int64(n)
	return n, nil
}

// Locate moves the File's Line on to the line that holds an offset into the stream.
func (s *Stream) Locate(offset int64) {
	for len(s.ends) > 0 && s.ends[0] < offset {
		s.ends, s.file.Line = s.ends[1:], s.file.Line+1
	}
}
