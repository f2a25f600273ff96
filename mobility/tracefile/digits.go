package tracefile

import (
	"cmp"
	"fmt"
	"math"
	"strings"
)

// inSeconds is the value of Options.Times that rules out a clock's digits.
const inSeconds = "seconds"

// digitLayout is a way to write a clock's time as one number.
type digitLayout string

// digitLayouts are those that are read, each with the lowest number at which to suspect it.
var digitLayouts = []struct {
	layout digitLayout
	lowest float64
}{
	{"yyyymmddhhmmss", 0}, {"yyyymmddhhmm", 0}, {"yymmddhhmmss", 1e10}, {"hhmmssfff", 1e7}, {"hhmmss", 1e4}, {"hhmm", math.Inf(1)},
}

func isDigitLayout(name string) bool {
	for _, known := range digitLayouts {
		if string(known.layout) == name {
			return true
		}
	}
	return false
}

// read turns a number such as 95930 into seconds. The kind is 0 if it does not fit the layout.
func (layout digitLayout) read(number float64) (seconds float64, kind timeKind) {
	digits, inThousandths := strings.CutSuffix(string(layout), "fff")
	if inThousandths {
		number /= 1000
	}
	if !strings.HasSuffix(digits, "ss") {
		if number != math.Trunc(number) {
			return 0, 0
		}
		number *= 100
	}
	if !(0 <= number && number < 1e14) {
		return 0, 0
	}
	whole, fraction := math.Modf(number)
	n := int(whole)
	date, hour, minute, second := n/1e6, n/1e4%100, n/100%100, n%100
	if hour >= 24 || minute >= 60 || second >= 60 {
		return 0, 0
	}
	seconds = float64(hour*3600+minute*60+second) + fraction
	switch {
	case digits[0] == 'h' && date == 0:
		return seconds, timeOfDay
	case strings.HasPrefix(digits, "yymm") && date < 1e6:
		date += 2000e4
	case !strings.HasPrefix(digits, "yyyy"):
		return 0, 0
	}
	if start, ok := midnight(date/1e4, date/100%100, date%100); ok && 1970e4 < date && date < 2100e4 {
		return start + seconds, localDate
	}
	return 0, 0
}

// settleDigits finds out whether plain numbers are the digits of a clock. It converts them if that is sure or nearly so, and asks if it is possible.
func (s *samples) settleDigits() error {
	first, last := s.span()
	for _, candidate := range digitLayouts {
		layout := candidate.layout
		padded := s.paddedTo == len(layout) && first >= 100
		if first < candidate.lowest && !padded || !s.allFit(layout) {
			continue
		}
		begin, kind := layout.read(first)
		end, _ := layout.read(last)
		sure := layout == "yyyymmddhhmmss"
		if !sure && !padded && math.Abs((end-begin)-(last-first)) < 0.5 { // both readings give the same intervals
			return nil
		}
		line := s.nodes[0].records[0].line
		remedy := fmt.Sprintf("set mobility.times to %s or to seconds", layout)
		if !sure && (!padded || layout != "hhmmss" || s.severalDates) {
			return s.problemAt(line, fmt.Sprintf("the times could be seconds, or the digits of a clock as %s", layout), remedy)
		}
		if !sure {
			s.warn(line, "the times are read as the digits of a clock, so that 095930 is 09:59:30", remedy)
		}
		for one := range s.all {
			one.t, _ = layout.read(one.t)
		}
		s.timeKind = kind
		return nil
	}
	return nil
}

func (s *samples) allFit(layout digitLayout) bool {
	for one := range s.all {
		if _, kind := layout.read(one.t); kind == 0 {
			return false
		}
	}
	return true
}

func (r *tableReader) timesOfHeader() {
	if strings.HasSuffix(r.bindings[timeColumn].Base, "hhmmss") && !strings.Contains(r.bindings[timeColumn].Base, "dd") {
		r.timeLayout = "hhmmss"
	}
	if r.timeLayout = cmp.Or(digitLayout(r.options.Times), r.timeLayout); r.timeLayout == inSeconds || r.isSUMO {
		r.timeLayout, r.timeUnitKnown = "", true
	}
}

// digits reads a row's time by the layout that is stated, with the date beside it.
func (r *tableReader) digits(row row, number float64) (float64, timeKind, error) {
	seconds, kind := r.timeLayout.read(number)
	if kind == 0 {
		return 0, 0, row.CellProblem(timeColumn, fmt.Sprintf("%s is not a time as %s", row.Cell(timeColumn), r.timeLayout), "mend the row, or change mobility.times")
	}
	if date := row.Cell(dateColumn); kind == timeOfDay && date != "" {
		start, dateKind := readDate(date)
		if dateKind == 0 {
			return 0, 0, row.CellProblem(dateColumn, "this is not a date, or could mean several", "write it like 2024-01-31")
		}
		return start + seconds, dateKind, nil
	}
	return seconds, kind, nil
}
