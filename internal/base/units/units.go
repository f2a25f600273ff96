// Package units reads and writes quantities as people type them: 1.5km, 900 s, 72km/h, 1e3, 0,5s.
package units

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/portable"
	"github.com/terminode-sim/terminode/kernel"
)

// The units that values are held in. A number written without a unit is in these, except a power.
const (
	None     = ""
	Seconds  = "s"
	Metres   = "m"
	Speed    = "m/s"
	Degrees  = "deg"
	Bytes    = "B"
	Watts    = "W"
	Hertz    = "Hz"
	Joules   = "J"
	BitRate  = "b/s"
	Ratio    = "ratio" // of two powers
	Decibels = "dB"
)

// A multiple is num/den of the base unit, under any of its space-separated lower-case names.
type multiple struct {
	names    string
	num, den int64
}

type dimension struct {
	noun, example string
	multiples     []multiple
}

var dimensions = map[string]dimension{
	None: {"a number", "12, 0.5 or 1e3", nil},
	Seconds: {"a time", "900s, 15min, 2h, 50ms or 10us", []multiple{
		{"s sec secs second seconds", 1, 1}, {"ms", 1, 1e3}, {"us µs μs", 1, 1e6}, {"ns", 1, 1e9},
		{"min mins minute minutes", 60, 1}, {"h hr hour hours", 3600, 1}, {"d day days", 86400, 1},
	}},
	Metres: {"a length", "250m or 1.5km", []multiple{
		{"m metre metres meter meters", 1, 1}, {"km", 1e3, 1}, {"cm", 1, 100}, {"mm", 1, 1e3},
		{"ft foot feet", 3048, 1e4}, {"yd yard yards", 9144, 1e4}, {"mi mile miles", 1609344, 1e3}, {"nmi", 1852, 1},
	}},
	Speed:   {"a speed", "20m/s or 72km/h", []multiple{{"m/s", 1, 1}, {"km/h kmh kph", 1000, 3600}, {"mph", 1609344, 3600e3}}},
	Degrees: {"an angle", "45deg", []multiple{{"deg degrees °", 1, 1}}},
	Bytes:   {"a size", "512 or 512B", []multiple{{"b byte bytes", 1, 1}, {"kib", 1024, 1}}},
	Watts:   {"a power", "15dBm, 100mW or 0.28W", []multiple{{"w", 1, 1}, {"mw", 1, 1e3}}},
	Hertz:   {"a frequency", "914MHz or 2.4GHz", []multiple{{"hz", 1, 1}, {"khz", 1e3, 1}, {"mhz", 1e6, 1}, {"ghz", 1e9, 1}}},
	Joules:  {"an energy", "100J, 20kJ or 2.5Wh", []multiple{{"j", 1, 1}, {"mj", 1, 1e3}, {"kj", 1e3, 1}, {"wh", 3600, 1}, {"mwh", 3600, 1e3}}},
	BitRate: {"a bit rate", "2Mb/s or 250kb/s", []multiple{
		{"b/s bit/s bps", 1, 1}, {"kb/s kbit/s kbps", 1e3, 1}, {"mb/s mbit/s mbps", 1e6, 1},
	}},
	Ratio:    {"a ratio", "10dB, or a plain factor", nil},
	Decibels: {"a number of decibels", "6dB", []multiple{{"db", 1, 1}}},
}

// Known reports whether unit is one of the constants above.
func Known(unit string) bool {
	_, ok := dimensions[unit]
	return ok
}

// Error says why a text is not a quantity, and what to write.
type Error struct{ What, Remedy string }

func (e *Error) Error() string { return e.What + "; " + e.Remedy }

func notA(text, unit string) error {
	d := dimensions[unit]
	return &Error{fmt.Sprintf("%.60q is not %s", text, d.noun), "write it like " + d.example}
}

// Parse returns a finite quantity in the given unit.
func Parse(text, unit string) (float64, error) {
	exact, err := parseExact(text, unit)
	if err != nil {
		return 0, err
	}
	value, _ := exact.Float64()
	if math.IsInf(value, 0) {
		return 0, tooLarge(text)
	}
	return value, nil
}

// ParseInt returns a whole quantity in the given unit.
func ParseInt(text, unit string) (int64, error) {
	if number, suffix := split(text); suffix == "" && pointOrThousands.MatchString(number) {
		return 0, ambiguous(number, ".")
	}
	exact, err := parseExact(text, unit)
	switch {
	case err != nil:
		return 0, err
	case !exact.IsInt():
		return 0, &Error{fmt.Sprintf("%.60q is not a whole number", text), "round it"}
	case !exact.Num().IsInt64():
		return 0, tooLarge(text)
	}
	return exact.Num().Int64(), nil
}

