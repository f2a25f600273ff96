package buildingfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/terminode-sim/terminode/internal/model/buildings"
	"github.com/terminode-sim/terminode/spatial"
)

// object is any GeoJSON object, with its parts still as text so that a fault can be given its line.
type object struct {
	Type        string
	Features    []json.RawMessage
	Geometries  []json.RawMessage
	Geometry    json.RawMessage
	Coordinates json.RawMessage
	Properties  map[string]any
}

// geoReader gathers the polygons of GeoJSON objects.
type geoReader struct {
	*file
	// offset is that of the object being read.
	offset int
	// tagged holds the polygons with the property building. If there are any, the others are parks and lakes.
	tagged []outline
}

// readGeoJSON reads one object, or one after another as in GeoJSON lines.
func (f *file) readGeoJSON() error {
	r, decoder := &geoReader{file: f}, json.NewDecoder(bytes.NewReader(f.text))
	for {
		var text json.RawMessage
		err := decoder.Decode(&text)
		if errors.Is(err, io.EOF) {
			break
		}
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return f.problem(int(syntax.Offset)-1, "this is not valid JSON ("+syntax.Error()+")", "mend the line, or export the file again")
		}
		if err != nil {
			return f.problem(len(f.text), "the file ends before its JSON does", truncatedRemedy)
		}
		if err := r.read(text, nil, 0); err != nil {
			return err
		}
	}
	if len(r.tagged) > 0 {
		f.outlines = r.tagged
	}
	if len(f.outlines) == 0 {
		return f.problem(0, "the file has no Polygon or MultiPolygon that is a building", "export the outlines as polygons, not as lines or points")
	}
	return nil
}

func (r *geoReader) read(text []byte, properties map[string]any, depth int) error {
	const maxDepth = 8
	r.offset += max(0, bytes.Index(r.text[r.offset:], text))
	var o object
	if err := json.Unmarshal(text, &o); err != nil || depth > maxDepth {
		return r.problem(r.offset, "this is not a GeoJSON feature or geometry", "export the file again as GeoJSON")
	}
	var parts []json.RawMessage
	switch o.Type {
	case "FeatureCollection":
		parts = o.Features
	case "Feature":
		if properties = o.Properties; o.Geometry != nil && string(o.Geometry) != "null" {
			parts = append(parts, o.Geometry)
		}
	case "GeometryCollection":
		parts = o.Geometries
	case "Polygon", "MultiPolygon":
		return r.addPolygons(text, &o, properties)
	case "Point", "MultiPoint", "LineString", "MultiLineString":
	default:
		return r.problem(r.offset, fmt.Sprintf("GeoJSON has no type %.60q", o.Type), "export the file again as GeoJSON")
	}
	for _, part := range parts {
		if err := r.read(part, properties, depth+1); err != nil {
			return err
		}
	}
	return nil
}

// halfPosition finds what the library would fill up with zeros.
var halfPosition = regexp.MustCompile(`null|\[\s*[^\s,\[\]]+\s*\]`)

func (r *geoReader) addPolygons(text []byte, o *object, properties map[string]any) error {
	offset := r.offset
	r.offset += len(text) // or a repeated polygon would be found here again
	geometry, err := geojson.UnmarshalGeometry(text)
	if err != nil || halfPosition.Match(o.Coordinates) {
		return r.problem(offset, "the coordinates are not those of a "+o.Type,
			"write a Polygon as [[[x, y], [x, y], [x, y]]], and a MultiPolygon as a list of those")
	}
	polygons, _ := geometry.Coordinates.(orb.MultiPolygon)
	if one, ok := geometry.Coordinates.(orb.Polygon); ok {
		polygons = append(polygons, one)
	}
	roof := heightOf(func(name string) string { return fmt.Sprint(properties[name]) })
	for _, polygon := range polygons {
		switch one := (outline{buildings.Building{Rings: ringsOf(polygon), Roof: roof}, offset}); properties["building"] {
		case nil, "":
			r.outlines = append(r.outlines, one)
		case "no", false:
		default:
			r.tagged = append(r.tagged, one)
		}
	}
	return nil
}

func ringsOf(polygon orb.Polygon) [][]spatial.Point {
	rings := make([][]spatial.Point, len(polygon))
	for i, ring := range polygon {
		for _, corner := range ring {
			rings[i] = append(rings[i], spatial.Point{X: corner.X(), Y: corner.Y()})
		}
	}
	return rings
}
