package report

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/base/problem"
)

// Table returns the selected means of the sweep in dir, or its paired differences, in the format "latex" or "markdown".
func Table(dir, format string, options Options) (string, error) {
	typeset, known := map[string]func(*table) string{"latex": (*table).latex, "markdown": (*table).markdown}[strings.ToLower(format)]
	switch {
	case !known:
		return "", &problem.Error{File: "--table", What: fmt.Sprintf("%.60q is not a table format", format), Remedy: "choose latex or markdown"}
	case !sweep.Is(dir):
		return "", needsSweep(dir)
	}
	l, err := openSweep(dir, options)
	switch {
	case err != nil:
		return "", err
	case l.paired:
		return typeset(l.pairTable()), nil
	}
	return typeset(l.pointTable()), nil
}

// lines returns the heading and the rows, each with its escaped cells joined by sep.
func (t *table) lines(escape func(cell) string, sep string) (heading string, rows []string) {
	join := func(cells []cell) string {
		texts := make([]string, len(cells))
		for i, c := range cells {
			c.Text = strings.Map(blankControl, c.Text)
			texts[i] = escape(c)
		}
		return strings.Join(texts, sep)
	}
	var titles []cell
	for _, c := range t.Columns {
		titles = append(titles, cell{Text: c.Title})
	}
	for _, r := range t.Rows {
		rows = append(rows, join(r.Cells))
	}
	return join(titles), rows
}

func blankControl(r rune) rune {
	if unicode.IsControl(r) {
		return ' '
	}
	return r
}

func (t *table) alignments(left, right string) (all []string) {
	for _, c := range t.Columns {
		if c.Numeric {
			all = append(all, right)
		} else {
			all = append(all, left)
		}
	}
	return all
}

var (
	// Brackets and stars would be options of the \\ before them, and a hyphen or quote would join the next into a ligature.
	latexText = strings.NewReplacer(
		`\`, `\textbackslash{}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`, "{", `\{`, "}", `\}`,
		"~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
		"[", "{[}", "]", "{]}", "*", "{*}", "--", "-{}-{}", "`", `\textasciigrave{}`, missing, "--", "…", `\dots{}`)
	latexNumber = strings.NewReplacer("±", `$\pm$`, "-", "$-$", "+", "$+$")

	markdownMark = regexp.MustCompile("[\\\\`*_\\[\\]<>|&~$]")
)

// latex needs no package.
func (t *table) latex() string {
	heading, rows := t.lines(func(c cell) string {
		if c.Order != "" {
			return latexNumber.Replace(c.Text)
		}
		return latexText.Replace(c.Text)
	}, " & ")
	const end = ` \\` + "\n"
	return `\begin{tabular}{` + strings.Join(t.alignments("l", "r"), "") + "}\n\\hline\n" +
		heading + end + "\\hline\n" + strings.Join(rows, end) + end + "\\hline\n\\end{tabular}\n"
}

func (t *table) markdown() string {
	const sep = " | "
	heading, rows := t.lines(func(c cell) string { return markdownMark.ReplaceAllString(c.Text, `\$0`) }, sep)
	lines := append([]string{heading, strings.Join(t.alignments("---", "---:"), sep)}, rows...)
	return "| " + strings.Join(lines, " |\n| ") + " |\n"
}
