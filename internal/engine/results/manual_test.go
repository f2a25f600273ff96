package results

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/terminode-sim/terminode/export"
)

func TestTheManualListsEveryFieldAndColumn(t *testing.T) {
	want := map[string][]string{}
	for field := range reflect.TypeFor[Summary]().Fields() {
		want["Summary"] = append(want["Summary"], strings.TrimSuffix(field.Tag.Get("json"), ",omitempty"))
	}
	for _, name := range TableNames() {
		named := tables[name](layout{ids: newNodeIDs([]string{"a"}), shortestHops: true, heights: true, energy: true}).columns
		for i, column := range tables[name](layout{shortestHops: true, heights: true, energy: true}).columns {
			if column.Type != named[i].Type {
				column.Type = export.Type("node")
			}
			if column.Nullable {
				column.Type += "?"
			}
			want[name] = append(want[name], column.Name+" "+string(column.Type))
		}
	}

	manual, err := os.ReadFile("../../../docs/output.md")
	if err != nil {
		t.Fatal(err)
	}
	got, section := map[string][]string{}, ""
	for line := range strings.Lines(string(manual)) {
		switch {
		case strings.HasPrefix(line, "##"):
			section = strings.Trim(line, "# \r\n")
		case strings.HasPrefix(line, "| `") && section != "" && !strings.Contains(section, " "):
			cells := strings.Split(line, "|")
			for name := range strings.SplitSeq(cells[1], ",") {
				if name = strings.Trim(name, " `"); section != "Summary" {
					name += " " + strings.TrimSpace(cells[2])
				}
				got[section] = append(got[section], name)
			}
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("docs/output.md (+) differs from the code (-):\n%s", diff)
	}
}
