package tracefile

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// clock is what a file's times have shown of how they are written.
type clock struct {
	// timeKind is 0 for the formats that count seconds from 0.
	timeKind      timeKind
	timeUnitKnown bool
	// paddedTo is the length of whole numbers that have leading zeros, as 095930 has.
	paddedTo int
	// firstDate stood beside a plain number, and severalDates says that another did too.
	firstDate    string
	severalDates bool
}

func textTimestamp(r row) (float64, timeKind) {
	text := r.Cell(timeColumn)
	if _, ok := textfile.Number(text); ok {
		return 0, 0
	}
	seconds, kind := readTimestamp(text)
	if date := r.Cell(dateColumn); date != "" && (kind == 0 || kind == timeOfDay) {
		return readTimestamp(date + " " + text)
	}
	return seconds, kind
}

// time reads a row's time, which settleTimes finishes.
func (r *tableReader) time(row row) (seconds float64, err error) {
	if !r.has(timeColumn) {
		return 0, nil
	}
	seconds, kind := row.timestamp()
	if kind == 0 {
		if seconds, kind, err = r.numberOfTime(row); err != nil {
			return 0, err
		}
	}
	if bad := r.noteKind(kind); bad != nil {
		bad.Key = r.bindings[timeColumn].Name
		return 0, bad
	}
	return seconds, nil
}

const timeRemedy = "write seconds, 14:30:05 or 2024-01-31 14:30:05"

func (r *tableReader) numberOfTime(row row) (float64, timeKind, error) {
	number, unit, err := row.Number(timeColumn)
	if err != nil {
		if text := row.Cell(timeColumn); strings.ContainsAny(text, ":/") && !textfile.Missing(text) {
			err = row.CellProblem(timeColumn, textfile.Quote(text)+" is not a time, or could mean several", timeRemedy)
		}
		return 0, 0, err
	}
	if r.timeLayout != "" {
		return r.digits(row, number)
	}
	if r.timeUnitKnown = r.timeUnitKnown || unit != ""; !r.timeUnitKnown && r.paddedTo == 0 {
		if whole, _, _ := strings.Cut(row.Cell(timeColumn), "."); len(whole) > 1 && whole[0] == '0' && isWhole(whole) {
			r.paddedTo = len(whole)
		}
	}
	if date := row.Cell(dateColumn); date != r.firstDate {
		r.severalDates, r.firstDate = r.severalDates || r.firstDate != "", strings.Clone(date)
	}
	return number, plainNumber, nil
}

// timeOfText reads a time that stands outside a table.
func (s *samples) timeOfText(text string) (float64, error) {
	seconds, isNumber := textfile.Number(text)
	kind := plainNumber
	switch layout := digitLayout(s.options.Times); {
	case !isNumber:
		seconds, kind = readTimestamp(text)
	case layout == inSeconds:
		s.timeUnitKnown = true
	case layout != "":
		seconds, kind = layout.read(seconds)
	}
	if kind == 0 {
		return 0, s.Problem(textfile.Quote(text)+" is not a time, or could mean several", timeRemedy)
	}
	if bad := s.noteKind(kind); bad != nil {
		return 0, bad
	}
	return seconds, nil
}

func (s *samples) noteKind(kind timeKind) *problem.Error {
	if s.timeKind != 0 && kind != s.timeKind {
		return s.Problem(fmt.Sprintf("this time is %s, and those before it are each %s", kind, s.timeKind), "write all times alike")
	}
	s.timeKind = kind
	return nil
}

// settleTimes turns the times into seconds of the run. The samples are still in the order of the file.
func (s *samples) settleTimes() (err error) {
	if s.timeKind == 0 || len(s.nodes) == 0 {
		return nil
	}
	if s.timeKind == plainNumber && !s.timeUnitKnown {
		if err := cmp.Or(s.refuseSerialDates(), s.settleDigits()); err != nil {
			return err
		}
	}
	switch s.timeKind {
	case plainNumber:
		return s.settleNumbers()
	case timeOfDay:
		err = s.refuseMidnight()
	case slashedDate:
		err = s.settleDates()
	}
	return cmp.Or(err, s.startAtZero())
}

