// Package dump prints any value on one line, such as a protocol's header. Unlike package fmt it
// follows pointers, so that the text holds no address and is the same in every run.
//
// No argument of its functions escapes to the heap. A call that is skipped therefore costs no allocation.
package dump

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/kernel"
)

// Limits that end a cycle, and keep a whole routing table from filling a line.
const (
	maxDepth = 12
	maxBytes = 2000
)

// Names returns the id by which users know a node.
type Names func(kernel.NodeID) string

// Value prints a value field by field. It leaves out fields that are nil, empty or false.
func (names Names) Value(value any) string {
	return string(names.append(nil, reflect.ValueOf(value), 0))
}

// Sprintf is fmt.Sprintf for numbers, strings and booleans. It prints any other argument as Value does, whatever its verb.
func (names Names) Sprintf(format string, args []any) string {
	copies := make([]any, len(args))
	for i := range args {
		v := reflect.ValueOf(args[i])
		if !v.IsValid() {
			continue
		}
		scalar := reflect.New(v.Type()).Elem()
		switch {
		case v.Type() == nodeType:
			copies[i] = verbatim(names.Value(args[i]))
			continue
		case v.CanInt():
			scalar.SetInt(v.Int())
		case v.CanUint():
			scalar.SetUint(v.Uint())
		case v.CanFloat():
			scalar.SetFloat(v.Float())
		case v.Kind() == reflect.Bool:
			scalar.SetBool(v.Bool())
		case v.Kind() == reflect.String:
			scalar.SetString(strings.Clone(v.String()))
		default:
			copies[i] = verbatim(names.Value(args[i]))
			continue
		}
		copies[i] = scalar.Interface()
	}
	return fmt.Sprintf(format, copies...)
}

type verbatim string

func (v verbatim) Format(state fmt.State, _ rune) { fmt.Fprint(state, string(v)) }

var (
	nodeType = reflect.TypeFor[kernel.NodeID]()
	timeType = reflect.TypeFor[kernel.Time]()
)

func (names Names) append(text []byte, v reflect.Value, depth int) []byte {
	switch kind := v.Kind(); {
	case depth > maxDepth:
		return append(text, "..."...)
	case !v.IsValid():
		return append(text, "nil"...)
	case v.Type() == nodeType:
		return append(text, names(kernel.NodeID(v.Int()))...)
	case v.Type() == timeType:
		return append(text, kernel.Time(v.Int()).String()...)
	case v.CanInt():
		return strconv.AppendInt(text, v.Int(), 10)
	case v.CanUint():
		return strconv.AppendUint(text, v.Uint(), 10)
	case v.CanFloat() && math.Abs(v.Float()) >= 10 && math.Abs(v.Float()) < 1e12:
		return strconv.AppendFloat(text, math.Round(v.Float()*100)/100, 'f', -1, 64)
	case v.CanFloat():
		return strconv.AppendFloat(text, v.Float(), 'g', 4, 64)
	case kind == reflect.Bool:
		return strconv.AppendBool(text, v.Bool())
	case kind == reflect.String:
		return strconv.AppendQuote(text, v.String())
	case kind == reflect.Pointer || kind == reflect.Interface:
		return names.append(text, v.Elem(), depth+1)
	case kind == reflect.Struct:
		return append(names.appendFields(append(text, '{'), v, depth), '}')
	case kind == reflect.Slice || kind == reflect.Array:
		return append(names.appendItems(append(text, '['), v, depth), ']')
	case kind == reflect.Map:
		return append(strconv.AppendInt(append(text, "map of "...), int64(v.Len()), 10), " entries"...)
	}
	return append(text, v.Kind().String()...)
}

func (names Names) appendFields(text []byte, v reflect.Value, depth int) []byte {
	start := len(text)
	for i := range v.NumField() {
		field := v.Field(i)
		if isBlank(field) {
			continue
		}
		if len(text) > start {
			text = append(text, ' ')
		}
		if len(text) > maxBytes {
			return append(text, "..."...)
		}
		text = names.append(append(text, v.Type().Field(i).Name+":"...), field, depth+1)
	}
	return text
}

func (names Names) appendItems(text []byte, v reflect.Value, depth int) []byte {
	for i := range v.Len() {
		if i > 0 {
			text = append(text, ' ')
		}
		if len(text) > maxBytes {
			return append(text, "..."...)
		}
		text = names.append(text, v.Index(i), depth+1)
	}
	return text
}

func isBlank(v reflect.Value) bool {
	switch kind := v.Kind(); {
	case kind == reflect.Bool:
		return !v.Bool()
	case slices.Contains([]reflect.Kind{reflect.Slice, reflect.Map, reflect.String}, kind):
		return v.Len() == 0
	case slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Interface, reflect.Func}, kind):
		return v.IsNil()
	}
	return false
}
