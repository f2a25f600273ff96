package tracefile

import "testing"

func gpxPoint(latitude, clock string) string {
	return `<trkpt lat="` + latitude + `" lon="8"><ele>400</ele><time>2024-05-01T` + clock + `Z</time></trkpt>` + "\n"
}

func gpxReadings() map[string]reading {
	gpx := func(content string) string {
		return "<?xml version=\"1.0\"?>\n<gpx version=\"1.1\">\n" + content + "</gpx>\n"
	}
	north := "<trk><name>a</name><trkseg>" + gpxPoint("47", "10:00:00") + gpxPoint("47.001", "10:00:10") + "</trkseg></trk>"
	return map[string]reading{
		"a track":             {text: gpx(north), fixes: append(wentNorth("a"), on("a", 0, 0, 0).high(400))},
		"two of one name":     {text: gpx(north + north), ids: "a a#2", warning: "has another's name"},
		"waypoints":           {text: gpx(`<wpt lat="47" lon="8"><name>hut</name></wpt><wpt lat="47.001" lon="8"><name>mast</name></wpt>`), fixes: []fix{on("mast", 5, 0, 111.17)}},
		"waypoints and track": {text: gpx(`<wpt lat="47" lon="8"/>` + north), ids: "a", warning: "waypoints beside the tracks"},
	}
}

func TestGPX(t *testing.T) { checkReadings(t, gpxReadings()) }

func TestGPXRefusals(t *testing.T) {
	checkRefusals(t, []refusal{
		{text: "<gpx>\n<rte><rtept lat=\"47\" lon=\"8\"/></rte></gpx>", line: 2, message: "planned route"},
		{text: "<gpx>\n<trk><trkseg>" + gpxPoint("north", "10:00:00"), line: 2, message: "not a finite number"},
		{text: "<gpx>\n<trk><trkseg>" + gpxPoint("47", "10:00:00") + "<trkpt", line: 3, message: "truncated"},
	})
}
