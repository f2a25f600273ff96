package tracefile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A thousandth of a degree of latitude is 111.17 m at 47°.
func wentNorth(node string) []fix {
	return []fix{on(node, 0, 0, 0), on(node, 5, 0, 55.585), on(node, 99, 0, 111.17)}
}

// logReadings are the tables that a careless reader would misread without a word.
func logReadings() map[string]reading {
	const (
		counted = "id,trajectory_id,t,x_m,y_m\n1,7,0,0,0\n2,7,10,100,0\n3,8,0,0,50\n4,8,10,100,50\n"
		clock   = "id,time,x_m,y_m\na,095950,0,0\na,100010,200,0\n"
		spike   = "id,t,x_m,y_m\na,0,0,0\na,5,5,0\na,10,10,0\na,15,9000,0\na,20,20,0\na,25,25,0\na,30,30,0\n"
		steps   = "timestep_time;vehicle_id;vehicle_x;vehicle_y;person_id;person_x;person_y\n"
		gbk     = "id,x_m,y_m\n\xb3\xf6\xd7\xe2\xb3\xb5,0,0\n"
	)
	return map[string]reading{
		"a row counter":         {text: counted, ids: "7 8", fixes: []fix{on("8", 5, 50, 50)}, warning: "seems to count the rows"},
		"a row counter, stated": {text: counted, options: Options{Columns: Columns{Node: "trajectory_id"}}, ids: "7 8"},
		"a count for each node": {text: "id,drone,t,x_m,y_m\n0,a,0,0,0\n1,a,10,100,0\n0,b,0,0,50\n1,b,10,100,50\n", ids: "a b", warning: "count the rows"},

		"clock digits":         {text: clock, fixes: []fix{on("a", 10, 100, 0)}, warning: "digits of a clock"},
		"clock digits, stated": {text: "id,time,x_m,y_m\na,105950,0,0\na,110010,200,0\n", options: Options{Times: "hhmmss"}, fixes: []fix{on("a", 10, 100, 0)}},
		"date digits":          {text: "id,time,x_m,y_m\na,20240131235950,0,0\na,20240201000010,200,0\n", fixes: []fix{on("a", 10, 100, 0)}},

		"feet":             {text: "id,x_ft,y_ft,altitude_ft\na,600,0,1000\n", fixes: []fix{on("a", 0, 182.88, 0).high(304.8)}},
		"feet by setting":  {text: "id,x,y,z\na,600,0,1000\n", options: Options{Units: Feet}, fixes: []fix{on("a", 0, 182.88, 0).high(304.8)}},
		"feet, named":      {text: "id,e_ft,n_ft\na,600,0\n", options: Options{Columns: Columns{X: "e_ft", Y: "n_ft"}}, fixes: []fix{on("a", 0, 182.88, 0)}},
		"one axis in feet": {text: "id,x_ft,y\na,600,700\n", warning: "names no unit"},
		"heights":          {text: "id,t,x_m,y_m,z_m\na,0,0,0,10\na,10,0,0,\na,20,0,0,30\n", fixes: []fix{on("a", 5, 0, 0).high(15)}},
		"unread heights":   {text: "id,x_m,y_m,baro_alt\na,0,0,10\n", warning: "may hold heights"},
		"scaled degrees":   {text: "id,t,lon_e7,lat_e7\na,0,80000000,470000000\na,10,80000000,470010000\n", fixes: wentNorth("a")},

		"a false fix":          {text: spike, fixes: []fix{on("a", 15, 9000, 0)}, warning: `trace:5: node "a" leaps 8990 m at 1798 m/s`},
		"a false fix left out": {text: spike, options: Options{SpeedLimit: 50}, fixes: []fix{on("a", 15, 15, 0)}, warning: "so it is left out"},

		"a gap in SUMO's CSV": {
			text:  steps + "0;a;500;0;;;\n0;b;0;0;;;\n1;b;0;0;;;\n2;a;520;0;;;\n2;b;0;0;;;\n",
			fixes: []fix{off("a", 1, 510, 0), on("a", 2, 520, 0), on("b", 1, 0, 0)}, warning: "is missing from the steps",
		},
		"persons in SUMO's CSV": {text: steps + "0;car;500;0;;;\n0;;;;walker;400;4\n", ids: "car walker", fixes: []fix{on("walker", 0, 400, 4)}, warning: "persons are nodes"},
		"SUMO's no position": {
			text:  `<fcd-export><timestep time="0"><vehicle id="a" x="-1073741824" y="-1073741824"/></timestep><timestep time="1"><vehicle id="a" x="500" y="5"/></timestep></fcd-export>`,
			fixes: []fix{off("a", 0, 500, 5), on("a", 1, 500, 5)}, warning: "SUMO's value for no position",
		},

		"an unknown encoding": {text: gbk, warning: "mobility.encoding"},
		"GBK":                 {text: gbk, options: Options{Encoding: "gbk"}, ids: "出租车"},
		"Windows-1251":        {text: "id,x_m,y_m\n\xd2\xf0\xe0\xec,0,0\n", options: Options{Encoding: "windows-1251"}, ids: "Трам"},
		"a declared encoding": {
			text: "<?xml version=\"1.0\" encoding=\"windows-1251\"?>\n<fcd-export><timestep time=\"0\"><vehicle id=\"\xd2\xf0\xe0\xec\" x=\"500\" y=\"5\"/></timestep></fcd-export>", ids: "Трам",
		},
	}
}

