package setting

import (
	"math"
	"slices"
	"strings"

	"github.com/xrash/smetrics"
)

// unlikely is the cost of a difference that no slip explains. The others are small numbers, lower for likelier slips.
const unlikely = math.MaxInt16

// Nearest returns the name that word is probably a slip for. It returns "" if there
// is none, or if several are equally likely: a wrong guess is worse than no guess.
func Nearest(word string, names []string) string {
	const longest = 100
	written := strings.Split(strings.ToLower(word[:min(len(word), longest)]), ".")
	inKnownSection := len(written) > 1 && slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name, written[0]+".") })
	best, least := "", unlikely
	for _, name := range names {
		switch cost := pathCost(written, strings.Split(strings.ToLower(name), "."), inKnownSection); {
		case cost < least:
			best, least = name, cost
		case cost == least && name != best:
			best = ""
		}
	}
	return best
}

// pathCost compares dotted names. Besides mistyping a part, people leave out sections or choose the wrong one.
func pathCost(written, name []string, inKnownSection bool) int {
	const missingSection, wrongSection = 2, 9
	last := len(written) - 1
	cost := slipCost(written[last], name[len(name)-1])
	if cost == unlikely {
		return unlikely
	}
	exact, sections := cost == 0, written[:last]
	for _, section := range name[:len(name)-1] {
		if len(sections) > 0 && slipCost(sections[0], section) != unlikely {
			cost, sections = cost+slipCost(sections[0], section), sections[1:]
		} else {
			cost += missingSection
		}
	}
	switch {
	case len(sections) == 0:
		return cost
	case exact && inKnownSection:
		return wrongSection
	}
	return unlikely
}

// slipCost compares two words: the same, a typing error, or an abbreviation.
func slipCost(written, name string) int {
	words := func(text string) []string {
		return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("-_ ", r) })
	}
	mine, theirs := words(written), words(name)
	a, b := strings.Join(mine, ""), strings.Join(theirs, "")
	shorter, edits := min(len(a), len(b)), smetrics.WagnerFischer(a, b, 1, 1, 1)
	switch {
	case a == b:
		return 0
	case shorter < 2, withoutDigits(a) == withoutDigits(b) && withoutDigits(a) != a && withoutDigits(b) != b: // lar2 is not lar1
		return unlikely
	case edits == 1 && (len(a) != len(b) && shorter >= 3 || shorter >= 4), swapsNeighbours(a, b):
		return 1
	case edits == 2 && shorter >= 8:
		return 2
	case len(a) >= 3 && (strings.HasPrefix(b, a) || slices.Contains(theirs, a)), len(b) >= 3 && slices.Contains(mine, b):
		return 3
	}
	return unlikely
}

func withoutDigits(word string) string { return strings.TrimRight(word, "0123456789") }

func swapsNeighbours(a, b string) bool {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
		}
	}
	return false
}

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
