// Package terminode is a parallel simulator for wide-area mobile ad hoc networks.
//
// [Load] or [Parse] a scenario, change it with [Scenario.With], and call [Scenario.Run].
// Or hand your own protocol or movement model to [Main], and get the whole command line with it.
//
// A scenario and a seed fix every result, on any number of cores. The package keeps no
// state, so runs in one process do not affect each other.
package terminode

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/terminode-sim/terminode/internal/app/cli"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/mobility"
	"github.com/terminode-sim/terminode/protocols"
)

// Main runs the terminode command line with the extensions added, and exits.
func Main(extensions ...Extension) { os.Exit(cli.Main(catalog(extensions))) }

// Extension adds to what scenarios can name.
type Extension struct{ adds scenario.Catalog }

// Protocol adds a value of routing.protocol. Its settings stand under routing.NAME.
func Protocol(definition protocols.Definition) Extension {
	return Extension{scenario.Catalog{Protocols: []protocols.Definition{definition}}}
}

// Mobility adds a value of mobility.model. Its settings stand under mobility.
func Mobility(definition mobility.Definition) Extension {
	return Extension{scenario.Catalog{Models: []mobility.Definition{definition}}}
}

func catalog(extensions []Extension) scenario.Catalog {
	all := builtin.Catalog()
	for _, e := range extensions {
		all.Protocols = append(all.Protocols, e.adds.Protocols...)
		all.Models = append(all.Models, e.adds.Models...)
		all.Program = strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe")
	}
	return all
}
