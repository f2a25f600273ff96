package builtin

import "github.com/terminode-sim/terminode/protocols"

func baselines() []protocols.Definition { return nil }
