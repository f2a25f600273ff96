package setting

import (
	"strings"

	"github.com/xrash/smetrics"
)

// Nearest returns the name that word is most likely a slip for, or "" if none is close.
// Of dotted names it also tries the ends, since keys are often put under the wrong section.
func Nearest(word string, names []string) string {
	const longest = 100
	word = strings.ToLower(word[:min(len(word), longest)])
	leaf := word[strings.LastIndex(word, ".")+1:]
	section := strings.TrimSuffix(word, leaf)
	best, least := "", 2*(2+len(leaf)/5)+1
	for _, name := range names {
		nameLeaf := name[strings.LastIndex(name, ".")+1:]
		cost := min(2*edits(word, name), 2*edits(leaf, nameLeaf)+3)
		if rest, ok := strings.CutPrefix(name, section); ok && len(leaf) > 2 && len(rest) > 2 &&
			(strings.Contains(rest, leaf) || strings.Contains(leaf, rest)) {
			cost = min(cost, 4)
		}
		if cost < least {
			best, least = name, cost
		}
	}
	return best
}

func edits(a, b string) int { return smetrics.WagnerFischer(a, b, 1, 1, 1) }

// Suggest returns the remedy for a word that is none of the names.
func Suggest(word string, names []string) string {
	all := strings.Join(names, ", ")
	switch nearest := Nearest(word, names); {
	case len(names) == 0:
		return "there are none to choose from"
	case nearest != "":
		return "did you mean " + nearest + "? The choices are " + all
	}
	return "choose from " + all
}
