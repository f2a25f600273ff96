package buildingfile

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/terminode-sim/terminode/internal/base/globe"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/model/buildings"
	"github.com/terminode-sim/terminode/spatial"
)

const (
	sumoTown = `<?xml version="1.0" encoding="ISO-8859-1"?>
<!-- <poly type="building" shape="1,1 2,2 3,1"/> -->
<additional>
  <poly id="a" type="building" shape="0,0 20,0 20,10 0,0"/>
  <poly id="lake" type="water" shape="5,5 9,5 9,9"/>
  <poi id="stop" type="building" x="3" y="4"/>
  <poly id="b" type="building.yes"
        shape="30,0,2  40,0,2 40, 1e1,2">
    <param key="building:levels" value="4"/>
  </poly>
</additional>
`
	geoTown = `{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"building": "yes", "height": "tall"}, "geometry": {"type": "Polygon", "coordinates": [[[0,0],[20,0],[20,10],[0,0]]]}},
{"type": "Feature", "properties": {"leisure": "park"}, "geometry": {"type": "Polygon", "coordinates": [[[5,5],[9,5],[9,9]]]}},
{"type": "Feature", "properties": {"building": "yes"}, "geometry": {"type": "Point", "coordinates": [3,4]}},
{"type": "Feature", "properties": null, "geometry": null},
{"type": "Feature", "properties": {"building": true, "height": 12}, "geometry": {"type": "MultiPolygon", "coordinates": [[[[30,0,2],[40,0,2],[40,10,2]]]]}}
]}`
	geoLines = `{"type": "Polygon", "coordinates": [[[0,0],[20,0],[20,0],[20,10]], []]}
{"type": "Feature", "properties": {"height": "12 m"}, "geometry":
  {"type": "GeometryCollection", "geometries": [{"type": "Polygon", "coordinates": [[[30,0],[40,0],[40,10]]]}]}}`

	sumoDegrees = `<shapes><poly type="building" geo="1" shape="8.001,47 8.002,47 8.002,47.001"/></shapes>`
	geoDegrees  = `{"type": "Polygon", "coordinates": [[[8.001,47],[8.002,47],[8.002,47.001]]]}`
)

var field = spatial.Rect{Max: spatial.Point{X: 500, Y: 500}}

func triangle(x, width, height, roof float64) buildings.Building {
	return buildings.Building{Rings: [][]spatial.Point{{{X: x}, {X: x + width}, {X: x + width, Y: height}}}, Roof: roof}
}

func check(t *testing.T, text string, site Site, want ...buildings.Building) {
	t.Helper()
	got, warnings, err := parse("town", []byte(text), site)
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 0.02)); diff != "" || err != nil || warnings != nil {
		t.Errorf("%v %v\n%s\n%s", err, warnings, text, diff)
	}
}

func TestAllFormatsGiveTheSameTown(t *testing.T) {
	for _, text := range []string{sumoTown, geoTown, geoLines} {
		check(t, text, Site{Area: field, Traced: true, Height: 7}, triangle(0, 20, 10, 7), triangle(30, 10, 10, 12))
		check(t, text, Site{Area: field}, triangle(0, 20, 10, math.Inf(1)), triangle(30, 10, 10, math.Inf(1)))
	}
}

