package textfile

import (
	"cmp"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Encoding is a way to store text as bytes. Nil leaves it to the file.
type Encoding = encoding.Encoding

// windowsNames are the names that Windows and Python give to encodings which the web calls otherwise.
var windowsNames = map[string]string{
	"cp936": "gbk", "cp932": "shift_jis", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874",
	"latin-1": "latin1", "latin-2": "latin2", "mac-roman": "macintosh",
}

// EncodingNamed returns an encoding such as gbk or windows-1251, or nil if there is none of that name.
func EncodingNamed(name string) Encoding {
	name = strings.ReplaceAll(strings.ToLower(strings.TrimSpace(name)), "_", "-")
	switch name {
	case "cp437":
		return charmap.CodePage437
	case "cp850":
		return charmap.CodePage850
	case "cp852":
		return charmap.CodePage852
	}
	found, err := htmlindex.Get(cmp.Or(windowsNames[name], name))
	if err != nil || found == encoding.Replacement {
		return nil
	}
	return found
}

// decoding is what is known of a file's encoding.
type decoding struct {
	// Encoding, if set before the first read, overrules all but a byte-order mark.
	Encoding Encoding
	// Fallback reads the lines that are not UTF-8, if the file's encoding is unknown. Without it they are guessed at.
	Fallback Encoding
	// Guessed says that some bytes were not UTF-8, and were taken for Windows-1252.
	Guessed bool
}

// declaration matches XML's way to state an encoding, and the comment that editors and Python use.
var declaration = regexp.MustCompile(`^(?:\s*<\?xml\s[^>]*encoding\s*=\s*["']|(?:#.*\n)?#.*(?:coding|charset)\s*[:=]\s*)([\w-]+)`)

// ownEncoding returns the encoding that the content shows or is said to have, or nil for UTF-8.
func (f *File) ownEncoding() Encoding {
	start, _ := f.content.Peek(512)
	ascii := func(first int) bool { // two UTF-16 characters without a byte-order mark
		return len(start) >= 4 && start[first] != 0 && start[first+2] != 0 && start[1-first] == 0 && start[3-first] == 0
	}
	switch {
	case f.HasPrefix("\xff\xfe\x00\x00"), f.HasPrefix("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case f.HasPrefix("\xff\xfe"), ascii(0):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case f.HasPrefix("\xfe\xff"), ascii(1):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case f.HasPrefix("\xef\xbb\xbf"):
		return nil
	case f.Encoding != nil:
		return f.Encoding
	}
	// A declaration that can be read as ASCII cannot be true of UTF-16.
	if found := declaration.FindSubmatch(start); found != nil {
		if name := strings.ToLower(string(found[1])); !strings.HasPrefix(name, "u") && name != "ascii" {
			f.Encoding = EncodingNamed(name)
		}
	}
	return f.Encoding
}

// toUTF8 mends text that is not UTF-8. A guess keeps what is valid, so that one stray byte does not garble a whole line.
func (d *decoding) toUTF8(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	if d.Fallback != nil {
		if decoded, err := d.Fallback.NewDecoder().String(text); err == nil {
			return decoded
		}
	}
	d.Guessed = true
	var mended strings.Builder
	for i, r := range text {
		if r == utf8.RuneError {
			r = charmap.Windows1252.DecodeByte(text[i])
		}
		mended.WriteRune(r)
	}
	return mended.String()
}
