package sweep

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/scenario/yamlfile"
	"github.com/terminode-sim/terminode/internal/engine/sim"
)

// Design is what a sweep is made of, as sweep.json holds it.
type Design struct {
	FormatVersion int      `json:"format_version"`
	ModelVersion  int      `json:"model_version"`
	Name          string   `json:"name"`
	Keys          []Key    `json:"keys"`
	Seeds         []uint64 `json:"seeds"`
	Points        []Point  `json:"points"`
}

// Key is a varied key, and the type of its column.
type Key struct {
	Name string      `json:"name"`
	Type export.Type `json:"type"`
	// Unit is that of Value.Number, such as "s" or "m".
	Unit string `json:"unit,omitempty"`
}

// Value is what a point sets a key to.
type Value struct {
	// Text is how a user would write it, such as "60s".
	Text string `json:"text"`
	// Number is the value of a numeric key; true is 1.
	Number float64 `json:"number,omitempty"`
}

// Point is one combination of values. It has a run for each seed.
type Point struct {
	// ID is a hash of everything but the seed that decides a run's results. Points that differ
	// only in keys without effect, such as another protocol's, have the same ID and share their runs.
	ID string `json:"id"`
	// Values has one for each key.
	Values []Value `json:"values"`
	// Runs holds the finished runs in the order of the seeds, once a sweep is opened.
	Runs []Run `json:"-"`
}

// Label names a point for people, as in "routing.protocol=lgf mobility.pause=60s".
func (d *Design) Label(point *Point) string {
	if len(d.Keys) == 0 {
		return d.Name
	}
	parts := make([]string, len(d.Keys))
	for i, key := range d.Keys {
		parts[i] = key.Name + "=" + yamlfile.Quote(point.Values[i].Text)
	}
	return strings.Join(parts, " ")
}

// Value returns what a point sets a key to, or the zero Value if the key is not varied.
func (d *Design) Value(point *Point, key string) Value {
	if i := slices.IndexFunc(d.Keys, func(k Key) bool { return k.Name == key }); i >= 0 {
		return point.Values[i]
	}
	return Value{}
}

func runID(point string, seed uint64) string { return point + "-" + strconv.FormatUint(seed, 10) }

// Plan is a sweep whose every point is a valid scenario.
type Plan struct {
	Design
	catalog  scenario.Catalog
	spec     *spec
	choices  []choice // of each point
	identity *identifier
	sources  sync.Map // of *scenario.Source, by name
}

// Load reads a sweep file. The overrides add to its set.
func Load(ctx context.Context, catalog scenario.Catalog, path string, overrides ...scenario.Override) (*Plan, error) {
	root, err := yamlfile.Read(path)
	if err != nil {
		return nil, err
	}
	return newPlan(ctx, catalog, root, scenario.Origin{File: path, Dir: filepath.Dir(path)}, overrides)
}

// Parse reads a sweep from YAML text, which origin.File names. The overrides add to its set.
func Parse(ctx context.Context, catalog scenario.Catalog, text string, origin scenario.Origin, overrides ...scenario.Override) (*Plan, error) {
	root, err := yamlfile.Parse(origin.File, text)
	if err != nil {
		return nil, err
	}
	return newPlan(ctx, catalog, root, origin, overrides)
}

func newPlan(ctx context.Context, catalog scenario.Catalog, root *yamlfile.Node, origin scenario.Origin, overrides []scenario.Override) (*Plan, error) {
	spec, err := readSpec(root, origin)
	if err != nil {
		return nil, err
	}
	name := filepath.Base(origin.File)
	p := &Plan{catalog: catalog, spec: spec, choices: spec.combinations(), identity: newIdentifier(), Design: Design{
		FormatVersion: results.FormatVersion, ModelVersion: sim.ModelVersion,
		Name: strings.TrimSuffix(name, filepath.Ext(name)), Seeds: spec.seeds, Keys: []Key{},
	}}
	for _, key := range spec.keys() {
		p.Keys = append(p.Keys, Key{Name: key})
	}
	for _, o := range overrides {
		if slices.Contains(spec.keys(), strings.ToLower(o.Key)) {
			return nil, refuse(o.Origin, o.Key, "the sweep varies this key", "change its values in "+origin.File)
		}
	}
	spec.set = append(spec.set, overrides...)
	labels := map[string]bool{}
	for _, choice := range p.choices {
		if err := cmp.Or(p.addPoint(choice), ctx.Err()); err != nil {
			return nil, err
		}
		label := p.Label(&p.Points[len(p.Points)-1])
		if labels[label] {
			return nil, refuse(origin, "", "the point "+label+" occurs twice", "remove the repeated value")
		}
		labels[label] = true
	}
	return p, nil
}