func pointReadings() map[string]reading {
	const pairs = "a;2014-02-01 00:00:00;POINT(47.000 8.000)\na;2014-02-01 00:00:10;POINT(47.001 8.000)\n"
	return map[string]reading{
		"WKT in metres":  {text: "id,t,geometry\na,0,POINT (500000 5200000)\na,10,POINT Z (500100 5200000 20)\n", fixes: []fix{on("a", 5, 500050, 5200000).high(20)}},
		"WKT in degrees": {text: "id,t,geom\na,0,SRID=4326;POINT(8 47)\na,10,SRID=4326;POINT(8 47.001)\n", fixes: wentNorth("a")},
		"WKT, unsure":    {text: "id,t,wkt\na,0,POINT (8.5 47)\na,10,POINT (8.5 47.001)\n", fixes: wentNorth("a"), warning: "mobility.point_order"},
		"WKB":            {text: "id,geometry\na,0101000000" + "0000000000407F40" + "0000000000C08240\n", fixes: []fix{on("a", 0, 500, 600)}},
		"latitude first": {text: pairs, options: Options{Columns: Columns{Node: "1", Time: "2", Point: "3"}, PointOrder: "lat-lon"}, fixes: wentNorth("a")},
		"a named order":  {text: "id,t,latlon\na,0,\"47, 8\"\na,10,\"47.001, 8\"\n", fixes: wentNorth("a")},
	}
}

func TestLogs(t *testing.T) { checkReadings(t, logReadings()) }

func TestPointsInOneCell(t *testing.T) { checkReadings(t, pointReadings()) }

func TestWhatCouldBeReadInTwoWaysIsRefused(t *testing.T) {
	checkRefusals(t, []refusal{
		{text: "id,t,x_m,y_m\n1,0,0,0\n2,1,5,0\n3,2,10,0\n", line: 2, message: "mobility.columns.node"},
		{text: "id,time,x_m,y_m\na,105950,0,0\na,110010,200,0\n", line: 2, message: "mobility.times to hhmmss or to seconds"},
		{text: "0 0 10 20 1 90\n0 1 30 40 1 90\n5 0 15 20 1 90\n5 1 35 40 1 90\n", line: 1, message: "a table without a header"},
		{text: "0 200 100 30 20 220 110 30 40 240 120 30\n", line: 1, message: "#3D"},
		{text: "id,t,position\na,0,\"(47.1, 8.2)\"\n", options: Options{Units: Degrees}, line: 2, message: "mobility.point_order"},
	})
}

func TestARefusalSaysWhatTheFileSeemsToBe(t *testing.T) {
	checkRefusals(t, []refusal{
		{text: "<!DOCTYPE html>\n<html><body>moves.csv</body></html>", message: "download the file itself"},
		{text: "id,t,lat,lon\na,0,465000000,66000000\n", line: 2, message: "degrees multiplied by 1e7"},
		{text: "$node_(0) set X_ 1\n$time 0.05 \"$node_(0) 10 20 0\"\n", line: 2, message: "NetSim"},
		{text: "$GPGGA,095930,4730.5,N,00830.5,E\n", line: 1, message: "NMEA"},
		{text: "<net version=\"1.9\">\n</net>", line: 1, message: "a SUMO road network"},
		{text: "id,t,geometry\na,0,n/a?\n", line: 2, message: "is not a point"},
		{text: "<kml></kml>", line: 1, message: "convert it to GPX"},
		{text: "src,dst,start_s\n0,1,5\n", line: 1, message: "traffic.file"},
	})
}

func TestAFolderOrAPatternGivesANodeForEachFile(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		// Newest first, and without a header. The longitude is the column beyond 90.
		"alpha.txt": "47.0010 -122.0000 0 1211018410\n47.0000 -122.0000 1 1211018400\n",
		"bravo.txt": "47.0010 -122.0000 0 1211018410\n47.0010 -122.0000 1 1211018400\n",
	} {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	for _, path := range []string{folder, filepath.Join(folder, "*.txt")} {
		trace, err := Load(path, Options{})
		must(t, err)
		expect(t, trace, append(wentNorth("alpha"), on("bravo", 0, 0, 111.17))...)
		if len(trace.Warnings) != 1 || !strings.Contains(trace.Warnings[0], "column 2 is read as longitude") {
			t.Errorf("got the warnings %q", trace.Warnings)
		}
	}
	if _, err := Load(filepath.Join(folder, "*.csv"), Options{}); err == nil {
		t.Error("a pattern that matches nothing is accepted")
	}
}
