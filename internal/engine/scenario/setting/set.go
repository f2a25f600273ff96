package setting

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/internal/engine/scenario/yamlfile"
)

// Set reads text into the field of the struct that settings points to. A path is relative
// to dir, or to the working folder if that is empty. The caller adds file and line to the error.
func (f Field) Set(settings any, text, dir string) *problem.Error {
	target := reflect.ValueOf(settings).Elem().FieldByIndex(f.index)
	node, err := readValue(target.Type(), text)
	if err == nil {
		err = f.assign(target, node, dir)
	}
	if quantity, ok := errors.AsType[*units.Error](err); ok {
		return &problem.Error{Key: f.Key, What: quantity.What, Remedy: quantity.Remedy}
	}
	if bad, ok := errors.AsType[*problem.Error](err); ok {
		return &problem.Error{Key: f.Key, What: bad.What, Remedy: bad.Remedy}
	}
	if err != nil {
		return &problem.Error{Key: f.Key, What: err.Error()}
	}
	return nil
}

func refuse(remedy, format string, args ...any) error {
	return &problem.Error{What: fmt.Sprintf(format, args...), Remedy: remedy}
}

// readValue lets a list go without its brackets, which a shell would want quoted.
func readValue(kind reflect.Type, text string) (*yamlfile.Node, error) {
	node, err := yamlfile.ParseValue("", text)
	if err != nil || node.Kind != yamlfile.Scalar || kind.Kind() != reflect.Slice && kind.Kind() != reflect.Array {
		return node, err
	}
	list := &yamlfile.Node{Kind: yamlfile.List}
	for part := range strings.FieldsFuncSeq(node.Text, func(r rune) bool { return r == ',' }) {
		list.Items = append(list.Items, &yamlfile.Node{Text: part})
	}
	if _, err := units.ParseTime(node.Text); err == nil && kind == spanType && len(list.Items) == 2 {
		return nil, refuse("write one time with a decimal point, or two in brackets", "%s could be one time or two", node.Text)
	}
	return list, nil
}

func (f Field) assign(target reflect.Value, node *yamlfile.Node, dir string) error {
	if kind := target.Kind(); kind == reflect.Slice || kind == reflect.Array {
		return f.assignList(target, node, dir)
	}
	if node.Kind != yamlfile.Scalar {
		return refuse("give one value; a sweep file tries several", "takes one value, not %.60s", node)
	}
	text := strings.TrimSpace(node.Text)
	if text == "" && (target.Kind() != reflect.String || f.Choices != nil) {
		return refuse("give one, or remove the key to get the default", "has no value")
	}
	switch target.Kind() {
	case reflect.Bool:
		return assignBool(target, text)
	case reflect.String:
		return f.assignString(target, text, dir)
	}
	return f.assignNumber(target, text)
}

func (f Field) assignList(target reflect.Value, node *yamlfile.Node, dir string) error {
	items, kind := node.Items, target.Type()
	if kind == spanType && len(items) == 1 {
		items = []*yamlfile.Node{items[0], items[0]}
	}
	switch {
	case node.Kind != yamlfile.List:
		return refuse("write it in brackets, like "+f.format(target), "takes a list, not %.60s", node)
	case kind.Kind() == reflect.Slice:
		target.Set(reflect.MakeSlice(kind, len(items), len(items))) // the default's array is shared
	case len(items) != kind.Len():
		return refuse("commas part the values, so write decimals with a point",
			"takes %d values, and %.60s has %d", kind.Len(), node, len(items))
	}
	for i, item := range items {
		if err := f.assign(target.Index(i), item, dir); err != nil {
			return err
		}
	}
	if span, ok := target.Interface().(Span); ok && span[0] > span[1] {
		return refuse("put the earlier time first", "%.60s ends before it begins", node)
	}
	return nil
}

func assignBool(target reflect.Value, text string) error {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		target.SetBool(true)
	case "false", "no", "off", "0":
		target.SetBool(false)
	default:
		return refuse("write true or false", "%.60q is neither true nor false", text)
	}
	return nil
}

func (f Field) assignString(target reflect.Value, text, dir string) (err error) {
	switch {
	case target.Type() == pathType && text != "":
		text, err = Absolute(text, dir)
	case f.Choices != nil:
		text, err = choose(text, f.Choices)
	}
	target.SetString(text)
	return err
}

func choose(text string, choices []string) (string, error) {
	for _, choice := range choices {
		if strings.EqualFold(text, choice) {
			return choice, nil
		}
	}
	return "", refuse(Suggest(text, choices), "unknown value %.60q", text)
}

// Absolute resolves a path as a user wrote it against dir, or the working folder if that is empty.
// It reads ~ as the home folder, and backslashes as slashes unless a file has them in its name.
func Absolute(path, dir string) (string, error) {
	resolve := func(path string) string {
		if rest, ok := strings.CutPrefix(path, "~/"); ok {
			if home, err := os.UserHomeDir(); err == nil {
				return filepath.Join(home, rest)
			}
		}
		if filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(dir, path)
	}
	if strings.Contains(path, `\`) {
		if _, err := os.Stat(resolve(path)); err != nil {
			path = strings.ReplaceAll(path, `\`, "/")
		}
	}
	return filepath.Abs(resolve(path))
}

func (f Field) assignNumber(target reflect.Value, text string) error {
	var value float64
	switch {
	case target.Type() == timeType:
		t, err := units.ParseTime(text)
		if err != nil {
			return err
		}
		if f.Min == "" && t < 0 {
			return refuse("give at least 0s", "%.60s is negative", text)
		}
		value = t.Seconds()
		target.SetInt(int64(t))
	case target.CanInt():
		n, err := units.ParseInt(text, f.Unit)
		if err != nil {
			return err
		}
		if target.OverflowInt(n) {
			return refuse("give a smaller value", "%.60s is too large", text)
		}
		value = float64(n)
		target.SetInt(n)
	default:
		var err error
		if value, err = units.Parse(text, f.Unit); err != nil {
			return err
		}
		target.SetFloat(value)
	}
	return f.checkBounds(value, text)
}

func (f Field) checkBounds(value float64, text string) error {
	if least, err := units.Parse(f.Min, f.Unit); err == nil && value < least {
		return refuse("give at least "+f.Min, "%.60s is too small", text)
	}
	if most, err := units.Parse(f.Max, f.Unit); err == nil && value > most {
		return refuse("give at most "+f.Max, "%.60s is past the limit", text)
	}
	return nil
}
