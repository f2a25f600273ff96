// Package textfile reads text as people and their programs save it: plain or gzipped,
// in any common encoding, with any line ending, and as tables with any
// common separator. Every fault it reports is a *problem.Error.
package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/terminode-sim/terminode/internal/base/problem"
)

// Limits on any file.
const (
	maxBytes = 8 << 30 // after decompression
	maxLine  = 32 << 20
	// maxFields bounds the cells of a row and the words of a command. A spreadsheet has 16,384 columns.
	maxFields = 20_000
	// Traces shrink some 5 to 30 times. Judging by the ratio stops a gzip bomb in its first second.
	maxRatio   = 200
	ratioSlack = 4 << 20
)

// File is an open file. Read it by lines, as a Stream or through Bytes.
type File struct {
	Path string
	// Line is the number of the line that Scan found last.
	Line int

	disk    *os.File
	content *bufio.Reader // decompressed, not yet decoded
	gzipped bool
	decoding
	lines
}

// Open opens a file, which may be gzipped.
func Open(path string) (*File, error) {
	disk, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	if info, err := disk.Stat(); err == nil && (info.IsDir() || info.Size() > maxBytes) {
		disk.Close()
		if info.IsDir() {
			return nil, &problem.Error{File: path, What: "this is a folder", Remedy: "name a file"}
		}
		return nil, tooLarge(path, maxBytes)
	}
	f, err := New(path, disk)
	if err != nil {
		disk.Close()
		return nil, err
	}
	f.disk = disk
	return f, nil
}

// New reads a stream as Open reads a file.
func New(path string, r io.Reader) (*File, error) {
	stored := &meter{path: path, reader: r}
	f := &File{Path: path, content: bufio.NewReader(stored)}
	if f.HasPrefix("\x1f\x8b") {
		unzipped, err := gzip.NewReader(f.content)
		if err != nil {
			return nil, unreadable(path, err)
		}
		f.content, f.gzipped = bufio.NewReader(&meter{path: path, reader: unzipped, stored: stored}), true
	}
	if err := f.refuseForeign(); err != nil {
		return nil, err
	}
	return f, nil
}

// Close closes the file.
func (f *File) Close() {
	if f.disk != nil {
		f.disk.Close()
	}
}

// HasPrefix reports whether the content, of which nothing has been read, begins with these bytes.
func (f *File) HasPrefix(prefix string) bool {
	start, _ := f.content.Peek(len(prefix))
	return string(start) == prefix
}

// Bytes gives random access to binary content. What is gzipped or piped is held in memory, up to limit bytes.
func (f *File) Bytes(limit int64) (*io.SectionReader, error) {
	if f.disk != nil && !f.gzipped {
		if info, err := f.disk.Stat(); err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(f.disk, 0, info.Size()), nil
		}
	}
	data, err := io.ReadAll(io.LimitReader(f.content, limit+1))
	if err == nil && int64(len(data)) > limit {
		err = tooLarge(f.Path, limit)
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), err
}

// Problem returns an error about the current line.
func (f *File) Problem(what, remedy string) *problem.Error {
	return &problem.Error{File: f.Path, Line: f.Line, What: what, Remedy: remedy}
}

// ReadAll returns a file's text as UTF-8 with "\n" line ends. It refuses more than limit bytes.
func ReadAll(path string, limit int64) ([]byte, error) {
	f, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	var text []byte
	for f.Scan() {
		if text = append(append(text, f.Text()...), '\n'); int64(len(text)) > limit {
			return nil, tooLarge(path, limit)
		}
	}
	return text, f.Err()
}

// meter enforces the limits on size. Its first error sticks, so that a look ahead cannot swallow it.
type meter struct {
	path   string
	reader io.Reader
	count  int64
	stored *meter // of the compressed bytes, if these are decompressed
	err    error
}

func (m *meter) Read(p []byte) (n int, _ error) {
	if m.err != nil {
		return 0, m.err
	}
	n, m.err = m.reader.Read(p)
	m.count += int64(n)
	switch {
	case m.count > maxBytes:
		m.err = tooLarge(m.path, maxBytes)
	case m.stored != nil && m.count > ratioSlack+maxRatio*m.stored.count:
		m.err = &problem.Error{
			File:   m.path,
			What:   fmt.Sprintf("it unpacks to over %d times its size, past the limit for gzipped files", maxRatio),
			Remedy: "if it is what you meant, unpack it first",
		}
	case m.err != nil && m.err != io.EOF: //nolint:errorlint // a reader returns a plain io.EOF at its true end
		m.err = unreadable(m.path, m.err)
	}
	return n, m.err
}

func tooLarge(path string, limit int64) error {
	size := fmt.Sprintf("%d bytes", limit)
	if limit%(1<<20) == 0 {
		size = fmt.Sprintf("%d MiB", limit>>20)
	}
	return &problem.Error{File: path, What: "it is larger than the limit of " + size, Remedy: "check that it is the right file, or cut it down"}
}

func unreadable(path string, err error) error {
	var system *fs.PathError
	switch {
	case problem.Is(err):
		return err
	case errors.Is(err, fs.ErrNotExist):
		return &problem.Error{File: path, What: "there is no such file", Remedy: "check the path"}
	case errors.As(err, &system):
		return &problem.Error{File: path, What: "it cannot be read: " + system.Err.Error()}
	case errors.Is(err, io.ErrUnexpectedEOF):
		return &problem.Error{File: path, What: "the gzipped file is truncated", Remedy: "copy or make it again"}
	}
	return &problem.Error{File: path, What: "the file is damaged (" + err.Error() + ")", Remedy: "copy or make it again"}
}
