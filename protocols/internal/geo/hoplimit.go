package geo

import "github.com/terminode-sim/terminode/protocols"

// maxTTL is what the header's 16 bits hold.
const maxTTL = 65535

// HopLimit gives packets their first TTL.
type HopLimit struct {
	base     int32
	perMetre float64
}

// NewHopLimit returns the limit for a setting, where 0 asks for one that suits the network. That one
// lets any packet detour across the whole area, and grows with the way the packet means to go.
func NewHopLimit(setting int, world protocols.World) HopLimit {
	if setting > 0 {
		return HopLimit{base: int32(setting)}
	}
	diagonal := world.Area.Min.Dist(world.Area.Max)
	return HopLimit{128 + int32(min(3*diagonal/world.Range, maxTTL)), 8 / world.Range}
}

// NewWalkLimit is NewHopLimit for packets that walk round voids. A walk may pass every node several times,
// however small the area, so where something else catches loops the automatic limit is the header's own.
func NewWalkLimit(setting int, world protocols.World, loopsAreCaught bool) HopLimit {
	if setting == 0 && loopsAreCaught {
		setting = maxTTL
	}
	return NewHopLimit(setting, world)
}

// For returns the TTL of a packet that has this many metres to go.
func (l HopLimit) For(metres float64) int32 {
	return min(l.base+int32(min(metres*l.perMetre, maxTTL)), maxTTL)
}
