package cli

import (
	"encoding/json"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/app/label"
	"github.com/terminode-sim/terminode/internal/app/sweep"
)

func (a *app) labelsCommand() *cli.Command {
	return &cli.Command{
		Name: "labels", ArgsUsage: "[DIR]", Hidden: true, Action: a.labels,
		Usage: "print the titles and units of metrics and of a sweep's keys as JSON, for the Python package",
	}
}

type columnLabel struct {
	Title    string  `json:"title"`
	Label    string  `json:"label"`
	Unit     string  `json:"unit"`
	Scale    float64 `json:"scale"`
	Decibels bool    `json:"decibels"`
}

func (a *app) labels(c *cli.Context) (err error) {
	s := &sweep.Stored{}
	if c.Args().Present() {
		if s, err = sweep.Open(c.Args().First()); err != nil {
			return err
		}
	}
	columns, protocols := map[string]columnLabel{}, map[string]string{}
	add := func(name string, q label.Quantity) {
		columns[name] = columnLabel{q.Title(), q.Label(), q.Unit, q.Scale, q.Decibels}
	}
	for _, name := range s.Figures() {
		add(name, label.Metric(name))
	}
	for _, key := range s.Keys {
		add(key.Name, label.Key(key.Name, key.Unit))
	}
	for _, protocol := range a.catalog.Protocols {
		protocols[protocol.Name()] = label.Protocol(protocol.Name())
	}
	return json.NewEncoder(a.stdout).Encode(map[string]any{"columns": columns, "usual": label.UsualMetrics(), "protocols": protocols})
}
