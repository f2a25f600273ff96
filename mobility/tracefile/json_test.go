package tracefile

import "testing"

func jsonReadings() map[string]reading {
	const start, end = `"2024-05-01T10:00:00Z"`, `"2024-05-01T10:00:10Z"`
	collection := func(features string) string { return `{"type": "FeatureCollection", "features": [` + features + `]}` }
	point := func(when, latitude string) string {
		return `{"type": "Feature", "properties": {"name": "a", "time": ` + when + `}, "geometry": {"type": "Point", "coordinates": [8, ` + latitude + `]}}`
	}
	return map[string]reading{
		"JSON lines":     {text: `{"id": 0, "t": 10, "x": 100, "y": 200}` + "\n" + `{"y": 200, "x": 200, "t": 20, "id": 0, "note": null}`, fixes: wentEast()},
		"nested records": {text: `{"data": [{"node": 0, "t": 10, "pos": {"x": 100, "y": 200}}, {"node": 0, "t": 20, "pos": {"x": 200, "y": 200}}]}`, fixes: wentEast()},
		"a GeoJSON track": {
			text: collection(`{"type": "Feature", "properties": {"name": "a", "coordTimes": [` + start + `, ` + end + `]},
				"geometry": {"type": "LineString", "coordinates": [[8, 47, 100], [8, 47.001, 120]]}}`),
			fixes: append(wentNorth("a"), on("a", 5, 0, 55.585).high(110)),
		},
		"timed points": {text: collection(point(start, "47") + ", " + point(end, "47.001")), fixes: wentNorth("a")},
		"NetJSON": {
			text: `{"type": "NetworkGraph", "nodes": [{"id": "roof", "location": {"lat": 47, "lng": 8}}, {"id": "mast", "location": {"lat": 47.001, "lng": 8}}],
				"links": [{"source": "roof", "target": "mast", "cost": 1}]}`,
			fixes: []fix{on("roof", 0, 0, 0), on("mast", 9, 0, 111.17)}, warning: "links are not used",
		},
	}
}

func TestJSON(t *testing.T) { checkReadings(t, jsonReadings()) }

func TestJSONRefusals(t *testing.T) {
	const line = `{"type": "Feature", "geometry": {"type": "LineString", "coordinates": [[8, 47], [8, 48], [8, 49]]}`
	checkRefusals(t, []refusal{
		{text: "[\n{\"id\": 0, \"t\": 1, \"x\": 500", line: 2, message: "truncated"},
		{text: "[\n{'id': 0}]", line: 2, message: "not valid JSON"},
		{text: "// moves\n{\"id\": 0}", line: 1, message: "JSON after a comment"},
		{text: "# moves\n{\"id\": 0}", line: 1, message: "JSON after a comment"},
		{text: "[[0, 1, 2]]", line: 1, message: "bare values"},
		{text: line + "}", line: 1, message: "coordTimes"},
		{text: line + `, "properties": {"coordTimes": [1, 2]}}`, line: 1, message: "3 points and 2 times"},
		{text: `{"type": "NetworkGraph", "nodes": [{"id": "roof"}]}`, line: 1, message: "none has a position"},
	})
}
