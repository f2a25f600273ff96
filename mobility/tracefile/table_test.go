package tracefile

import (
	"math"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
)

// timed is the eastward walk, with its three times written in some way.
func timed(column string, times ...string) reading {
	return reading{text: "id;x;y;" + column + "\n0;100;200;" + times[0] + "\n0;100;200;" + times[1] + "\n0;200;200;" + times[2] + "\n", fixes: wentEast()}
}

func tableReadings() map[string]reading {
	const stragglers = "id,t,x_m,y_m\na,0,0,0\na,100,0,0\nb,40,5,5\nb,50,5,15\n"
	return map[string]reading{
		"our own positions":   {text: "node,t_s,x_m,y_m\n0,10,100,200\n0,20,200,200\n", fixes: wentEast()},
		"any order":           {text: "Y , speed, Time,X,Vehicle ID\n200,1,20,200,0\n\n200,1,10,100,0\n200,1,10,100,0\n", fixes: wentEast()},
		"from a spreadsheet":  {text: "\ufeffWalk;;;\r\n;;;\r\nNode;t [s];x (km);y (km)\r\n0;10,0;0,1;0,2\r\n0;20,0;0,2;0,2\r\n;;;\r\n", fixes: wentEast()},
		"from pandas":         {text: ",id,t,x,y\n0,0.0,10.0,100.0,200.0\n1,0.0,20.0,200.0,200.0\n", fixes: wentEast()},
		"from numpy":          {text: "# id t x y\n0 1.0e+01 1.0e+02 2.0e+02\n0 2.0e+01 2.0e+02 2.0e+02\n", fixes: wentEast()},
		"units in the cells":  {text: "id\tt\tx\ty\n0\t10 s\t100m\t0.2 km\n0\t20000ms\t200 m\t200\n", fixes: wentEast()},
		"a node before an id": {text: "id,node,t,x,y\n1,0,10,100,200\n2,0,20,200,200\n", ids: "0", fixes: wentEast()},
		"chosen names": {
			text: "wer,wann,ost,nord,x\n0,10,100,200,9\n0,20,200,200,9\n", options: Options{Columns: Columns{Node: "wer", Time: "Wann", X: "ost", Y: "nord"}}, fixes: wentEast(),
		},
		"no header":        {text: "0 10 100 200\n0 20 200 200\n", options: Options{Columns: Columns{Node: "1", Time: "2", X: "3", Y: "4"}}, fixes: wentEast()},
		"no times":         {text: "name,x,y\nhut 10,500,0\nhut 9,0,500\n", ids: "hut 9 hut 10", fixes: []fix{on("hut 10", 99, 500, 0)}},
		"ids like numbers": {text: "id,x_m,y_m\n1.1,0,0\n1.10,0,0\n1.0,0,0\n007,0,0\n", ids: "007 1.0 1.1 1.10"},
		"radios":           {text: "node,t_s,x_m,y_m,radio_on\n0,0,0,0,False\n0,10,10,0,TRUE\n0,20,20,0,0\n", fixes: []fix{off("0", 5, 5, 0), on("0", 15, 15, 0), off("0", 25, 20, 0)}},
		"stragglers":       {text: stragglers, fixes: []fix{on("b", 0, 5, 5), on("b", 60, 5, 15)}, warning: `trace:4: node "b" is listed for only part`},
		"stragglers off":   {text: stragglers, options: Options{Presence: Listed}, fixes: []fix{off("b", 0, 5, 5), on("b", 45, 5, 10), off("b", 60, 5, 15)}},
		"SUMO's CSV": {
			text: "timestep_time;vehicle_id;vehicle_x;vehicle_y\n0.00;;;\n1.00;a;500.00;0.00\n2.00;a;510.00;0.00\n", fixes: []fix{off("a", 0, 500, 0), on("a", 1.5, 505, 0), off("a", 3, 510, 0)},
		},
		"too fast for degrees": {text: "id,t,x,y\n0,0,1.5,2.5\n0,10,31.5,2.5\n", fixes: []fix{on("0", 5, 16.5, 2.5)}},
		"metres by setting":    {text: "id,t,x,y\n0,0,8.54,47.37\n", options: Options{Units: Metres}, fixes: []fix{on("0", 0, 8.54, 47.37)}},
		"a repeated second":    {text: "id,t,lon,lat\n0,0,8,47\n0,0,8,47.001\n", fixes: []fix{on("0", 0, 0, 111.17)}, warning: "two positions at one time"},

		"milliseconds":      timed("time_ms", "0", "10000", "20000"),
		"spreadsheet days":  timed("t_days", "45355.5", "45355.50011574074", "45355.50023148148"),
		"Unix seconds":      timed("timestamp", "1700000000.1", "1700000010.1", "1700000020.1"),
		"Unix milliseconds": timed("timestamp", "1700000000000", "1700000010000", "1700000020000"),
		"Unix nanoseconds":  timed("ts", "1700000000000000000", "1700000010000000000", "1700000020000000000"),
		"ISO 8601":          timed("time", "2024-12-31T23:59:50Z", "2025-01-01T01:00:00+01:00", "2024-12-31T18:30:10.000-0530"),
		"from a database":   timed("Date Time (UTC)", "2014-02-01 00:00:00.739166+01", "2014-02-01 00:00:10.739166+01", "2014-01-31 23:00:20.739166 UTC"),
		"no zone":           timed("datetime", "2008/02/28 23:59:50", "2008/02/29", "2008/02/29 00:00:10"),
		"times of day":      timed("time", "9:59:50", "10:00:00", "10:00:10,0"),
		"date and time":     timed("date;time", "31.01.2024;23:59:50", "01.02.2024;00:00", "01.02.2024;00:00:10"),
		"months by name":    timed("time", "29 Feb 2024 23:59:50", "01-MAR-24", "March 1, 2024, 12:00:10 AM"),
		"day first":         timed("time", "31/01/2024 23:59:50", "01/02/2024 00:00:00", "01/02/2024 00:00:10"),
		"month first":       timed("time", "1/31/1999 11:59:50 PM", "2/1/1999 12:00 AM", "2/1/1999 12:00:10 AM"),
		"either, one day":   timed("time", "01/02/24 11:59:50 am", "01/02/24 12:00:00 pm", "01/02/24 12:00:10 pm"),
	}
}

