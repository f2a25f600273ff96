package mac

import "github.com/terminode-sim/terminode/kernel"

// duplicateFilter holds the last sequence number from each recent sender, the most recent sender
// first. It catches a frame that is sent again because its ACK was lost.
type duplicateFilter []lastFrame

type lastFrame struct {
	from     kernel.NodeID
	sequence uint16
	second   uint16 // of its arrival; it wraps
}

const (
	maxRememberedSenders = 256
	// A sender that has been silent for so many seconds makes way for a new one, so that the filter does not grow with time.
	forgetAfter = 15
)

func (f *duplicateFilter) isNew(frame *Frame) bool {
	arrived := lastFrame{frame.From, frame.sequence, uint16(frame.End / kernel.Second)}
	displaced := arrived
	for i := range *f {
		if (*f)[i], displaced = displaced, (*f)[i]; displaced.from == arrived.from {
			return displaced.sequence != arrived.sequence
		}
	}
	if len(*f) == 0 || len(*f) < maxRememberedSenders && arrived.second-displaced.second < forgetAfter {
		*f = append(*f, displaced)
	}
	return true
}
