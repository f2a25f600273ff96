// Package builtin lists the protocols that ship with terminode.
package builtin

import (
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/aodv"
	"github.com/terminode-sim/terminode/protocols/beacons"
	"github.com/terminode-sim/terminode/protocols/dsdv"
	"github.com/terminode-sim/terminode/protocols/dsr"
	"github.com/terminode-sim/terminode/protocols/gpsr"
	"github.com/terminode-sim/terminode/protocols/lar1"
	"github.com/terminode-sim/terminode/protocols/lgf"
	"github.com/terminode-sim/terminode/protocols/lpar"
	"github.com/terminode-sim/terminode/protocols/none"
	"github.com/terminode-sim/terminode/protocols/olsr"
	"github.com/terminode-sim/terminode/protocols/terminode"
)

// Protocols returns every built-in protocol, in the order users see them.
func Protocols() []protocols.Definition {
	return []protocols.Definition{
		terminode.Definition(), gpsr.Definition(), lgf.Definition(),
		aodv.Definition(), dsdv.Definition(), dsr.Definition(), olsr.Definition(),
		lar1.Definition(), lpar.Definition(), lpar.StableDefinition(), lpar.PSFDefinition(),
		none.Definition(), beacons.Definition(),
	}
}

// Catalog returns what scenarios can name when nothing has been added.
func Catalog() scenario.Catalog {
	all := Protocols()
	return scenario.Catalog{Protocols: all, Builtin: len(all)}
}
