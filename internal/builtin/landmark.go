package builtin

import (
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/lgf"
)

func landmark() []protocols.Definition { return []protocols.Definition{lgf.Definition()} }
