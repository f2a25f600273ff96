package textfile

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Script reads the literal Tcl commands of which ns-2's movement and traffic files consist.
// It evaluates nothing.
type Script struct {
	*File
	// Words is the current command. Of `$ns_ at 1.5 "a b"` it holds a and b, and At holds "1.5".
	Words []string
	// At is the time for which the command is scheduled, or "".
	At string
	// LiveComment, if set, begins the comments that are to be read as commands.
	LiveComment string
	// Blocks lets a command go on over several lines, within braces or after a backslash.
	Blocks bool

	rest, scheduled string // what remains of the line, and of the script after an `at`
	fault           error
}

// IsScript reports whether a line looks like one of Tcl.
func IsScript(line string) bool {
	first, rest, _ := strings.Cut(strings.ReplaceAll(line, "\t", " "), " ")
	switch first {
	case "set", "puts", "source", "proc", "for", "if", "array", "global":
		return strings.ContainsAny(rest, `$[({"`) || first == "set" && len(Fields(nil, rest)) == 2 || strings.HasSuffix(rest, ".tcl")
	}
	if words := Fields(nil, rest); len(words) == 3 && words[0] == "set" && strings.HasSuffix(words[1], "_") { // Mac/802_11 set dataRate_ 2Mb
		return true
	}
	return strings.HasPrefix(first, "$") || strings.HasPrefix(first, ";#")
}

// Next advances to the next command. After it returns false, see Err.
func (s *Script) Next() bool {
	for s.fault == nil {
		switch {
		case s.scheduled != "":
			s.scheduled = s.split(s.scheduled)
		case s.rest != "":
			s.At, s.rest = "", s.split(s.rest)
			if len(s.Words) >= 2 && s.Words[1] == "at" && s.fault == nil {
				if len(s.Words) != 4 || s.Words[2] == "" {
					s.fault = s.Problem(Quote(s.Text())+" lacks a time or a quoted command", `write $ns_ at TIME "COMMAND"`)
					return false
				}
				s.At, s.scheduled = s.Words[2], s.Words[3]
				continue
			}
		case s.Scan():
			s.rest = strings.TrimPrefix(s.Text(), s.LiveComment)
			if s.Blocks && (strings.IndexByte(s.rest, '{') >= 0 || strings.IndexByte(s.rest, '\\') >= 0) {
				s.joinLines()
			}
			continue
		default:
			return false
		}
		if len(s.Words) > 0 && s.fault == nil {
			return true
		}
	}
	return false
}

// joinLines adds the lines that belong to the commands of this one.
func (s *Script) joinLines() {
	var joined strings.Builder
	for line, depth := s.rest, 0; ; line = s.Text() {
		for i := 0; i < len(line); i++ {
			switch line[i] {
			case '\\':
				i++
			case '{':
				depth++
			case '}':
				depth = max(depth-1, 0)
			case '#':
				if depth == 0 && (i == 0 || line[i-1] <= ' ' || line[i-1] == ';') {
					line = line[:i]
				}
			}
		}
		line, continued := strings.CutSuffix(strings.TrimRight(line, " \t"), `\`)
		joined.WriteString(line)
		if depth == 0 && !continued || joined.Len() > maxLine || !s.Scan() {
			s.rest = joined.String()
			return
		}
		if continued {
			joined.WriteByte(' ')
		} else {
			joined.WriteByte('\n')
		}
	}
}

// Err returns the fault that ended Next, if any.
func (s *Script) Err() error {
	if s.fault != nil {
		return s.fault
	}
	return s.File.Err()
}

// split puts the first command of text in Words, and returns the others.
func (s *Script) split(text string) string {
	s.Words = s.Words[:0]
	for {
		text = strings.TrimLeftFunc(text, unicode.IsSpace)
		if text == "" || text[0] == '#' {
			return ""
		}
		if len(s.Words) == maxFields {
			s.fault = s.Problem(fmt.Sprintf("the command has more than the limit of %d words", maxFields), "put each command on a line of its own")
			return ""
		}
		first, size := utf8.DecodeRuneInString(text)
		switch first {
		case ';':
			return text[1:]
		case '"', '“', '”', '{', '[': // word processors curl the quotes
			end, after := closing(text[size:], first)
			if end < 0 {
				s.fault = s.Problem(Quote(s.Text())+" leaves a quote or bracket open",
					"close it, and check that the file is not truncated; loops are not read")
				return ""
			}
			word := text[size : size+end]
			if first == '[' {
				word = text[:size+after]
			}
			s.Words, text = append(s.Words, word), text[size+after:]
		default:
			end := 0
			for end < len(text) && text[end] > ' ' && text[end] != ';' && !strings.HasPrefix(text[end:], "\u00a0") {
				end++
			}
			end = max(end, size)
			s.Words, text = append(s.Words, text[:end]), text[end:]
		}
	}
}

// closing returns where the mark that closes opener begins and ends, or -1.
func closing(text string, opener rune) (begin, end int) {
	depth, escaped := 0, false
	for i, c := range text {
		closes := c == '"' || c == '”' || c == '“'
		if opener == '{' || opener == '[' {
			closes = c == opener+2
		}
		switch {
		case escaped || c == '\\':
			escaped = !escaped
		case closes && depth == 0:
			return i, i + utf8.RuneLen(c)
		case closes:
			depth--
		case c == opener:
			depth++
		}
	}
	return -1, -1
}

// NodeVariable splits a node's Tcl variable, such as $node_(7), $n(7) or $n7, into its name and number.
func NodeVariable(word string) (name, number string, ok bool) {
	name, indexed := strings.CutSuffix(word, ")")
	digits := len(name)
	for digits > 0 && isDigit(name[digits-1]) {
		digits--
	}
	name, number = name[:digits], name[digits:]
	if indexed {
		if name, ok = strings.CutSuffix(name, "("); !ok {
			return "", "", false
		}
	}
	return name, number, number != "" && len(name) > 1 && name[0] == '$'
}
