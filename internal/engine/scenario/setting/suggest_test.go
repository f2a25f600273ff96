package setting

import (
	"strings"
	"testing"
)

func TestOnlyALikelySlipGetsAGuess(t *testing.T) {
	for names, guesses := range map[string]map[string]string{
		"terminode gpsr lgf aodv dsdv dsr lar1 lpar lpar-s none": {
			"gspr": "gpsr", "aodb": "aodv", "terminodes": "terminode", "lpar_s": "lpar-s", "drs": "dsr", "term": "terminode",
			"olsr": "", "tora": "", "dymo": "", "zrp": "", "fsr": "", "lar2": "", "batman": "", "x": "", "": "",
		},
		"ns2 802.11a 802.11b 802.11p": {"802.11n": "", "ns3": "", "ns-2": "ns2", "80211.p": ""},
		"lgf-50 lgf-100 towns":        {"lgf-200": "", "lgf50": "lgf-50", "town": "towns", "tunnel": ""},
		"duration nodes mobility.model mobility.pause mobility.commuters.pause mobility.min_speed mobility.max_speed mac.model mac.data_rate radio.power traffic.flows": {
			"mobility.max_sped": "mobility.max_speed", "mobilty.pause": "mobility.pause", "pause": "mobility.pause", "mobility.maxspeed": "mobility.max_speed",
			"mobility.pause_time": "mobility.pause", "radio.data_rate": "mac.data_rate", "traffic.duration": "duration", "num_nodes": "nodes",
			"energy.model": "", "energy.power": "", "traffic.model": "", "mobility.speed": "", "radio.tower_height": "", "notes.flows": "",
		},
	} {
		for word, want := range guesses {
			if got := Nearest(word, strings.Fields(names)); got != want {
				t.Errorf("%q gets the guess %q, want %q", word, got, want)
			}
		}
	}
}
