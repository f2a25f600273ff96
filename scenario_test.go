package terminode_test

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/sync/errgroup"

	"github.com/terminode-sim/terminode"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocols/gpsr"
)

func small(t *testing.T, settings ...string) *terminode.Scenario {
	t.Helper()
	scenario, err := terminode.Parse("{duration: 8s, nodes: 30, traffic.flows: 5, routing.protocol: gpsr}")
	if err == nil {
		scenario, err = scenario.With(settings...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return scenario
}

func TestRunsAtOnceGiveWhatEachGivesAlone(t *testing.T) {
	var scenarios []*terminode.Scenario
	for _, protocol := range builtin.Protocols() {
		s := small(t, "routing.protocol="+protocol.Name())
		scenarios = append(scenarios, s, s, small(t, "routing.protocol="+protocol.Name(), "seed=2"))
	}
	together := make([]terminode.Summary, len(scenarios))
	var group errgroup.Group
	for i, s := range scenarios {
		group.Go(func() (err error) {
			together[i], err = s.Run(t.Context(), terminode.RunOptions{})
			return err
		})
	}
	if err := group.Wait(); err != nil {
		t.Fatal(err)
	}
	execution := cmpopts.IgnoreFields(terminode.Summary{}, "Workers", "Events", "WallSeconds", "EventLoopSeconds")
	for i, s := range scenarios {
		alone, err := s.Run(t.Context(), terminode.RunOptions{})
		if diff := cmp.Diff(alone, together[i], execution); err != nil || diff != "" || alone.Frames == 0 {
			t.Errorf("%s, %d frames: %v\n%s", alone.Protocol, alone.Frames, err, diff)
		}
	}
}

func TestWithLeavesItsScenarioAsItWas(t *testing.T) {
	s := small(t)
	before := s.YAML()
	changed, err := s.With("routing.gpsr.perimeter=false", "output.tables=hops")
	if err != nil || changed.YAML() == before || s.YAML() != before {
		t.Errorf("%v\n%s", err, cmp.Diff(before, s.YAML()))
	}
}

func TestSummaryHasAllOfTheFile(t *testing.T) {
	dir := t.TempDir()
	summary, err := small(t).Run(t.Context(), terminode.RunOptions{Dir: dir})
	if err != nil {
		t.Fatal(err)
	}
	stored, _ := os.ReadFile(filepath.Join(dir, "summary.json"))
	returned, _ := json.MarshalIndent(summary, "", "  ")
	if diff := cmp.Diff(string(stored), string(returned)+"\n"); diff != "" {
		t.Error(diff)
	}
	if _, err := small(t).Run(t.Context(), terminode.RunOptions{Dir: dir}); !terminode.IsBadInput(err) {
		t.Errorf("a second run into the folder gives %v", err)
	}
}

func TestACancelledRunReturnsTheSummarySoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	summary, err := small(t, "duration=1d", "traffic.start=1s").Run(ctx, terminode.RunOptions{Progress: func(now, _ kernel.Time) {
		if now >= 5*kernel.Second {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || summary.Complete || summary.SimSeconds < 5 || summary.SimSeconds > 100 || summary.Sent == 0 {
		t.Errorf("%v with %+v", err, summary)
	}
}

func TestANameCannotBeTakenTwice(t *testing.T) {
	if _, err := terminode.Parse("", terminode.Protocol(gpsr.Definition())); err == nil || !strings.Contains(err.Error(), "defined twice") {
		t.Errorf("got %v", err)
	}
}