// startAtZero counts time from the earliest sample. Unix times are only exact to a microsecond as floats.
func (s *samples) startAtZero() error {
	first, _ := s.span()
	for one := range s.all {
		if one.t = math.Round((one.t-first)*1e6) / 1e6; !(one.t <= maxSeconds) {
			return s.problemAt(one.line, fmt.Sprintf("the time is more than the limit of %g s after the earliest", maxSeconds), "mend or remove the rows with false times")
		}
	}
	return nil
}

// earliestUnixTime is 1973. No trace counts its own seconds that far.
const earliestUnixTime, latestUnixTime = 1e8, 1e10

// settleNumbers recognises plain numbers as Unix times, in seconds or, if the unit is open, in its thousandths.
func (s *samples) settleNumbers() error {
	first, last := s.span()
	for _, scale := range []float64{1, 1e3, 1e6, 1e9} {
		if first >= earliestUnixTime*scale && last <= latestUnixTime*scale && (scale == 1 || !s.timeUnitKnown) {
			for one := range s.all {
				one.t /= scale
			}
			return s.startAtZero()
		}
	}
	for one := range s.all {
		if err := s.checkTime(one.line, one.t); err != nil {
			return err
		}
	}
	if s.severalDates && last <= day {
		s.warn(0, "the dates differ, and are not used, since the times beside them are plain numbers", "if those count from midnight, write them like 14:30:05")
	}
	return nil
}

// refuseSerialDates asks about the likes of 45355.4167, which is how a spreadsheet holds a date.
func (s *samples) refuseSerialDates() error {
	const year1970, year2100, longest = 25569, 73051, 30 // days
	if first, last := s.span(); first < year1970 || last > year2100 || first == last || last-first > longest {
		return nil
	}
	return s.problemAt(s.nodes[0].records[0].line, "the times could be seconds, or a spreadsheet's count of days",
		"name the column t_s or t_days, or save the times as dates")
}

func (s *samples) refuseMidnight() error {
	for _, node := range s.nodes {
		for i := 1; i < len(node.records); i++ {
			if node.records[i-1].t-node.records[i].t > day/2 {
				return s.problemAt(node.records[i].line, "the time of day goes back by over 12 hours, as if past midnight", "give dates with the times")
			}
		}
	}
	return nil
}

// settleDates reads dates such as 01/02/2024 in the one order of day and month that fits them all.
func (s *samples) settleDates() error {
	var unfit [2]mark // the line of a date that does not fit the month first, and the day first
	differ := mark(0) // the line of one at which the two orders part
	reference := s.nodes[0].records[0].t
	var origins [2]float64
	for order := range origins {
		origins[order], _ = unpackDate(reference, order == 1)
	}
	for one := range s.all {
		var since [2]float64
		for order := range since {
			seconds, ok := unpackDate(one.t, order == 1)
			if since[order] = seconds - origins[order]; !ok {
				unfit[order] = one.line
			}
		}
		if differ == 0 && math.Abs(since[0]-since[1]) > 1 {
			differ = one.line
		}
	}
	const remedy = "write dates with the year first, like 2024-01-31"
	switch {
	case unfit[0] != 0 && unfit[1] != 0:
		return s.problemAt(max(unfit[0], unfit[1]), "the dates are valid neither with the day first nor with the month first", remedy)
	case unfit[0] == 0 && unfit[1] == 0 && differ != 0:
		return s.problemAt(differ, "the dates are ambiguous: the day or the month may come first", remedy)
	}
	for one := range s.all {
		one.t, _ = unpackDate(one.t, unfit[0] != 0)
	}
	return nil
}
