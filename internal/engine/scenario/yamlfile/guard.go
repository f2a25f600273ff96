package yamlfile

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/goccy/go-yaml/token"
)

// This file prepares text for the parser, and keeps from it what it would be slow on.

var (
	// Indentation pasted from a web page has no-break spaces.
	pastedIndent  = regexp.MustCompile(`(?m)^[ \x{a0}]*\x{a0}|:\x{a0}`)
	trailingBlank = regexp.MustCompile(`(?m)[ \t]+$`)
	tabIndent     = regexp.MustCompile(`(?m)^ *\t[ \t]*[^# \t\n]`)
	spaceIndent   = regexp.MustCompile(`(?m)^\t* [ \t]*[^# \t\n]`)
	leadingTabs   = regexp.MustCompile(`(?m)^ *\t[ \t]*`)
	curlyQuoted   = regexp.MustCompile(`^[“”„‘’](.*)[“”‘’]$`)
)

// tidy mends the white space that editors leave, keeping every line's number.
func (b *builder) tidy(text string) (string, error) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(text, "\ufeff"))
	text = pastedIndent.ReplaceAllStringFunc(text, func(s string) string { return strings.ReplaceAll(s, "\u00a0", " ") })
	text = trailingBlank.ReplaceAllString(text, "")
	if tab := tabIndent.FindStringIndex(text); tab != nil && spaceIndent.MatchString(text) {
		return "", b.fail(1+strings.Count(text[:tab[0]], "\n"), "both tabs and spaces indent this file, so the nesting is unclear", "indent with spaces")
	}
	return leadingTabs.ReplaceAllStringFunc(text, func(s string) string { return strings.ReplaceAll(s, "\t", "  ") }), nil
}

// unquote removes the quotation marks that word processors put in place of straight ones.
func unquote(t *token.Token) string {
	if t.Type != token.StringType {
		return t.Value
	}
	return curlyQuoted.ReplaceAllString(t.Value, "$1")
}

// checkShape bounds the depth, the keys of one map and the documents. The parser's time and memory grow with the square of each.
func (b *builder) checkShape(tokens token.Tokens) error {
	type block struct{ column, lines int }
	var blocks []block
	brackets, onLine, line, documents := 0, 0, 0, 0
	for _, t := range tokens {
		if t.Position.Line != line && t.Type != token.CommentType {
			line, onLine = t.Position.Line, 0
			for len(blocks) > 0 && blocks[len(blocks)-1].column > t.Position.Column {
				blocks = blocks[:len(blocks)-1]
			}
			if len(blocks) == 0 || blocks[len(blocks)-1].column < t.Position.Column {
				blocks = append(blocks, block{column: t.Position.Column})
			}
			if t.Type != token.SequenceEntryType && brackets == 0 {
				blocks[len(blocks)-1].lines++
			}
			if blocks[len(blocks)-1].lines > maxKeys {
				return b.fail(line, fmt.Sprintf("a map has more than %d keys", maxKeys), "this should be a short YAML file of settings")
			}
		}
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets = max(0, brackets-1)
		case token.SequenceEntryType, token.MappingKeyType, token.TagType:
			onLine++
		case token.CollectEntryType:
			onLine = 0
		case token.DocumentHeaderType, token.DocumentEndType:
			if documents++; documents > maxDepth {
				return b.secondDocument(line)
			}
		}
		if len(blocks)+brackets+onLine > maxDepth {
			return b.fail(line, fmt.Sprintf("nested more than %d deep", maxDepth), "flatten it")
		}
	}
	return nil
}

func (b *builder) secondDocument(line int) error {
	return b.fail(line, "a second YAML document begins", "remove the --- line above it")
}
