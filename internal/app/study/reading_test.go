package study

import (
	"testing"

	"github.com/terminode-sim/terminode/internal/app/sweep"
)

func TestAClaimIsJudgedAsPublishedWithOurDefaultsBesideIt(t *testing.T) {
	s := Study{design: func(Size) design {
		return design{parts: []part{
			{"both", "scenario: lgf-50\nvary: {routing.as_published: [true, false], mobility.pause: [0s, 10s]}\nseeds: 5"},
			{"shared", "scenario: lgf-50\nvary: {mobility.pause: [0s, 10s]}\nseeds: 5"},
		}}
	}}
	q := imagine(t, s, Default, func(value func(string) sweep.Value) float64 {
		return map[string]float64{"true": 0.4, "": 0.5, "false": 0.6}[value(publishedKey).Text]
	})
	q.under(func() {
		delivered := q.plot("delivery", "Title", pauseTime, delivery, curve{"A", "both", nil}, curve{"B", "shared", nil})
		q.claim("A beats B.", above("the difference", 0, "points"), against(delivered[0], delivered[1])...)
	}, asPublished, ourDefaults)

	claims, figures := q.findings.Claims, q.findings.Figures
	if len(claims) != 1 || claims[0].Verdict != DoesNotHold || claims[0].Reading != asPublished.name ||
		len(claims[0].Beside) != 1 || claims[0].Beside[0].Verdict != Holds || claims[0].Beside[0].Reading != ourDefaults.name {
		t.Errorf("got %+v", claims)
	}
	if len(figures) != 2 || figures[0].Name != "delivery" || figures[1].Name != "delivery-ours" {
		t.Errorf("got %+v", figures)
	}
}
