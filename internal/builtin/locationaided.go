package builtin

import (
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/lar1"
	"github.com/terminode-sim/terminode/protocols/lpar"
)

func locationAided() []protocols.Definition {
	return []protocols.Definition{lar1.Definition(), lpar.Definition(), lpar.StableDefinition(), lpar.PSFDefinition()}
}
