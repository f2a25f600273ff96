package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/terminode-sim/terminode/internal/base/problem"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func zipped(t *testing.T, text string) string {
	t.Helper()
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	_, err := io.WriteString(w, text)
	must(t, errors.Join(err, w.Close()))
	return file.String()
}

func linesOf(r io.Reader) (lines []string, err error) {
	f, err := New("file", r)
	if err != nil {
		return nil, err
	}
	for f.Scan() {
		lines = append(lines, f.Text())
	}
	return lines, f.Err()
}

func refused(t *testing.T, err error, line int, message string) {
	t.Helper()
	if bad, ok := errors.AsType[*problem.Error](err); !ok || bad.Line != line || !strings.Contains(err.Error(), message) {
		t.Errorf("got %v, want line %d and %q", err, line, message)
	}
}

func TestTextReadsAlikeHoweverItIsSaved(t *testing.T) {
	want := []string{"id,name", "", "1,Zürich – €"}
	for _, code := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			text, err := code.NewEncoder().String(strings.Join(want, end) + end)
			must(t, err)
			for _, saved := range []string{text, zipped(t, text), zipped(t, text[:8]) + zipped(t, text[8:])} {
				if got, err := linesOf(iotest.OneByteReader(strings.NewReader(saved))); err != nil || !slices.Equal(got, want) {
					t.Errorf("%v, %q: got %q, %v", code, end, got, err)
				}
			}
		}
	}
}

func TestAStrayByteLeavesTheRestOfItsLineAlone(t *testing.T) {
	if got, err := linesOf(strings.NewReader("Zoë,caf\xe9")); err != nil || got[0] != "Zoë,café" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestALineEndMayStraddleTwoReads(t *testing.T) {
	for size := 4090; size < 4100; size++ {
		if got, err := linesOf(strings.NewReader(strings.Repeat("a", size) + "\r\nb")); err != nil || len(got) != 2 || got[1] != "b" {
			t.Errorf("after %d bytes: got %d lines, %v", size, len(got), err)
		}
	}
}

func TestAGzippedFileCutAnywhereIsRefused(t *testing.T) {
	whole := zipped(t, "1 2 3\n4 5 6\n")
	for size := 2; size < len(whole); size++ {
		if _, err := linesOf(strings.NewReader(whole[:size])); !problem.Is(err) || !strings.Contains(err.Error(), "truncated") {
			t.Errorf("cut at %d: got %v", size, err)
		}
	}
}

// endless repeats a text for ever.
type endless string

func (e endless) Read(p []byte) (n int, _ error) {
	for n < len(p) {
		n += copy(p[n:], e)
	}
	return n, nil
}

func TestWhatIsNotTextOrHasNoEndIsRefused(t *testing.T) {
	_, err := linesOf(strings.NewReader("a\nb\x00c\n"))
	refused(t, err, 2, "not text")
	_, err = linesOf(strings.NewReader("PK\x03\x04"))
	refused(t, err, 0, "workbook")
	_, err = linesOf(endless(strings.Repeat("a", 4096)))
	refused(t, err, 1, "limit of 32 MiB")
	member := zipped(t, strings.Repeat(strings.Repeat("a", 1023)+"\n", 1024))
	lines, err := linesOf(strings.NewReader(strings.Repeat(member, 9000)))
	if refused(t, err, len(lines)+1, "times its size"); len(lines) > 12<<10 {
		t.Errorf("a gzip bomb was read for %d KiB", len(lines))
	}
}

func TestPathsThatCannotBeRead(t *testing.T) {
	folder := t.TempDir()
	_, err := ReadAll(folder, 9)
	refused(t, err, 0, "folder")
	path := filepath.Join(folder, "file")
	_, err = ReadAll(path, 9)
	refused(t, err, 0, "no such file")
	must(t, os.WriteFile(path, []byte("a: 1\r\nb: 2"), 0o600))
	_, err = ReadAll(path, 9)
	refused(t, err, 0, "limit of 9 bytes")
	if text, err := ReadAll(path, 10); err != nil || string(text) != "a: 1\nb: 2\n" {
		t.Errorf("got %q, %v", text, err)
	}
}
