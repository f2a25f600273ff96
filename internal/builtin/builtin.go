// Package builtin lists the protocols that ship with terminode.
package builtin

import (
	"slices"

	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/beacons"
	"github.com/terminode-sim/terminode/protocols/none"
)

// Protocols returns every built-in protocol, in the order users see them.
func Protocols() []protocols.Definition {
	return slices.Concat(geographic(), landmark(), baselines(), locationAided(),
		[]protocols.Definition{none.Definition(), beacons.Definition()})
}
