package builtin

import "github.com/terminode-sim/terminode/internal/scenario"

// Catalog returns what scenarios can name when nothing has been added.
func Catalog() scenario.Catalog { return scenario.Catalog{Protocols: Protocols()} }
