package study

import "slices"

const publishedKey = "routing.as_published"

// A reading is one version of a study's protocols, such as the paper's or ours.
type reading struct {
	// name ends the titles of its figures and tables, and suffix the names of its figures' files.
	name, suffix string
	// settings narrow every curve, in the parts that vary those keys. A curve's own settings win.
	settings settings
}

var (
	asPublished = reading{"as published", "", settings{publishedKey: "true"}}
	ourDefaults = reading{"with our defaults", "-ours", settings{publishedKey: "false"}}
)

// under calls judge for each reading. The first reading to make a claim gives its verdict,
// and a later claim with the same text stands beside it.
func (q *inquiry) under(judge func(), readings ...reading) {
	for _, q.reading = range readings {
		judge()
	}
	q.reading = reading{}
}

// bothWays judges the claims as published, and again with our defaults.
func bothWays(judge func(*inquiry)) func(*inquiry) {
	return func(q *inquiry) { q.under(func() { judge(q) }, asPublished, ourDefaults) }
}

func (r reading) title(text string) string {
	if r.name == "" {
		return text
	}
	return text + ", " + r.name
}

func (q *inquiry) claim(text string, r rule, trials ...trial) {
	claim, claims := r.claim(text, trials), q.findings.Claims
	claim.Reading = q.reading.name
	if i := slices.IndexFunc(claims, func(c Claim) bool { return c.Text == text }); i >= 0 {
		claims[i].Beside = append(claims[i].Beside, Alternative{claim.Reading, claim.Measured, claim.Verdict, claim.Tests})
		return
	}
	q.findings.Claims = append(claims, claim)
}
