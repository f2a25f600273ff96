// Package label gives scenario keys, metrics and protocols the names and units that a paper would.
//
// A name is derived from the words of the key or metric, so a new one needs nothing here.
// The tables hold only those whose own words would mislead.
package label

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/protocols"
)

// Quantity says how a key or a metric is shown.
type Quantity struct {
	// Phrase names it as in the middle of a sentence: "maximum speed".
	Phrase string
	Unit   string
	// Scale turns a stored value into Unit or, with Decibels, into the ratio whose level Unit is.
	Scale    float64
	Decibels bool
}

// Label returns the phrase as it begins a line: "Maximum speed".
func (q Quantity) Label() string { return Capitalised(q.Phrase) }

// Title returns the label with its unit: "Maximum speed (m/s)".
func (q Quantity) Title() string {
	if q.Unit == "" {
		return q.Label()
	}
	return q.Label() + " (" + q.Unit + ")"
}

// Shown converts a stored value into the quantity's unit.
func (q Quantity) Shown(stored float64) float64 {
	if q.Decibels {
		return math.Round(1e4*math.Log10(stored*q.Scale)) / 1e3
	}
	return stored * q.Scale
}

// Capitalised raises a text's first letter.
func Capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

var protocolNames = map[string]string{"terminode": "Terminode", "none": "No routing", "beacons": "Beacons only"}

// Protocol returns a built-in protocol's usual name, such as AODV, and any other name as it is.
func Protocol(name string) string {
	switch {
	case protocolNames[name] != "":
		return protocolNames[name]
	case slices.ContainsFunc(builtin.Protocols(), func(p protocols.Definition) bool { return p.Name() == name }):
		return strings.ToUpper(name)
	}
	return name
}

var spelledOut = map[string]string{
	"min": "minimum", "max": "maximum", "dist": "distance", "place": "position", "places": "positions",
	"p50": "median", "p95": "95th percentile", "nakagami": "Nakagami",
}

var acronyms = strings.Fields("ack cts gps hello mac mpr nreq psf rerr rrep rreq rts sinr snr tc tlr ttl vhr")

// words turns a name such as "vhr.max_ttl" into "VHR maximum TTL".
func words(name string) string {
	parts := strings.FieldsFunc(name, func(r rune) bool { return r == '.' || r == '_' })
	for i, word := range parts {
		if slices.Contains(acronyms, word) {
			parts[i] = strings.ToUpper(word)
		} else if long, known := spelledOut[word]; known {
			parts[i] = long
		}
	}
	return strings.Join(parts, " ")
}
