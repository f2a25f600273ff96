package units

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/terminode-sim/terminode/kernel"
)

func TestQuantitiesAsPeopleTypeThem(t *testing.T) {
	for _, c := range []struct {
		text, unit string
		want       float64
	}{
		{"250", Metres, 250}, {"1.1km", Metres, 1100}, {" 1,5 KM ", Metres, 1500}, {"1e3", Metres, 1000}, {"1E+03m", Metres, 1000},
		{"1 500 m", Metres, 1500}, {"1\u00a0500,5m", Metres, 1500.5}, {"1,000,000", None, 1e6}, {"1.000,5", None, 1000.5},
		{"10_000", None, 1e4}, {"1'000", None, 1000}, {"010", None, 10}, {".5", None, 0.5}, {"5.", None, 5}, {"−2", None, -2},
		{"0,125", None, 0.125}, {"900 s", Seconds, 900}, {"15min", Seconds, 900}, {"72km/h", Speed, 20}, {"72 km / h", Speed, 20},
		{"1KiB", Bytes, 1024}, {"100mW", Watts, 0.1}, {"2.4GHz", Hertz, 2.4e9}, {"2Mbps", BitRate, 2e6}, {"10dB", Ratio, 10},
	} {
		if got, err := Parse(c.text, c.unit); err != nil || got != c.want {
			t.Errorf("%q is %v (%v), want %v", c.text, got, err, c.want)
		}
	}
	if got, err := Parse("20 dBm", Watts); err != nil || math.Abs(got-0.1) > 1e-12 {
		t.Errorf("20 dBm is %v W (%v)", got, err)
	}
}

func TestWhatIsUnclearIsRefusedWithItsCause(t *testing.T) {
	for _, c := range []struct{ text, unit, want string }{
		{"1,500", Metres, "write 1500 or 1.5"}, {"15m", Seconds, "not a time"}, {"15", Watts, "watts or dBm"},
		{"2MB/s", BitRate, "bits or bytes"}, {"NaN", None, "not a number"}, {".inf", None, "not a number"}, {"1e999", None, "too large"},
		{"1e99999", None, "not a number"}, {"0x10", None, "not a number"}, {"1/2", None, "not a number"}, {"1 2", None, "not a number"},
		{"1.2.3", None, "not a number"}, {"1:30", Seconds, "not a time"}, {"", None, "not a number"}, {"999dBm", Watts, "out of range"},
	} {
		if got, err := Parse(c.text, c.unit); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q is %v (%v), want the error %q", c.text, got, err, c.want)
		}
	}
	for text, want := range map[string]string{"10.000": "write 10000 or 10", "2.5": "not a whole number", "1e19": "too large"} {
		if got, err := ParseInt(text, None); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q is %v (%v), want the error %q", text, got, err, want)
		}
	}
}

func TestWhatIsWrittenReadsBackToTheBit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		unit := rapid.SampledFrom([]string{None, Metres, Speed, Degrees, Bytes, Watts, Hertz, BitRate, Ratio}).Draw(t, "unit")
		value := rapid.Float64Range(-1e20, 1e20).Draw(t, "value")
		if got, err := Parse(Format(value, unit), unit); err != nil || got != value {
			t.Fatalf("%v is written %s, which is %v (%v)", value, Format(value, unit), got, err)
		}
		moment := kernel.Time(rapid.Int64Range(0, int64(kernel.Never)-1).Draw(t, "time"))
		if got, err := ParseTime(FormatTime(moment)); err != nil || got != moment {
			t.Fatalf("%d ns is written %s, which is %d (%v)", moment, FormatTime(moment), got, err)
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"1.5km", "1 000,5 m", "-81dBm", "1e-300s", "2.4GHz", "1e-37", "1e-40W"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for unit := range dimensions {
			value, err := Parse(text, unit)
			if err != nil {
				continue
			}
			if again, err := Parse(Format(value, unit), unit); err != nil || again != value {
				t.Errorf("%q is %v %s, written %s, which is %v (%v)", text, value, unit, Format(value, unit), again, err)
			}
		}
	})
}
