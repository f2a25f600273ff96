package sweep

import (
	"fmt"
	"math"
	"slices"

	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

// warnOfIdleKeys finds the varied keys whose values all give the same runs.
func (e *execution) warnOfIdleKeys() {
	for _, key := range e.plan.Keys {
		if e.plan.isIdle(key.Name) {
			e.idle = append(e.idle, key.Name)
			at := e.plan.spec.originOf(key.Name)
			e.notify("warning: " + refuse(at, key.Name, "changes nothing at any point, so its values share their runs",
				"check that it belongs to the protocol and the models in use").Error())
		}
	}
}

// isIdle gives each point another of the key's values, and reports whether every point then stays the same run.
func (p *Plan) isIdle(key string) bool {
	differs := func(c choice) bool { return last(c, key).Value != last(p.choices[0], key).Value }
	second := slices.IndexFunc(p.choices, differs)
	if second < 0 {
		return false
	}
	for i, own := range p.choices {
		other := second
		if differs(own) {
			other = 0
		}
		changed := slices.DeleteFunc(slices.Clone(own), func(o scenario.Override) bool { return o.Key == key })
		if value := last(p.choices[other], key); value.Key != "" {
			changed = append(changed, value)
		}
		s, err := p.scenario(changed)
		if err != nil {
			return false
		}
		if basis, err := p.identity.of(s); err != nil || basis.id() != p.Points[i].ID {
			return false
		}
	}
	return true
}

func (s *spec) originOf(key string) scenario.Origin {
	all := slices.Concat(slices.Concat(s.axes...)...)
	return all[slices.IndexFunc(all, func(o scenario.Override) bool { return o.Key == key })].Origin
}

// warnOfEqualResults finds the varied keys that the model reads, and that still made no difference in a finished sweep.
func (e *execution) warnOfEqualResults(s *Stored) {
	for i, key := range s.Keys {
		if s.Complete() && !slices.Contains(e.idle, key.Name) && s.equalAlong(i) {
			at := e.plan.spec.originOf(key.Name)
			e.notify("warning: " + refuse(at, key.Name, "changes nothing at any point: its values gave the same transmissions and metrics",
				"check that the other settings let it act").Error())
		}
	}
}

// equalAlong reports whether some points differ in this key alone, and all such points have equal results.
func (s *Stored) equalAlong(key int) (compared bool) {
	first, figures := map[string]*Point{}, s.Figures()
	sameRun := func(a, b Run) bool {
		return a.Summary.Fingerprint == b.Summary.Fingerprint && !slices.ContainsFunc(figures, func(name string) bool {
			return math.Float64bits(a.Figure(name)) != math.Float64bits(b.Figure(name))
		})
	}
	for i := range s.Points {
		point := &s.Points[i]
		others := fmt.Sprintf("%#v", slices.Delete(slices.Clone(point.Values), key, key+1))
		switch twin := first[others]; {
		case twin == nil:
			first[others] = point
		case !slices.EqualFunc(twin.Runs, point.Runs, sameRun):
			return false
		default:
			compared = true
		}
	}
	return compared
}