// At 47° north, a thousandth of a degree is 76.06 m eastwards and 111.17 m northwards.
func TestDegreesLandOnThePlaneOfTheTraceOrInTheAreaOfAModel(t *testing.T) {
	for _, text := range []string{sumoDegrees, geoDegrees} {
		check(t, text, Site{Area: field, Traced: true, Plane: globe.PlaneAt(8, 47), Height: 7}, triangle(76.06, 76.06, 111.17, 7))
		check(t, text, Site{Area: field, Height: 7}, triangle(0, 76.06, 111.17, 7))
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	metres, degrees := Site{Area: field, Traced: true}, Site{Area: field, Traced: true, Plane: globe.PlaneAt(8, 47)}
	swap := func(text, old, new string) string { return strings.Replace(text, old, new, 1) }
	for _, c := range []struct {
		text string
		site Site
		want string
	}{
		{"", metres, "town:1: this is neither"},
		{"\n\nx,y\n1,2\n", metres, "town:3: this is neither"},
		{"<net><edge/></net>", metres, "town:1: the file has no <poly>"},
		{`<a><poly type="water"/><poly/></a>`, metres, `town:1: no polygon is a building; their types include "water", ""`},
		{swap(sumoTown, "</additional>", ""), metres, "town:11: the file ends before"},
		{swap(sumoTown, `"lake"`, "lake"), metres, "town:5: this is not valid XML"},
		{swap(sumoTown, "20,0", "20"), metres, `town:4: "20" is not a corner`},
		{swap(sumoTown, "20,0", "20,5,0,5"), metres, `town:4: "20,5,0,5" is not a corner`},
		{swap(sumoTown, "40,0", "NaN,0"), metres, `town:7: "NaN,0,2" is not a corner`},
		{swap(sumoTown, "40,0", "1e300,0"), metres, "town:7: a corner is more than"},
		{swap(sumoTown, `id="b"`, `geo="true"`), metres, "town:7: some buildings are in metres"},
		{`<poly type="building" shape="1,1 9,9 1,1"/>`, metres, "town:1: no building has three corners"},
		{sumoTown, degrees, "town:4: the buildings are in metres"},
		{geoDegrees, metres, "town:1: the buildings are in longitude"},
		{swap(sumoDegrees, "8.002,47.001", "47.001,8.002"), degrees, "town:1: longitude 47.001, latitude 8.002 is"},
		{swap(sumoDegrees, "47.001", "147"), degrees, "town:1: there is no position"},
		{geoTown[:len(geoTown)-3], metres, "town:6: the file ends before"},
		{swap(geoTown, `"park"`, "park"), metres, "town:3: this is not valid JSON"},
		{swap(geoTown, "[9,5]", "[9]"), metres, "town:3: the coordinates are not those of a Polygon"},
		{swap(geoTown, "MultiPolygon", "Polygon"), metres, "town:6: the coordinates are not those of a Polygon"},
		{swap(geoTown, `"Point"`, `"Circle"`), metres, `town:4: GeoJSON has no type "Circle"`},
		{`{"type": "FeatureCollection", "features": 3}`, metres, "town:1: this is not a GeoJSON"},
		{`{"type": "Point", "coordinates": [1, 2]}`, metres, "town:1: the file has no Polygon"},
	} {
		if _, _, err := parse("town", []byte(c.text), c.site); !problem.Is(err) || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestFlatAndFarBuildingsAreWarnedOf(t *testing.T) {
	far := spatial.Rect{Min: spatial.Point{X: 600}, Max: spatial.Point{X: 900, Y: 50}}
	all, warnings, err := parse("town", []byte(strings.Replace(sumoTown, " 20,10 ", " ", 1)), Site{Area: far})
	want := []string{
		"town:4: buildings with fewer than three corners are left out: 1, of which this is the first",
		"town: no building stands where the nodes move: they lie within x 30 to 40 m, y 0 to 10 m, and the nodes within x 600 to 900 m, y 0 to 50 m; give both the same coordinates",
	}
	if diff := cmp.Diff(want, warnings); diff != "" || err != nil || len(all) != 1 {
		t.Errorf("%d buildings, %v\n%s", len(all), err, diff)
	}
}

func FuzzSUMO(f *testing.F) { fuzz(f, sumoTown, sumoDegrees) }

func FuzzGeoJSON(f *testing.F) { fuzz(f, geoTown, geoLines, geoDegrees) }

// fuzz holds that any text is refused with its line, or gives buildings that the radio can use.
func fuzz(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed, false)
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, text string, degrees bool) {
		site := Site{Area: field, Height: 10}
		if degrees {
			site.Plane = globe.PlaneAt(8, 47)
		}
		all, _, err := parse("town", []byte(text), site)
		if err != nil {
			if bad, ok := err.(*problem.Error); !ok || bad.Line < 1 || bad.Remedy == "" { //nolint:errorlint // it is never wrapped
				t.Fatal(err)
			}
			return
		}
		town := buildings.New(all, buildings.Loss{Wall: 9, Metre: 0.4}, field)
		for _, b := range all {
			if gain := town.Gain(field.Centre(), b.Bounds().Centre(), 0, 15, 0); !(gain >= 0 && gain <= 1) {
				t.Fatalf("a gain of %g", gain)
			}
		}
	})
}
