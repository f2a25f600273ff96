package label

import (
	"cmp"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/units"
)

// ProtocolKey is the key whose values are protocols.
const ProtocolKey = "routing.protocol"

var keyPhrases = map[string]string{
	"nodes":                 "number of nodes",
	"duration":              "simulated time",
	"measure.from":          "warm-up time",
	"mobility.model":        "mobility model",
	"mobility.file":         "movement file",
	"mobility.start":        "initial state",
	"mobility.pause":        "pause time",
	"traffic.flows":         "number of flows",
	"traffic.bytes":         "packet size",
	"traffic.interval":      "packet interval",
	"traffic.near":          "maximum distance to the destination",
	"traffic.far_share":     "share of long flows",
	"traffic.from":          "source group",
	"traffic.to":            "destination group",
	"radio.preset":          "radio",
	"radio.range":           "radio range",
	"radio.power":           "transmit power",
	"radio.sense_threshold": "carrier-sense threshold",
	"radio.loss.model":      "path loss model",
	"radio.loss.exponent":   "path loss exponent",
	"radio.shadowing.sigma": "shadowing standard deviation",
	"radio.fading.m":        "Nakagami m",
	"mac.model":             "MAC",
	"energy.battery":        "battery capacity",
}

// silentSections add nothing to the names of their keys.
var silentSections = []string{"mobility.", "radio.", "mac.", "routing."}

// Key describes a scenario key whose values are stored in the given unit of package units.
func Key(name, unit string) Quantity {
	q := Quantity{Phrase: keyPhrase(name), Unit: unit, Scale: 1}
	switch unit {
	case units.Bytes:
		q.Unit = "bytes"
	case units.Degrees:
		q.Unit = "degrees"
	case units.Hertz:
		q.Unit, q.Scale = "MHz", 1e-6
	case units.BitRate:
		q.Unit, q.Scale = "Mb/s", 1e-6
	case units.Ratio:
		q.Unit, q.Decibels = "dB", true
	case units.Watts:
		if strings.Contains(name, "radio.") {
			q.Unit, q.Scale, q.Decibels = "dBm", 1e3, true
		}
	}
	return q
}

func keyPhrase(name string) string {
	switch path := strings.SplitN(name, ".", 3); {
	case len(path) < 3:
	case path[0] == "groups" && path[2] == "nodes":
		return "number of nodes in " + path[1]
	case path[0] == "groups":
		return keyPhrase(path[2]) + " of " + path[1]
	case path[0] == "routing":
		return Protocol(path[1]) + " " + words(path[2])
	}
	short := name
	for _, section := range silentSections {
		short = strings.TrimPrefix(short, section)
	}
	return cmp.Or(keyPhrases[name], words(short))
}
