package builtin

import "github.com/terminode-sim/terminode/protocols"

func landmark() []protocols.Definition { return nil }
