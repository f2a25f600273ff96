package chart

import (
	"image/color"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

const titleSize, labelSize, tickSize vg.Length = 10.5, 10, 9

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func textStyle(size vg.Length, colour color.Color, align text.XAlignment) text.Style {
	return text.Style{Color: colour, Font: sans(size), XAlign: align, YAlign: text.YCenter, Handler: plot.DefaultTextHandler}
}

func textWidth(s string, size vg.Length) vg.Length {
	face := font.DefaultCache.Lookup(sans(size), size)
	return face.Width(s)
}

// printable replaces what XML cannot hold, and line breaks.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r) || r == 0xfffe || r == 0xffff:
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

// fit shortens a text in the middle, since names that are long mostly differ at an end.
func fit(s string, size, space vg.Length) string {
	const longest = 200
	s = printable(s)
	runes := []rune(s)
	for keep := min(len(runes), longest) / 2; keep > 0 && textWidth(s, size) > space; keep-- {
		s = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return s
}

func wrap(s string, size, space vg.Length) []string {
	var lines []string
	for _, word := range strings.Fields(printable(s)) {
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" "+word, size) <= space {
			lines[last] += " " + word
		} else {
			lines = append(lines, fit(word, size, space))
		}
	}
	return lines
}
