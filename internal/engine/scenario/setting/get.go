package setting

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/internal/engine/scenario/yamlfile"
	"github.com/terminode-sim/terminode/kernel"
)

// Value is what a key is set to.
type Value struct {
	// Data is a bool, an int64, a string, or a float64 in Unit. A list is given as its Text.
	Data any
	// Unit is one of package units; times are in seconds.
	Unit string
	// Text is YAML that Set reads back to the same value.
	Text string
}

// Get returns the field of the struct that settings points to.
func (f Field) Get(settings any) Value {
	source := reflect.ValueOf(settings).Elem().FieldByIndex(f.index)
	value := Value{Unit: f.Unit, Text: f.format(source)}
	switch {
	case source.Type() == timeType:
		value.Data = kernel.Time(source.Int()).Seconds()
	case source.CanInt():
		value.Data = source.Int()
	case source.CanFloat():
		value.Data = source.Float()
	case source.Kind() == reflect.Bool:
		value.Data = source.Bool()
	case source.Kind() == reflect.String:
		value.Data = source.String()
	default:
		value.Data, value.Unit = value.Text, units.None
	}
	return value
}

func (f Field) format(v reflect.Value) string {
	switch {
	case v.Type() == timeType:
		return units.FormatTime(kernel.Time(v.Int()))
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	case v.CanFloat():
		return units.Format(v.Float(), f.Unit)
	case v.Kind() == reflect.Bool:
		return strconv.FormatBool(v.Bool())
	case v.Kind() == reflect.String:
		return yamlfile.Quote(v.String())
	}
	items := make([]string, v.Len())
	for i := range items {
		items[i] = f.format(v.Index(i))
	}
	return "[" + strings.Join(items, ", ") + "]"
}
