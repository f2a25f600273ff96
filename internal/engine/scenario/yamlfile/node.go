// Package yamlfile reads the YAML that people write by hand into a tree of texts with line
// numbers. It guesses no types, and refuses what would be slow or ambiguous.
package yamlfile

import (
	"regexp"
	"strconv"
	"strings"
)

// Kind tells the three shapes of a Node apart.
type Kind int

// The kinds of Node.
const (
	Scalar Kind = iota
	List
	Map
)

// Node is a value, with aliases and merges resolved.
type Node struct {
	Kind   Kind
	Line   int
	Text   string  // of a Scalar; empty for null
	Items  []*Node // of a List
	Fields []Field // of a Map, in the file's order
}

// Field is an entry of a map. Key is trimmed and in lower case, and occurs once in its map.
type Field struct {
	Key   string
	Line  int
	Value *Node
}

// String writes n on one line, as ParseValue reads it.
func (n *Node) String() string {
	if n.Kind == Scalar && !needsParser(n.Text) && n.Text == strings.TrimSpace(n.Text) {
		return n.Text
	}
	return n.flow()
}

func (n *Node) flow() string {
	var parts []string
	switch n.Kind {
	case List:
		for _, item := range n.Items {
			parts = append(parts, item.flow())
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case Map:
		for _, field := range n.Fields {
			parts = append(parts, Quote(field.Key)+": "+field.Value.flow())
		}
		return "{" + strings.Join(parts, ", ") + "}"
	}
	return Quote(n.Text)
}

var plain = regexp.MustCompile(`^-?[\w/.][\w/.+-]*$`)

// Quote writes text as a YAML scalar, with quotation marks only where it needs them.
func Quote(text string) string {
	if plain.MatchString(text) && !strings.EqualFold(text, "null") && !strings.HasPrefix(text, "...") {
		return text
	}
	return strconv.Quote(text)
}

func needsParser(text string) bool { return text != "" && strings.ContainsRune(`[{"'`, rune(text[0])) }

// ParseValue reads a value typed on a command line. One that begins with a bracket or
// a quotation mark is YAML; any other stands for itself, so paths need no quoting.
func ParseValue(source, text string) (*Node, error) {
	if text = strings.TrimSpace(text); needsParser(text) {
		return Parse(source, text)
	}
	return &Node{Text: text}, nil
}
