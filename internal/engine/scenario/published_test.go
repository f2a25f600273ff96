package scenario_test

import (
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/none"
)

func catalogOf[S any](defaults S) scenario.Catalog {
	prepare := func(_ S, world protocols.World) (protocols.Factory, error) {
		return none.Definition().Prepare(none.Definition().NewSettings(), world)
	}
	return scenario.Catalog{Protocols: []protocols.Definition{protocols.Define("mine", "", defaults, prepare)}}
}

func TestAsPublishedSetsTheKeysThatAreNotGiven(t *testing.T) {
	type settings struct {
		Retries int `published:"1"`
		Extra   struct {
			Shortcut bool `published:"false"`
		}
	}
	defaults := settings{Retries: 3}
	defaults.Extra.Shortcut = true
	open := func(text string, overrides ...scenario.Override) *scenario.Scenario {
		source, err := scenario.Parse(catalogOf(defaults), text, scenario.Origin{File: "s.yaml"})
		if err != nil {
			t.Fatal(err)
		}
		s, err := source.With(overrides...)
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	on, off := scenario.Override{Key: "routing.as_published", Value: "true"}, scenario.Override{Key: "routing.as_published", Value: "false"}
	const plain, given = "routing: {protocol: mine}", "routing: {protocol: mine, mine: {retries: 3}}"
	for name, c := range map[string]struct {
		s    *scenario.Scenario
		want string
	}{
		"by default":               {open(plain), "3 true"},
		"as published":             {open(plain, on), "1 false"},
		"given in the file":        {open(given, on), "3 false"},
		"given before":             {open(plain, scenario.Override{Key: "routing.mine.retries", Value: "2"}, on), "2 false"},
		"saved":                    {open(string(open(given, on).YAML())), "3 false"},
		"saved, and then set":      {open(string(open(plain).YAML()), on), "1 false"},
		"saved, and then set back": {open(string(open(plain, on).YAML()), off), "3 true"},
	} {
		retries, _ := c.s.Get("routing.mine.retries")
		shortcut, _ := c.s.Get("routing.mine.extra.shortcut")
		if got := retries.Text + " " + shortcut.Text; got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
	if text := string(open(plain, on).YAML()); !strings.Contains(text, "shortcut: false  # set by routing.as_published") {
		t.Errorf("the keys that are set are not shown:\n%s", text)
	}
	_, warnings, err := open(given, on).Build(t.Context())
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "routing.mine.retries") {
		t.Errorf("the file's key gave the warnings %q and the error %v", warnings, err)
	}
}

func TestAPublishedValueMustSuitItsSetting(t *testing.T) {
	type settings struct {
		Retries int `min:"1" published:"0"`
	}
	if err := catalogOf(settings{1}).Check(); err == nil || !strings.Contains(err.Error(), "routing.mine.retries: published") {
		t.Errorf("got %v", err)
	}
}
