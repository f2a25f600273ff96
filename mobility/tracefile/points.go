package tracefile

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/spatial"
)

// point is a position that one cell holds. Cells are decoded here because orb's points have no height.
type point struct {
	values [4]float64 // two coordinates, then perhaps a height and a measure
	count  int
	// standard is set for well-known text and binary (WKT and WKB), which have x first. srid is their EPSG code, if any.
	standard bool
	srid     int
}

func isWKB(text string) bool { return len(text) > 0 && text[0] <= 1 }

var geometryStart = regexp.MustCompile(`(?i)^(srid=|point|linestring|polygon|multi|\[|\()`)

// resemblesGeometry accepts more than readPoint, so that its complaint is heard.
func resemblesGeometry(column, cell string) bool {
	_, ok := readPoint(cell)
	return ok || isOneOf(column, "geometry geom wkt wkb") || geometryStart.MatchString(cell)
}

// readPoint reads WKT, WKB, WKB in hexadecimal, or numbers such as (1, 2).
func readPoint(text string) (p point, ok bool) {
	const shortestHex = 42
	if len(text) >= shortestHex && text[0] == '0' {
		if decoded, err := hex.DecodeString(text); err == nil {
			text = string(decoded)
		}
	}
	if isWKB(text) {
		return readWKB([]byte(text))
	}
	tag, numbers := "", text
	if at := strings.IndexAny(text, "(["); at >= 0 {
		if !strings.HasSuffix(text, ")") && !strings.HasSuffix(text, "]") {
			return p, false
		}
		tag, numbers = strings.ToUpper(strings.ReplaceAll(text[:at], " ", "")), text[at+1:len(text)-1]
	}
	if code, rest, found := strings.Cut(tag, ";"); found {
		p.srid, _ = strconv.Atoi(strings.TrimPrefix(code, "SRID="))
		tag = rest
	}
	switch tag {
	case "POINT", "POINTZ", "POINTM", "POINTZM":
		if p.standard = true; strings.Contains(numbers, ",") && strings.Count(numbers, ".") < 2 { // decimal commas
			return p, false
		}
	case "", "C": // as R writes a pair
	default:
		return p, false
	}
	for word := range strings.FieldsFuncSeq(numbers, func(r rune) bool { return r <= ' ' || r == ',' }) {
		if p.count == len(p.values) {
			return p, false
		}
		if p.values[p.count], ok = textfile.Number(word); !ok {
			return p, false
		}
		p.count++
	}
	// Four bare numbers between commas may be two with decimal commas.
	ok = p.count >= 2 && (p.count < 4 || !strings.Contains(numbers, ","))
	if tag == "POINTM" {
		p.count = 2
	}
	return p, ok
}

// readWKB reads a point in ISO's form or in that of PostGIS.
func readWKB(data []byte) (p point, ok bool) {
	const headerSize, hasZ, hasSRID, isoZ, isoZM = 5, 1 << 31, 1 << 29, 1001, 3001
	if len(data) < headerSize+16 {
		return p, false
	}
	order := [...]binary.ByteOrder{binary.BigEndian, binary.LittleEndian}[data[0]]
	flags := order.Uint32(data[1:])
	kind, data := flags&0xffff, data[headerSize:]
	if flags&hasSRID != 0 {
		p.srid, data = int(order.Uint32(data)), data[4:]
	}
	if p.standard, p.count = true, 2; flags&hasZ != 0 || kind == isoZ || kind == isoZM {
		p.count = 3
	}
	if kind%1000 != 1 || len(data) < 8*p.count {
		return p, false
	}
	for i := range p.count {
		p.values[i] = math.Float64frombits(order.Uint64(data[8*i:]))
	}
	return p, !math.IsNaN(p.values[0]) && !math.IsNaN(p.values[1])
}

const lonLat, latLon = "lon-lat", "lat-lon"

// pointOrder is what is known of the order of the coordinates in cells.
type pointOrder struct {
	stated string
	// inCells says that there are such cells, and standard that they are WKT or WKB under a header.
	inCells, standard bool
}

func (r *tableReader) pointsOfHeader() {
	if r.order.stated != "" {
		return
	}
	switch base := r.bindings[pointColumn].Base; {
	case isOneOf(base, "latlon latlng latlong"):
		r.order.stated, r.onGlobe = latLon, true
	case isOneOf(base, "lonlat lnglat"):
		r.order.stated, r.onGlobe = lonLat, true
	}
}

func (r *tableReader) pointOfCell(row row, one *sample) error {
	text := row.Cell(pointColumn)
	p, ok := readPoint(text)
	switch {
	case row.missing(pointColumn):
		return row.CellProblem(pointColumn, "the row has no position", "fill it in, or remove the row")
	case !ok && isWKB(text):
		return row.CellProblem(pointColumn, "the geometry is not a point, or is empty", "give a row with a point for each node and time")
	case !ok:
		return row.CellProblem(pointColumn, textfile.Quote(text)+" is not a point",
			"give a row with one such as POINT (8.5 47.3) for each node and time, or name other columns in mobility.columns.x and mobility.columns.y")
	case p.srid != 0 && r.crs == "":
		r.takeCRS("EPSG:" + strconv.Itoa(p.srid))
	}
	r.order.standard = p.standard && r.header[r.bindings[pointColumn].Index] != ""
	r.locate(one, p)
	return nil
}

// locate puts a sample at a point.
func (s *samples) locate(one *sample, p point) {
	s.order.inCells = true
	if one.at, one.z = (spatial.Point{X: p.values[0], Y: p.values[1]}), noHeight; p.count > 2 {
		one.z = p.values[2]
	}
}

const orderRemedy = "set mobility.point_order to lon-lat or lat-lon"

// settleOrder puts the longitude of points first.
func (s *samples) settleOrder() error {
	order := s.order.stated
	if order == "" {
		var beyondPoles [2]int
		for one := range s.all {
			for axis, value := range [...]float64{one.at.X, one.at.Y} {
				if math.Abs(value) > 90 {
					beyondPoles[axis]++
				}
			}
		}
		first := s.nodes[0].records[0]
		switch {
		case 2*beyondPoles[0] > s.records:
		case 2*beyondPoles[1] > s.records:
			order = latLon
		case s.order.standard:
			s.warn(first.line, fmt.Sprintf("the point (%g %g) is read as a longitude and then a latitude", first.at.X, first.at.Y), orderRemedy+", or mobility.units to metres")
		default:
			return s.problemAt(first.line, fmt.Sprintf("in the point (%g %g), the longitude or the latitude may come first", first.at.X, first.at.Y), orderRemedy)
		}
	}
	if order == latLon {
		for one := range s.all {
			one.at.X, one.at.Y = one.at.Y, one.at.X
		}
	}
	return nil
}