func (p *Plan) addPoint(choice choice) error {
	s, err := p.scenario(choice)
	if err != nil {
		return err
	}
	basis, err := p.identity.of(s)
	if err != nil {
		return err
	}
	for len(p.Seeds) < p.spec.seedCount {
		p.Seeds = append(p.Seeds, s.Seed()+uint64(len(p.Seeds)))
	}
	point := Point{ID: basis.id(), Values: []Value{}}
	for i := range p.Keys {
		value, err := p.value(&p.Keys[i], s, choice)
		if err != nil {
			return err
		}
		point.Values = append(point.Values, value)
	}
	p.Points = append(p.Points, point)
	return nil
}

// value finds what a scenario has for a key, and widens the key's type to hold it.
func (p *Plan) value(key *Key, s *scenario.Scenario, choice choice) (Value, error) {
	written := last(slices.Concat(p.spec.set, choice), key.Name)
	resolved, known := s.Get(key.Name)
	value, kind := Value{Text: resolved.Text}, export.String
	switch data := resolved.Data.(type) {
	case bool:
		if kind = export.Bool; data {
			value.Number = 1
		}
	case int64:
		kind, value.Number = export.Int64, float64(data)
	case float64:
		kind, value.Number = export.Float64, data
	case string:
		value.Text = data
	}
	// A file is shown as it was named, not by its absolute path.
	if key.Name == scenarioKey || written.Key != "" && slices.Contains(s.Inputs(), value.Text) {
		value.Text = scalar(written.Value)
	} else if !known {
		return value, refuse(written.Origin, key.Name, "is a section, and has no value of its own", "vary the keys under it")
	}
	if key.Type != "" && key.Type != kind {
		kind = export.String
	}
	key.Type, key.Unit = kind, resolved.Unit
	return value, nil
}

func last(overrides choice, key string) scenario.Override {
	for _, o := range slices.Backward(overrides) {
		if o.Key == key {
			return o
		}
	}
	return scenario.Override{}
}

// scalar takes the quotation marks off an override's value.
func scalar(value string) string {
	if node, err := yamlfile.ParseValue("", value); err == nil && node.Kind == yamlfile.Scalar {
		return node.Text
	}
	return value
}

// scenario applies the sweep's set and then a point's own settings.
func (p *Plan) scenario(choice choice, more ...scenario.Override) (*scenario.Scenario, error) {
	overrides := slices.Concat(p.spec.set, choice, more)
	named := last(overrides, scenarioKey)
	source, err := p.source(named)
	if err != nil {
		return nil, err
	}
	return source.With(slices.DeleteFunc(overrides, func(o scenario.Override) bool { return o.Key == scenarioKey })...)
}

// source reads each scenario file once, so that editing it does not disturb a sweep under way.
func (p *Plan) source(named scenario.Override) (source *scenario.Source, err error) {
	if cached, ok := p.sources.Load(named.Value); ok {
		return cached.(*scenario.Source), nil
	}
	if named.Value == "" {
		source, err = scenario.Parse(p.catalog, "{}", p.spec.origin)
	} else {
		source, err = scenario.Open(p.catalog, scalar(named.Value), named.Origin)
	}
	if err == nil {
		p.sources.Store(named.Value, source)
	}
	return source, err
}

func withSeed(seed uint64) scenario.Override {
	return scenario.Override{Key: "seed", Value: fmt.Sprint(seed), Origin: scenario.Origin{File: "seeds"}}
}