func TestTables(t *testing.T) { checkReadings(t, tableReadings()) }

func TestTableRefusals(t *testing.T) {
	const header = "node,t_s,x_m,y_m\n0,0,1,1\n"
	checkRefusals(t, []refusal{
		{text: "id,t,x,y\n0,0,8.54,47.37\n0,10,8.541,47.371\n", line: 2, message: "set mobility.units"},
		{text: "id,t,x,y\n0,0,47.3,8.5\n0,1,47.4,8.6\n", line: 2, message: "set mobility.units"},
		{text: "id,t,x\n0,0,1\n", line: 1, message: "no column y"},
		{text: "id,t,across,up\n0,0,1,1\n", line: 1, message: "no column x"},
		{text: "id,t,time,x,y\n0,0,0,1,1\n", line: 1, message: "mobility.columns.time"},
		{text: "id,step,x_m,y_m\n0,0,1,1\n0,1,2,2\n", line: 3, message: "no column of times"},
		{text: "id,t,x,lat\n0,0,1,1\n", line: 1, message: "not a pair"},
		{text: "id,t,lon,lat\n0,0,1,1\n", line: 1, message: "swap", options: Options{Columns: Columns{X: "lat", Y: "lon"}}},
		{text: "id,t,lon,lat\n0,0,39.9,116.4\n", line: 2, message: "swapped"},
		{text: "id,t,lon,lat\n0,0,8,47\n0,1,0,0\n0,2,8,47\n", line: 3, message: "false fixes"},
		{text: header, line: 2, message: "mobility.units", options: Options{Units: Degrees}},
		{text: "node,t_s,x_m,y_m\n", line: 1, message: "without placing any node"},
		{text: header + "0,1,NaN,1\n", line: 3, message: "x_m"},
		{text: header + "0,inf,1,1\n", line: 3, message: "t_s"},
		{text: header + "0,1,,1\n", line: 3, message: "empty"},
		{text: header + ",1,1,1\n", line: 3, message: "no id"},
		{text: header + "0,-1,1,1\n", line: 3, message: "negative"},
		{text: header + "0,1700000000,1,1\n", line: 3, message: "past the limit"},
		{text: header + "0,1,1", line: 3, message: "truncated"},
		{text: header + "0,1,1,5,2,5\n", line: 3, message: "decimal comma"},
		{text: header + "0,0,2,2\n", line: 3, message: "here and on line 2"},
		{text: "id,t,x,y,on\n0,0,500,500,perhaps\n", line: 2, message: "true or false"},
		{text: timed("time", "01/02/2024 10:00", "01/03/2024 10:00", "01/04/2024 10:00").text, line: 3, message: "ambiguous"},
		{text: timed("time", "13/01/2024", "01/14/2024", "01/15/2024").text, line: 4, message: "neither"},
		{text: timed("time", "23:59:50", "00:00:00", "00:00:10").text, line: 3, message: "midnight"},
		{text: timed("time", "2024-01-01T00:00:00Z", "2024-01-01T00:00:10", "0").text, line: 3, message: "alike"},
		{text: timed("time", "2024-02-30 00:00:00", "0", "0").text, line: 2, message: "not a time"},
		{text: timed("time", "30 Feb 2024 00:00:00", "0", "0").text, line: 2, message: "not a time"},
		{text: timed("timestamp", "45355.4167", "45355.4168", "45355.4169").text, line: 2, message: "count of days"},
		{text: timed("time", "10:30", "10:31", "10:32").text, line: 2, message: "could mean several"},
	})
}

// The lengths of a degree on the WGS 84 ellipsoid follow from its two radii of curvature.
func TestDegreesKeepTheirDistances(t *testing.T) {
	for _, c := range []struct {
		a, b   string
		metres float64
	}{
		{"0,0", "0.1,0", 11131.95},
		{"0,0", "0,0.1", 11057.43},
		{"-70,-60", "-69.9,-60", 5580.00},
		{"10,59.95", "10,60.05", 11141.23},
		{"179.95,0", "-179.95,0", 11131.95},
	} {
		trace, err := parse(strings.Join([]string{"id,lng,lat", "0," + c.a, "1," + c.b}, "\n"), Options{})
		must(t, err)
		a, _ := stateAt(trace.Movement, 0, kernel.Second)
		b, _ := stateAt(trace.Movement, 1, kernel.Second)
		if math.Abs(a.Dist(b)-c.metres) > 0.02 || b.X+b.Y < a.X+a.Y {
			t.Errorf("%s and %s are at %v and %v; want the second %g m to the east or north", c.a, c.b, a, b, c.metres)
		}
	}
}