// ParseTime returns a time, to the nearest nanosecond.
func ParseTime(text string) (kernel.Time, error) {
	exact, err := parseExact(text, Seconds)
	if err != nil {
		return 0, err
	}
	rounded := exact.Mul(exact, big.NewRat(int64(kernel.Second), 1)).FloatString(0)
	nanoseconds, err := strconv.ParseInt(rounded, 10, 64)
	if t := kernel.Time(nanoseconds); err == nil && -kernel.Never < t && t < kernel.Never {
		return t, nil
	}
	return 0, tooLarge(text)
}

func tooLarge(text string) error {
	return &Error{fmt.Sprintf("%.60q is too large", text), "give a smaller value"}
}

// parseExact rounds nothing, so that 1.1km and 1100m give the same run.
func parseExact(text, unit string) (*big.Rat, error) {
	number, suffix := split(text)
	plain, err := plainNumber(number)
	if err != nil {
		return nil, err
	}
	value, ok := new(big.Rat).SetString(plain)
	if !ok {
		return nil, notA(text, unit)
	}
	name := strings.ToLower(suffix)
	switch {
	case unit == Watts && name == "":
		return nil, &Error{fmt.Sprintf("%s could be watts or dBm", number), fmt.Sprintf("write %[1]sW or %[1]sdBm", number)}
	case unit == BitRate && (strings.Contains(suffix, "B/s") || strings.Contains(suffix, "Bps")):
		return nil, &Error{fmt.Sprintf("%.60q could be bits or bytes a second", text), "write bits, like 2Mb/s"}
	case unit == Joules && strings.HasPrefix(suffix, "M"):
		return nil, &Error{fmt.Sprintf("%.60q could be milli or mega", text), "write mJ or mWh for the one, and kJ or Wh for the other"}
	case unit == Watts && name == "dbm":
		return fromDecibels(text, value, 0)
	case unit == Ratio && name == "db":
		return fromDecibels(text, value, 30)
	case name == "":
		return value, nil
	}
	for _, m := range dimensions[unit].multiples {
		for known := range strings.FieldsSeq(m.names) {
			if name == known {
				return value.Mul(value, big.NewRat(m.num, m.den)), nil
			}
		}
	}
	return nil, notA(text, unit)
}

func fromDecibels(text string, level *big.Rat, offset float64) (*big.Rat, error) {
	const widest = 300
	decibels, _ := level.Float64()
	if math.Abs(decibels) > widest {
		return nil, &Error{fmt.Sprintf("%.60q is out of range", text), fmt.Sprintf("stay within %d dB of zero", widest)}
	}
	if tens := decibels / 10; offset != 0 && tens == math.Trunc(tens) {
		return new(big.Rat).SetFloat64(math.Pow10(int(tens))), nil // 10dB is exactly the presets' 10
	}
	return new(big.Rat).SetFloat64(portable.Watts(decibels + offset)), nil
}

// Format writes a quantity so that Parse gives back the same bits.
func Format(value float64, unit string) string {
	switch unit {
	case Watts:
		if text := formatNumber(math.Round(1000*math.Log10(value)+3000)/100) + "dBm"; readsAs(text, value, unit) {
			return text
		}
	case Hertz, BitRate:
		if value >= 1e6 && math.Mod(value, 1e5) == 0 {
			return formatNumber(value/1e6) + "M" + unit
		}
	case Ratio:
		if text := formatNumber(math.Round(1000*math.Log10(value))/100) + "dB"; value != math.Round(value) && readsAs(text, value, unit) {
			return text
		}
		return formatNumber(value)
	case Bytes:
		return formatNumber(value)
	}
	return formatNumber(value) + unit
}

func readsAs(text string, value float64, unit string) bool {
	read, err := Parse(text, unit)
	return err == nil && read == value
}

func formatNumber(value float64) string {
	if size := math.Abs(value); size != 0 && (size < 1e-6 || size >= 1e15) {
		return strconv.FormatFloat(value, 'e', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// FormatTime writes t in seconds, exactly.
func FormatTime(t kernel.Time) string {
	text := big.NewRat(int64(t), int64(kernel.Second)).FloatString(9)
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".") + "s"
}
