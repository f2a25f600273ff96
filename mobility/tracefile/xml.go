package tracefile

import (
	"html"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// tagScanner finds the tags of an XML file. It stands in for encoding/xml, which
// reads SUMO's output several times slower.
type tagScanner struct {
	*textfile.File
	// comment is shown each line of each comment.
	comment func(text string)

	// Of the current tag. The name of a closing one begins with a slash.
	name, attributes string
	empty            bool // it closes itself

	rest  string // of the line
	fault error
}

const truncatedRemedy = "the file is truncated: copy it again, or let SUMO finish"

func (s *tagScanner) next() bool {
	for s.fault == nil {
		s.rest = strings.TrimSpace(s.rest)
		switch {
		case s.rest == "":
			if !s.Scan() {
				return false
			}
			s.rest = s.Text()
		case strings.HasPrefix(s.rest, "<!--"):
			s.skipComment()
		case s.rest[0] != '<':
			s.fault = s.Problem(textfile.Quote(s.rest)+" stands outside any tag", "check that the file is whole, as SUMO wrote it")
		case s.cutTag():
			return true
		}
	}
	return false
}

func (s *tagScanner) err() error {
	if err := s.Err(); err != nil {
		return err
	}
	return s.fault
}

func (s *tagScanner) skipComment() {
	for {
		text, after, closed := strings.Cut(s.rest, "-->")
		if s.comment(text); closed {
			s.rest = after
			return
		}
		if !s.Scan() {
			s.fault = s.Problem("the file ends inside a comment", truncatedRemedy)
			return
		}
		s.rest = s.Text()
	}
}

// cutTag takes a tag off the front of the line, and reports whether it is an element's.
func (s *tagScanner) cutTag() bool {
	const maxTagLines = 100
	end := tagEnd(s.rest)
	for lines := 1; end < 0; lines++ {
		if lines == maxTagLines || len(s.rest) > 1<<20 || !s.Scan() {
			s.fault = s.Problem("the tag "+textfile.Quote(s.rest)+" is never closed", truncatedRemedy)
			return false
		}
		s.rest += " " + s.Text()
		end = tagEnd(s.rest)
	}
	tag := s.rest[1:end]
	s.rest = s.rest[end+1:]
	tag, s.empty = strings.CutSuffix(tag, "/")
	space := 0
	for space < len(tag) && tag[space] > ' ' {
		space++
	}
	s.name, s.attributes = tag[:space], tag[space:]
	return !strings.HasPrefix(tag, "?") && !strings.HasPrefix(tag, "!")
}

// tagEnd finds the first > outside quotes, or returns -1.
func tagEnd(text string) int {
	var quote byte
	for i := range len(text) {
		switch c := text[i]; {
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			return i
		}
	}
	return -1
}

// attribute returns the value of an attribute that the current tag must have.
func (s *tagScanner) attribute(name string) (string, error) {
	value, ok := s.find(name)
	if !ok {
		return "", s.Problem("the tag <"+s.name+"> has no attribute "+name, "have SUMO write it, through --fcd-output.attributes")
	}
	return value, nil
}

func (s *tagScanner) find(name string) (value string, ok bool) {
	if !strings.Contains(s.attributes, name) {
		return "", false
	}
	for rest := s.attributes; ; {
		key, value, found := strings.Cut(rest, "=")
		if value = strings.TrimSpace(value); !found || value == "" || value[0] != '"' && value[0] != '\'' {
			return "", false
		}
		value, rest, _ = strings.Cut(value[1:], value[:1])
		if strings.TrimSpace(key) == name {
			return html.UnescapeString(strings.TrimSpace(value)), true
		}
	}
}
