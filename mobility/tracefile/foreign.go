package tracefile

import (
	"regexp"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

const (
	asTable   = "write the positions as a table with the header node,t_s,x_m,y_m"
	asGPX     = "convert it to GPX, for example with GPSBabel"
	runSUMO   = "run sumo with --fcd-output FILE, and name that file"
	ns3Remedy = "have ns-3 write a log with MobilityHelper::EnableAsciiAll, and name that file"
)

type foreignKind struct{ kind, remedy string }

// foreignLines are the files that people take for movement, by their first line that is not a comment.
var foreignLines = []struct {
	line *regexp.Regexp
	foreignKind
}{
	{regexp.MustCompile(`^[$!](G[PNLAB]|BD|AI)[A-Z]{3},`), foreignKind{"a receiver's NMEA sentences", asGPX}},
	{regexp.MustCompile(`^[srdDf] +[\d.]+ +_\d+_ |^[srdf] -t |^M [\d.]+ \d+ \(`), foreignKind{"an event trace that ns-2 wrote", "name the movement file that the run read"}},
	{regexp.MustCompile(`^[nVWA] -t \*`), foreignKind{"an animation for ns-2's nam", "name the movement file that the run read"}},
	{regexp.MustCompile(`^[tr+d-] [\d.e+-]+ /NodeList/`), foreignKind{"a packet trace that ns-3 wrote", ns3Remedy}},
	{regexp.MustCompile(`^\+[\d.e+]+\w*,? .*POS: ?x=`), foreignKind{"an ns-3 example's own log, which does not name the nodes", ns3Remedy}},
	{regexp.MustCompile(`^[\d.]+\s+CONN\s`), foreignKind{"a list of contacts for The ONE, without positions", "name a file of its external movement"}},
	{regexp.MustCompile(`(?i)^(MULTI)?(LINESTRING|POLYGON|POINT)\s*\([^;\t]*\)?$`), foreignKind{"a map in well-known text (WKT), without nodes or times", "give a table with columns such as id, t and geometry"}},
	{regexp.MustCompile(`^model=\w+$`), foreignKind{"the parameters of a BonnMotion scenario", "name the .movements.gz file beside it"}},
	{regexp.MustCompile(`^(mobility|duration|nodes|routing|traffic|area):`), foreignKind{"a scenario", "name the file that holds the positions"}},
	{regexp.MustCompile(`(?i)^(src|source)\s*[,;\t]\s*(dst|destination)\b`), foreignKind{"a table of flows", "name it in traffic.file"}},
	{regexp.MustCompile(`^QGC WPL`), foreignKind{"a drone's mission plan, without times", "name a log of the flight, as CSV or GPX"}},
}

// foreignXML are kinds of XML, by the name of their root.
var foreignXML = map[string]foreignKind{
	"net":                    {"a SUMO road network", runSUMO},
	"routes":                 {"a SUMO route file", runSUMO},
	"configuration":          {"a SUMO configuration", runSUMO},
	"sumoConfiguration":      {"a SUMO configuration", runSUMO},
	"tripinfos":              {"SUMO's summary of trips", runSUMO},
	"netstate":               {"SUMO's network state", runSUMO},
	"full-export":            {"SUMO's full output", runSUMO},
	"emission-export":        {"SUMO's emission output", runSUMO},
	"additional":             {"a SUMO file of additions, such as buildings", runSUMO + "; buildings go in radio.buildings.file"},
	"osm":                    {"an OpenStreetMap map, without movement", "make a SUMO scenario of it, " + runSUMO},
	"kml":                    {"a KML file", asGPX},
	"TrainingCenterDatabase": {"a TCX activity file", asGPX},
	"anim":                   {"an animation for ns-3's NetAnim", ns3Remedy},
	"scenario":               {"a scenario of the CORE emulator", "name the ns-2 movement file that it uses"},
	"movements":              {"a movement script for OMNeT++", asTable},
	"Workbook":               {"a workbook", "save it as CSV"},
	"Error":                  {"a web server's error message", "check the address, and download the file again"},
	"svg":                    {"a picture", "check that it is the right file"},
}

// refuseXML names XML whose root is neither SUMO's fcd-export nor gpx.
func (in *input) refuseXML(root string) error {
	if root == "html" {
		return in.WebPage()
	}
	known, ok := foreignXML[root]
	if !ok {
		known = foreignKind{"XML of the kind " + textfile.Quote(root), "of XML, only GPX and SUMO's --fcd-output are read; otherwise " + asTable}
	}
	return in.Problem("this is "+known.kind, known.remedy)
}
