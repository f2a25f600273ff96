package cli

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/app/study"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

func (a *app) listCommand() *cli.Command {
	return &cli.Command{
		Name: "list", Usage: "list the built-in scenarios, protocols, movement models and studies",
		Description: a.examples("list"),
		Action:      a.list,
	}
}

func (a *app) list(c *cli.Context) error {
	if err := a.noMore(c, c.Args().Slice()); err != nil {
		return err
	}
	table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	entry := func(name, summary string) { fmt.Fprintf(table, "  %s\t%s\n", name, strings.TrimSuffix(summary, ".")) }

	fmt.Fprintf(table, "Scenarios (%s run NAME)\n", a.name)
	for _, builtin := range scenario.Builtins() {
		entry(builtin.Name, builtin.Summary)
	}
	fmt.Fprintln(table, "\nProtocols (--set routing.protocol=NAME)")
	for _, protocol := range a.catalog.Protocols {
		entry(protocol.Name(), protocol.Summary())
	}
	fmt.Fprintln(table, "\nMovement models (--set mobility.model=NAME)")
	for _, model := range a.catalog.AllModels() {
		entry(model.Name(), model.Summary())
	}
	fmt.Fprintf(table, "\nStudies (%s study NAME)\n", a.name)
	for _, s := range study.All() {
		entry(s.Name, s.Title)
	}
	return table.Flush()
}
