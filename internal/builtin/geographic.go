package builtin

import (
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/gpsr"
)

func geographic() []protocols.Definition { return []protocols.Definition{gpsr.Definition()} }
