package builtin

import "github.com/terminode-sim/terminode/protocols"

func locationAided() []protocols.Definition { return nil }
