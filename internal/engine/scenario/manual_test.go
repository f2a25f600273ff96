package scenario_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
)

var settingRow = regexp.MustCompile("^\\| `([a-z][a-z0-9_.-]*)` \\|(.*)")

// settingRows returns, by key, the rest of each row in a page's tables that have a column Default.
func settingRows(t *testing.T, path string) map[string]string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rows, inSettings := map[string]string{}, false
	for line := range strings.Lines(string(text)) {
		inSettings = strings.HasPrefix(line, "|") && (inSettings || strings.Contains(line, "| Default |"))
		if row := settingRow.FindStringSubmatch(line); inSettings && row != nil {
			if _, repeated := rows[row[1]]; repeated {
				t.Errorf("%s lists %s twice", path, row[1])
			}
			rows[row[1]] = row[2]
		}
	}
	return rows
}

// ownPage reports whether a key belongs on a protocol's page, and on whose.
func ownPage(key string) (protocol, rest string, ok bool) {
	parts := strings.SplitN(key, ".", 3)
	if len(parts) < 3 || parts[0] != "routing" || parts[1] == "beacons" {
		return "", "", false
	}
	return parts[1], parts[2], true
}

func TestTheReferenceHasEveryKeyWithItsDefaultsAndValues(t *testing.T) {
	rows, fields := map[string]string{}, builtin.Catalog().Fields()
	pages, _ := filepath.Glob("../../../docs/*.md")
	for _, page := range pages {
		for key, row := range settingRows(t, page) {
			// Some pages list other things with defaults, such as a protocol's keys without their section.
			if _, exists := setting.Find(fields, key); exists && rows[key] != "" {
				t.Errorf("%s lists %s, which another page has too", page, key)
			} else if exists {
				rows[key] = row
			} else if section, _, _ := strings.Cut(key, "."); filepath.Base(page) == "scenarios.md" || section != key && slices.ContainsFunc(fields, func(f setting.Field) bool { return strings.HasPrefix(f.Key, section+".") }) {
				t.Errorf("%s: there is no key %s", page, key)
			}
		}
	}
	for _, field := range fields {
		if _, _, elsewhere := ownPage(field.Key); elsewhere {
			continue
		}
		defaults, _, _ := strings.Cut(rows[field.Key], "|")
		for _, text := range []string{"", "radio.preset: glomosim", "mobility.model: towns", "mobility.model: country"} {
			value, _ := mustLoad(t, text).Get(field.Key)
			isChoice := strings.HasPrefix(text, field.Key+":")
			isFormula := field.Key == "traffic.flows" && strings.HasSuffix(text, "country")
			if value.Data != "" && !isChoice && !isFormula && !strings.Contains(defaults, "`"+value.Text+"`") {
				t.Errorf("%s: the default `%s` with %q is not in %q", field.Key, value.Text, text, defaults)
			}
		}
		for _, value := range slices.Concat(field.Choices, []string{field.Min, field.Max}) {
			inDefaultList := field.Key == "output.tables" && strings.Contains(defaults, value)
			if rows[field.Key] == "" || value != "" && !inDefaultList && !strings.Contains(rows[field.Key], "`"+value+"`") {
				t.Errorf("%s: the row is missing, or lacks `%s`", field.Key, value)
			}
		}
	}
}

// A page serves the protocols that it is named for, or whose keys it mentions as routing.NAME. Its rows may leave that part out.
func TestProtocolPagesHaveEverySettingWithItsDefault(t *testing.T) {
	defaults, fields := mustLoad(t, ""), builtin.Catalog().Fields()
	documented := map[string]bool{}
	pages, _ := filepath.Glob("../../../docs/protocols/*.md")
	for _, page := range pages {
		text, _ := os.ReadFile(page)
		serves := func(protocol string) bool {
			return filepath.Base(page) == protocol+".md" || regexp.MustCompile(`routing\.`+protocol+"[.`]").Match(text)
		}
		for key, row := range settingRows(t, page) {
			exists := false
			for _, field := range fields {
				protocol, rest, ok := ownPage(field.Key)
				if key == field.Key || ok && key == rest && serves(protocol) {
					value, _ := defaults.Get(field.Key)
					exists = true
					documented[field.Key] = documented[field.Key] || strings.Contains(row, "`"+value.Text+"`")
				}
			}
			if !exists {
				t.Errorf("%s: there is no setting %s", page, key)
			}
		}
	}
	for _, field := range fields {
		if _, _, ok := ownPage(field.Key); ok && !documented[field.Key] {
			value, _ := defaults.Get(field.Key)
			t.Errorf("no page has a row for %s with the default `%s`", field.Key, value.Text)
		}
	}
}
