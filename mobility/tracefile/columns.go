package tracefile

import (
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/internal/base/units"
)

// The columns that a table may have.
const (
	nodeColumn = iota
	xColumn
	yColumn
	timeColumn
	dateColumn
	onColumn
	zColumn
	pointColumn
	// rivalColumn is a second column of ids, which counts if the first only numbers the rows. In SUMO's CSV it holds the persons.
	rivalColumn
	personXColumn
	personYColumn
	personZColumn
	columnCount
)

// byFileName is the value of Columns.Node that names each node after its file.
const byFileName = "filename"

const (
	longitudeNames = "lon long lng longitude locationlong locationlon gpslon gpslng gpslongitude lone5 lone6 lone7 lnge7 longitudee5 longitudee6 longitudee7"
	latitudeNames  = "lat latitude locationlat gpslat gpslatitude late5 late6 late7 latitudee5 latitudee6 latitudee7"
	// counterNames are given to the nodes' ids, and as often to a count of the rows.
	counterNames = "id uid objectid featureid"
	// rivalNames are in the order of their likelihood.
	rivalNames = "personid trackid trajectoryid trajid trajectory track droneid drone uavid uav sensorid sensor robotid robot pedestrianid " +
		"shipid vesselid icao24 callsign flightid individuallocalidentifier tagid trackerid tracker tripid uid name"
	heightNames = "z posz zpos positionz zposition zcoord zcoordinate coordz vehiclez altitude alt gpsaltitude gpsalt geoaltitude elevation ele elev height"
	pointNames  = "geometry geom thegeom wkbgeometry wkt wkb point coordinates latlon latlng latlong lonlat lnglat position location pos coords path"
)

func isOneOf(name, names string) bool { return slices.Contains(strings.Fields(names), name) }

func (in *input) tableColumns() []textfile.Column {
	o, lengths := in.options.Columns, []string{units.Metres, units.Degrees}
	xNames := []string{"x posx xpos positionx xposition xcoord xcoordinate coordx easting vehiclex", "lon long lng longitude"}
	yNames := []string{"y posy ypos positiony yposition ycoord ycoordinate coordy northing vehicley", "lat latitude"}
	if in.options.Units == Degrees {
		slices.Reverse(xNames)
		slices.Reverse(yNames)
	}
	if o.X != "" && o.X == o.Y {
		o.Point = o.X
	}
	extra := func(names string, units ...string) textfile.Column {
		return textfile.Column{Names: strings.Fields(names), Units: units, Optional: true, FirstOfEquals: true}
	}
	columns := []textfile.Column{
		nodeColumn: {Example: "node", Optional: in.inFolder, Names: slices.Concat([]string{
			"node nodeid", "vehicle vehicleid vehid taxi taxiid cab cabid car carid bus busid user userid device deviceid host hostid agent agentid mmsi",
			"id", "uid trackid trajectoryid trajid personid objectid", "name",
		}, strings.Fields(rivalNames), []string{"featureid"})},
		xColumn: {Example: "x", Names: append(xNames, longitudeNames, "personx"), Units: lengths, Unless: "point"},
		yColumn: {Example: "y", Names: append(yNames, latitudeNames, "persony"), Units: lengths, Unless: "point"},
		timeColumn: {Example: "time", Units: []string{units.Seconds}, Optional: true, Names: []string{
			"t time simtime timesteptime", "timestamp datetime basedatetime ts unixtime epoch gpstime", "seconds second sec secs",
			"hhmmss timehhmmss utctime utc", "date",
		}},
		dateColumn:    {Example: "date", Names: []string{"date"}, Optional: true},
		onColumn:      {Example: "radio_on", Names: []string{"radioon on"}, Optional: true},
		zColumn:       extra(heightNames+" personz", units.Metres),
		pointColumn:   extra(pointNames, lengths...),
		rivalColumn:   extra(rivalNames),
		personXColumn: extra("personx", lengths...),
		personYColumn: extra("persony", lengths...),
		personZColumn: extra("personz", units.Metres),
	}
	columns[pointColumn].Example, columns[pointColumn].Fits = "point", resemblesGeometry
	if o.Node == byFileName {
		o.Node, columns[nodeColumn].Names, columns[nodeColumn].Optional = "", nil, true
	}
	if o.Point != "" {
		o.X, o.Y, columns[xColumn].Names, columns[yColumn].Names = "", "", nil, nil
	}
	for i, chosen := range [][2]string{
		nodeColumn: {"node", o.Node}, xColumn: {"x", o.X}, yColumn: {"y", o.Y}, timeColumn: {"time", o.Time},
		dateColumn: {"date", o.Date}, onColumn: {"on", o.On}, zColumn: {"z", o.Z}, pointColumn: {"point", o.Point},
	} {
		columns[i].Key, columns[i].Chosen = "mobility.columns."+chosen[0], chosen[1]
	}
	return columns
}

// columnNames names the fields of nested records. Those that only wrap a position are left out, so that
// properties.location.lat is lat, while velocity.x stays as it is.
func columnNames(paths []string) []string {
	const wrappers = "properties attributes fields data payload geometry temporalgeometry geom location position pos loc gps geo point coords coordinates coordinateproperties"
	taken := make(map[string]bool, len(paths))
	for _, path := range paths {
		taken[path] = true
	}
	names := slices.Clone(paths)
	for i, name := range paths {
		for {
			outer, inner, nested := strings.Cut(name, ".")
			if !nested || !isOneOf(strings.ToLower(outer), wrappers) {
				break
			}
			name = inner
		}
		if !taken[name] {
			names[i], taken[name] = name, true
		}
	}
	return names
}
