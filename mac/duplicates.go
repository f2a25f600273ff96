package mac

import "github.com/terminode-sim/terminode/kernel"

// duplicateFilter holds the last sequence number from each recent sender, the most recent sender
// first. It catches a frame that is sent again because its ACK was lost.
type duplicateFilter []lastFrame

type lastFrame struct {
	from     kernel.NodeID
	sequence uint16
}

const maxRememberedSenders = 256

func (f *duplicateFilter) isNew(from kernel.NodeID, sequence uint16) bool {
	arrived := lastFrame{from, sequence}
	displaced := arrived
	for i := range *f {
		if (*f)[i], displaced = displaced, (*f)[i]; displaced.from == from {
			return displaced != arrived
		}
	}
	if len(*f) < maxRememberedSenders {
		*f = append(*f, displaced)
	}
	return true
}
