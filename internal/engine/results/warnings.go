package results

import (
	"fmt"

	"github.com/terminode-sim/terminode/protocols"
)

// Warnings tells of the limits that cost the run many packets: at least 1 % of those sent.
func (s Summary) Warnings() []string {
	var warnings []string
	for _, limit := range []struct {
		reason       protocols.Reason
		what, remedy string
	}{
		{protocols.TTLExpired, "reached the hop limit",
			"if they were not going round in loops, raise the ttl, max_hops or net_diameter setting of routing." + s.Protocol},
		{protocols.TooBig, "did not fit in a frame with their routing header", "lower traffic.bytes"},
	} {
		if lost := s.Drops[string(limit.reason)]; lost > 0 && 100*lost >= s.Sent {
			warnings = append(warnings, fmt.Sprintf("%d of %d packets %s and were dropped as %s; %s",
				lost, s.Sent, limit.what, limit.reason, limit.remedy))
		}
	}
	return warnings
}
