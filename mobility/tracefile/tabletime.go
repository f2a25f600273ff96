package tracefile

import (
	"fmt"
	"math"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// time reads the row's time, which settleTableTimes finishes.
func (r *tableReader) time() (float64, error) {
	if r.bindings[timeColumn].Index < 0 {
		return 0, nil
	}
	seconds, kind := r.rows.timestamp()
	if kind == 0 {
		value, unit, err := r.rows.Number(timeColumn)
		if err != nil {
			return 0, r.explainTime(err)
		}
		seconds, kind, r.timeUnitKnown = value, plainNumber, r.timeUnitKnown || unit != ""
	}
	if r.timeKind != 0 && kind != r.timeKind {
		return 0, r.rows.CellProblem(timeColumn, fmt.Sprintf("this time is %s, and those before it are each %s", kind, r.timeKind), "write all times alike")
	}
	r.timeKind = kind
	return seconds, nil
}

// explainTime replaces the complaint about a number where the cell was meant as a timestamp.
func (r *tableReader) explainTime(err error) error {
	text := r.rows.Cell(timeColumn)
	if !strings.ContainsAny(text, ":/") || textfile.Missing(text) {
		return err
	}
	return r.rows.CellProblem(timeColumn, textfile.Quote(text)+" is not a time, or could mean several", "write seconds, 14:30:05 or 2024-01-31 14:30:05")
}

// settleTableTimes turns the times into seconds of the run. The samples are still in the order of the file.
func (r *tableReader) settleTableTimes() error {
	switch r.timeKind {
	case 0:
		return r.checkStill()
	case plainNumber:
		if err := r.refuseSerialDates(); err != nil {
			return err
		}
		return r.settleTimes(r.timeUnitKnown)
	case timeOfDay:
		if err := r.refuseMidnight(); err != nil {
			return err
		}
	case slashedDate:
		if err := r.settleDates(); err != nil {
			return err
		}
	}
	return r.startAtZero()
}

// checkStill makes sure that a table without times has no need of them.
func (r *tableReader) checkStill() error {
	for _, node := range r.nodes {
		if len(node.records) > 1 {
			return r.problemAt(int(node.records[1].line), nodeName(node.id)+" has a second row, and the table has no column of times",
				"name that column t_s or time, or set mobility.columns.time to its name or position")
		}
	}
	return nil
}

// refuseSerialDates asks about the likes of 45355.4167, which is how a spreadsheet holds a date.
func (r *tableReader) refuseSerialDates() error {
	const year1970, year2100, longest = 25569, 73051, 30 // days
	if first, last := r.span(); r.timeUnitKnown || first < year1970 || last > year2100 || first == last || last-first > longest {
		return nil
	}
	return r.problemAt(int(r.nodes[0].records[0].line), "the times could be seconds, or a spreadsheet's count of days",
		"name the column t_s or t_days, or save the times as dates")
}

func (r *tableReader) refuseMidnight() error {
	for _, node := range r.nodes {
		for i := 1; i < len(node.records); i++ {
			if node.records[i-1].t-node.records[i].t > day/2 {
				return r.problemAt(int(node.records[i].line), "the time of day goes back by over 12 hours, as if past midnight", "give dates with the times")
			}
		}
	}
	return nil
}

// settleDates reads dates such as 01/02/2024 in the one order of day and month that fits them all.
func (r *tableReader) settleDates() error {
	var unfit [2]int // the line of a date that does not fit the month first, and the day first
	differ := 0      // the line of one at which the two orders part
	reference := r.nodes[0].records[0].t
	var origins [2]float64
	for order := range origins {
		origins[order], _ = unpackDate(reference, order == 1)
	}
	for one := range r.all {
		var since [2]float64
		for order := range since {
			seconds, ok := unpackDate(one.t, order == 1)
			if since[order] = seconds - origins[order]; !ok {
				unfit[order] = int(one.line)
			}
		}
		if differ == 0 && math.Abs(since[0]-since[1]) > 1 {
			differ = int(one.line)
		}
	}
	const remedy = "write dates with the year first, like 2024-01-31"
	switch {
	case unfit[0] != 0 && unfit[1] != 0:
		return r.problemAt(max(unfit[0], unfit[1]), "the dates are valid neither with the day first nor with the month first", remedy)
	case unfit[0] == 0 && unfit[1] == 0 && differ != 0:
		return r.problemAt(differ, "the dates are ambiguous: the day or the month may come first", remedy)
	}
	for one := range r.all {
		one.t, _ = unpackDate(one.t, unfit[0] != 0)
	}
	return nil
}
