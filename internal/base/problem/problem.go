// Package problem describes bad input: where it is, what is wrong and how to mend it.
package problem

import (
	"errors"
	"strconv"
	"strings"
)

// Error is a fault in what the user gave. The command line exits with status 2 on one.
type Error struct {
	File   string // or another source, such as "--set"
	Line   int    // 0 if there is none
	Key    string // the setting or column, if any
	What   string
	Remedy string
}

// Error reads "file:line: key: what; remedy".
func (e *Error) Error() string {
	var parts []string
	switch {
	case e.Line > 0:
		parts = append(parts, e.File+":"+strconv.Itoa(e.Line))
	case e.File != "":
		parts = append(parts, e.File)
	}
	if e.Key != "" {
		parts = append(parts, e.Key)
	}
	text := strings.Join(append(parts, e.What), ": ")
	if e.Remedy != "" {
		text += "; " + e.Remedy
	}
	return text
}

// Is reports whether err is, or wraps, bad input.
func Is(err error) bool {
	var bad *Error
	return errors.As(err, &bad)
}
