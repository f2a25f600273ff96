package builtin

import (
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/gpsr"
	"github.com/terminode-sim/terminode/protocols/terminode"
)

func geographic() []protocols.Definition {
	return []protocols.Definition{terminode.Definition(), gpsr.Definition()}
}
