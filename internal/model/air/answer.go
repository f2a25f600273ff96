package air

import (
	"github.com/terminode-sim/terminode/internal/model/wifi"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/phy"
)

// Answered reports whether a unicast frame or an RTS, and the ACK or CTS in answer to it, would both be decoded
// on an otherwise silent channel. Like InRange it uses the frames' own draws, and may be asked about any nodes.
func (m *Medium) Answered(s *phy.Signal, kind wifi.Kind) bool {
	const sifsOf2003, answerBytes = 10 * kernel.Microsecond, 14
	answer, answerKind := phy.Signal{Start: s.End + sifsOf2003, From: s.To, To: s.From}, wifi.ACK
	if kind == wifi.RTS {
		answerKind = wifi.CTS
	}
	if mode := m.radio.modes[answerKind]; mode != nil { // the radios of 2003 have no errors that depend on length
		answer.Start = s.End + m.radio.Standard.Timing().SIFS
		answer.End = answer.Start + mode.Airtime(answerBytes)
	}
	answer.Origin, _ = m.tracks.At(s.To, answer.Start-phy.Delay)
	return m.InRange(s.To, s, kind) && m.InRange(s.From, &answer, answerKind)
}
