package textfile

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
)

// lines is the state of reading a File by lines.
type lines struct {
	source  io.Reader
	buffer  []byte
	pending string // read, and not yet cut into lines
	drained bool
	failure error // of the source; it counts once the lines before it are used up
	cut     int   // lines cut so far
	unended int   // the number of a last line that has no line end
	ahead   []string
	text    string
	err     error
}

// Scan advances to the next line. After it returns false, see Err.
func (f *File) Scan() bool {
	if len(f.ahead) == 0 {
		var ok bool
		if f.text, ok = f.cutLine(); !ok {
			f.err = f.failure
			return false
		}
	} else {
		f.text, f.ahead = f.ahead[0], f.ahead[1:]
	}
	f.Line++
	return true
}

// Text returns the current line as UTF-8, without its end. It is part of a larger
// string: clone what you keep.
func (f *File) Text() string { return f.text }

// Unended reports whether the current line is the last and has no line end, as after a truncation.
func (f *File) Unended() bool { return f.Line == f.unended }

// Err returns the fault that ended Scan, if any.
func (f *File) Err() error { return f.err }

// Ahead returns some of the lines that Scan will give next: a thousand, unless they are long.
func (f *File) Ahead() []string {
	const enoughLines, enoughBytes = 1000, 1 << 20
	size := 0
	for _, line := range f.ahead {
		size += len(line)
	}
	for len(f.ahead) < 2 || len(f.ahead) < enoughLines && size < enoughBytes {
		line, ok := f.cutLine()
		if !ok {
			break
		}
		f.ahead, size = append(f.ahead, line), size+len(line)
	}
	return f.ahead
}

// SkipComments passes over the blank lines and # comments that come next, and returns the
// line after them, or "" at the end. A few comments stay ahead, since they may be a header.
func (f *File) SkipComments() string {
	for {
		ahead := f.Ahead()
		for _, line := range ahead {
			if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
				return line
			}
		}
		for range max(1, len(ahead)/2) {
			if !f.Scan() {
				return ""
			}
		}
	}
}

func (f *File) cutLine() (string, bool) {
	end := lineEnd(f.pending)
	// A last "\r" may be half of a "\r\n".
	for !f.drained && (end < 0 || f.pending[end:] == "\r") && len(f.pending) <= maxLine+1 {
		f.fill()
		end = lineEnd(f.pending)
	}
	line, rest := f.pending, ""
	if end >= 0 {
		line, rest = f.pending[:end], f.pending[end+1:]
		if f.pending[end] == '\r' {
			rest = strings.TrimPrefix(rest, "\n")
		}
	}
	switch {
	case strings.IndexByte(line, 0) >= 0:
		return f.fail("this is not text: it holds a zero byte", "check that it is the right file, and whole")
	case len(line) > maxLine:
		return f.fail(fmt.Sprintf("the line is longer than the limit of %d MiB", maxLine>>20), "check that it is the right file")
	case end < 0 && (line == "" || line == "\x1a" || f.failure != nil): // DOS ends a file with Ctrl-Z
		var bad *problem.Error
		if errors.As(f.failure, &bad) && bad.Line == 0 {
			bad.Line = f.cut + 1
		}
		return "", false
	case end < 0:
		f.unended = f.cut + 1
	}
	f.pending = rest
	f.cut++
	return strings.TrimPrefix(f.toUTF8(line), "\ufeff"), true // on any line: files get joined end to end
}

func (f *File) fail(what, remedy string) (string, bool) {
	f.pending, f.drained = "", true
	f.failure = &problem.Error{File: f.Path, Line: f.cut + 1, What: what, Remedy: remedy}
	return "", false
}

func lineEnd(text string) int {
	for i := range len(text) {
		if c := text[i]; c <= '\r' && (c == '\n' || c == '\r') {
			return i
		}
	}
	return -1
}

// fill reads at least as much again as is pending, so that a long line takes linear time.
func (f *File) fill() {
	const first, usual = 4 << 10, 256 << 10
	if f.source == nil {
		f.source = f.content
		if encoding := f.ownEncoding(); encoding != nil {
			f.source = encoding.NewDecoder().Reader(f.content)
		}
	}
	size := max(first, min(2*len(f.buffer), usual), min(len(f.pending), maxLine+2-len(f.pending)))
	if size != len(f.buffer) {
		f.buffer = make([]byte, size)
	}
	n, err := io.ReadFull(f.source, f.buffer)
	f.pending += string(f.buffer[:n])
	f.drained = err != nil
	if problem.Is(err) {
		f.failure = err
	}
}

// Words gives the words of a line, up to any # comment.
func Words(line string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for word := range strings.FieldsSeq(line) {
			if word[0] == '#' || !yield(word) {
				return
			}
		}
	}
}

// Fields appends the Words of a line that should have few. It stops at maxFields, far more than any such format allows.
func Fields(words []string, line string) []string {
	for word := range Words(line) {
		if words = append(words, word); len(words) == maxFields {
			break
		}
	}
	return words
}

// Quote returns a user's text quoted for a message, and shortened if it is long.
func Quote(text string) string {
	const longest = 80
	if len(text) > longest {
		return fmt.Sprintf("%q…", strings.ToValidUTF8(text[:longest], ""))
	}
	return fmt.Sprintf("%q", text)
}
