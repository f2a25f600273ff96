package builtin

import (
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/aodv"
	"github.com/terminode-sim/terminode/protocols/dsdv"
	"github.com/terminode-sim/terminode/protocols/dsr"
)

func baselines() []protocols.Definition {
	return []protocols.Definition{aodv.Definition(), dsdv.Definition(), dsr.Definition()}
}
