package yamlfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"

	"github.com/terminode-sim/terminode/internal/base/problem"
)

// Limits on a file, far above real use.
const (
	MaxBytes = 256 << 10
	maxDepth = 32
	maxKeys  = 1000 // of one map
	// maxExpanded bounds the bytes of the tree with every alias written out.
	maxExpanded = 4 * MaxBytes
)

// Parse reads YAML text; source names it in errors. Text without content gives an empty map.
func Parse(source, text string) (root *Node, err error) {
	b := builder{source: source, anchors: map[string]anchor{}}
	if len(text) > MaxBytes {
		return nil, b.fail(0, fmt.Sprintf("larger than %d KiB", MaxBytes>>10), "this should be a short YAML file of settings")
	}
	defer func() {
		if recover() != nil { // the parser panics on some malformed input
			root, err = nil, b.fail(0, "not valid YAML", syntaxRemedy)
		}
	}()
	if text, err = b.tidy(text); err != nil {
		return nil, err
	}
	tokens := lexer.Tokenize(text)
	if err := b.checkShape(tokens); err != nil {
		return nil, err
	}
	file, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if err != nil {
		return nil, b.syntaxError(err)
	}
	for _, doc := range file.Docs {
		if doc.Body == nil || doc.Body.Type() == ast.DirectiveType {
			continue
		}
		if root != nil {
			return nil, b.secondDocument(lineOf(doc.Body))
		}
		if root, err = b.build(doc.Body); err != nil {
			return nil, err
		}
	}
	if root == nil {
		root = &Node{Kind: Map}
	}
	return root, nil
}

const syntaxRemedy = "write `key: value`, indent with spaces, and close every bracket and quotation mark"

type builder struct {
	source   string
	anchors  map[string]anchor
	expanded int
}

type anchor struct {
	node *Node
	size int
}

func (b *builder) fail(line int, what, remedy string) error {
	return &problem.Error{File: b.source, Line: line, What: what, Remedy: remedy}
}

func (b *builder) syntaxError(err error) error {
	if syntax, ok := errors.AsType[yaml.Error](err); ok && syntax.GetToken() != nil {
		return b.fail(syntax.GetToken().Position.Line, fmt.Sprintf("not valid YAML (%.100s)", syntax.GetMessage()), syntaxRemedy)
	}
	return b.fail(0, "not valid YAML", syntaxRemedy)
}

func lineOf(n ast.Node) int { return n.GetToken().Position.Line }

func (b *builder) grow(line, size int) error {
	if b.expanded += size + 1; b.expanded > maxExpanded {
		return b.fail(line, fmt.Sprintf("aliases expand to more than %d KiB", maxExpanded>>10), "write the values out")
	}
	return nil
}

func (b *builder) build(n ast.Node) (*Node, error) {
	line := lineOf(n)
	if err := b.grow(line, len(n.GetToken().Value)); err != nil {
		return nil, err
	}
	switch n := n.(type) {
	case *ast.MappingNode:
		return b.buildMap(line, n.Values)
	case *ast.MappingValueNode:
		return b.buildMap(line, []*ast.MappingValueNode{n})
	case *ast.SequenceNode:
		list := &Node{Kind: List, Line: line}
		for _, value := range n.Values {
			item, err := b.build(value)
			if err != nil {
				return nil, err
			}
			list.Items = append(list.Items, item)
		}
		return list, nil
	case *ast.AnchorNode:
		before := b.expanded
		node, err := b.build(n.Value)
		b.anchors[n.Name.GetToken().Value] = anchor{node, b.expanded - before}
		return node, err
	case *ast.AliasNode:
		name := n.Value.GetToken().Value
		known, ok := b.anchors[name]
		if !ok {
			return nil, b.fail(line, fmt.Sprintf("the alias *%.60s has no anchor before it", name), "define it with &, or quote the value")
		}
		return known.node, b.grow(line, known.size)
	case *ast.TagNode:
		return b.build(n.Value)
	case *ast.MappingKeyNode:
		return b.build(n.Value)
	case *ast.LiteralNode:
		return &Node{Line: line, Text: strings.TrimSpace(n.Value.Value)}, b.grow(line, len(n.Value.Value))
	case *ast.NullNode:
		return &Node{Line: line}, nil
	}
	return &Node{Line: line, Text: unquote(n.GetToken())}, nil
}

func (b *builder) buildMap(line int, entries []*ast.MappingValueNode) (*Node, error) {
	result := &Node{Kind: Map, Line: line}
	seen := map[string]int{}
	var merged []Field
	for _, entry := range entries {
		key, err := b.build(entry.Key)
		if err != nil {
			return nil, err
		}
		value, err := b.build(entry.Value)
		if err != nil {
			return nil, err
		}
		name := strings.ToLower(strings.TrimSpace(key.Text))
		switch first, repeated := seen[name]; {
		case name == "":
			return nil, b.fail(key.Line, "a key is missing or is not a name", syntaxRemedy)
		case repeated:
			return nil, &problem.Error{
				File: b.source, Line: key.Line, Key: name,
				What: fmt.Sprintf("already given on line %d", first), Remedy: "keep one of the two",
			}
		case entry.Key.IsMergeKey():
			for _, other := range slices.Concat([]*Node{value}, value.Items) {
				if other.Kind == Scalar {
					return nil, b.fail(key.Line, "<< merges maps only", "give it an alias of a map")
				}
				merged = append(merged, other.Fields...)
			}
		default:
			result.Fields = append(result.Fields, Field{name, key.Line, value})
		}
		seen[name] = key.Line
	}
	for _, field := range merged {
		if _, given := seen[field.Key]; !given {
			seen[field.Key] = field.Line
			result.Fields = append(result.Fields, field)
		}
	}
	return result, nil
}
