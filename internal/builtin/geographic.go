package builtin

import "github.com/terminode-sim/terminode/protocols"

func geographic() []protocols.Definition { return nil }
