package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
)

// manual returns the text of every page, by its path from the root.
func manual(t *testing.T) map[string]string {
	t.Chdir("../../..")
	pages := map[string]string{}
	for _, pattern := range []string{"*.md", "docs/*.md", "docs/*/*.md"} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			pages[filepath.ToSlash(path)] = string(text)
		}
	}
	return pages
}

func testApp() *app { return &app{name: "terminode", catalog: builtin.Catalog()} }

func TestTheManualHasEveryCommandAndFlag(t *testing.T) {
	pages := manual(t)
	for _, command := range testApp().commands() {
		if command.Hidden {
			continue
		}
		if !strings.Contains(command.Description, "Examples:\n  terminode "+command.Name) {
			t.Errorf("the help of %s has no example", command.Name)
		}
		row := regexp.MustCompile("(?m)^\\| \\[?`" + command.Name + "`(?:\\]\\(([^#)]*))?").FindStringSubmatch(pages["docs/commands.md"])
		if row == nil {
			t.Errorf("docs/commands.md does not list %s", command.Name)
			continue
		}
		text := pages["docs/commands.md"] + pages["docs/"+row[1]]
		if command.Name == "study" { // it runs sweeps, and takes their flags
			text += pages["docs/sweeps.md"]
		}
		for _, flag := range flagNames(command) {
			if !strings.Contains(text, flag) {
				t.Errorf("the page of %s does not explain %s", command.Name, flag)
			}
		}
	}
}

func TestShownCommandsHaveRealFlagsAndSettings(t *testing.T) {
	a, texts := testApp(), manual(t)
	for _, command := range a.commands() {
		texts["the help of "+command.Name] = command.Description
	}
	shown := regexp.MustCompile("(?m)(?:^ *|`|cmd/)terminode ((?:" + strings.Join(commandNames(a.commands()), "|") + ") [^`|>#\\\\\n]*--[^`|>#\\\\\n]*)")
	checked := 0
	for where, text := range texts {
		for _, line := range shown.FindAllStringSubmatch(text, -1) {
			checked++
			words := strings.Fields(strings.NewReplacer("'", "", `"`, "").Replace(line[1]))
			if _, err := a.arrange(a.commands(), words); err != nil {
				t.Errorf("%s: %s: %v", where, line[1], err)
			}
			var overrides []scenario.Override
			for i, word := range words[1:] {
				if o, err := scenario.ParseSet(word); words[i] == "--set" && err == nil && word != strings.ToUpper(word) && !strings.HasSuffix(word, ",") {
					overrides = append(overrides, o)
				}
			}
			if _, err := scenario.Load(a.catalog, "lgf-50", overrides...); err != nil {
				t.Errorf("%s: %s: %v", where, line[1], err)
			}
		}
	}
	if checked < 10 {
		t.Errorf("found only %d commands", checked)
	}
}

func TestTheProtocolExamplesAreTheTestedOnes(t *testing.T) {
	page := manual(t)["docs/protocol-api.md"]
	asProgram := strings.NewReplacer("package terminode_test", "package main", "func Example_dropper", "func main")
	for _, file := range []string{"example_dropper_test.go", "example_relay_test.go"} {
		source, err := os.ReadFile(file)
		code, output, _ := strings.Cut(asProgram.Replace(string(source)), "\t// Output:\n")
		output = strings.ReplaceAll(strings.TrimSuffix(output, "}\n"), "\t// ", "")
		if err != nil || !strings.Contains(page, code) || !strings.Contains(page, output) || strings.Count(code, "\n") >= 80 {
			t.Errorf("the page differs from %s, or that has over 80 lines: %v", file, err)
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	pages := manual(t)
	link, heading := regexp.MustCompile(`\]\(([^)#: ]*)(?:#([^)]*))?\)`), regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for page, text := range pages {
		for _, l := range link.FindAllStringSubmatch(text, -1) {
			target := page
			if l[1] != "" {
				target = filepath.ToSlash(filepath.Join(filepath.Dir(page), l[1]))
			}
			anchors := []string{""}
			for _, h := range heading.FindAllStringSubmatch(pages[target], -1) {
				anchors = append(anchors, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-"))
			}
			if _, err := os.Stat(target); err != nil || !slices.Contains(anchors, l[2]) {
				t.Errorf("%s: the link %s leads nowhere", page, l[0])
			}
		}
	}
}
