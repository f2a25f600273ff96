package tracefile

import (
	"cmp"
	"encoding/json"
	"regexp"
	"strings"
)

// takeCRS notes that positions are geometries in a coordinate reference system (CRS), given by its code or as PROJJSON.
// Without one, they are longitudes and latitudes if they can be.
func (s *samples) takeCRS(crs string) {
	s.order.stated = cmp.Or(s.order.stated, lonLat)
	if s.crs = cmp.Or(crs, s.crs); s.crs == "" {
		s.onGlobe = true
	}
}

var (
	geographicCRS = regexp.MustCompile(`(?i)CRS:?84|:4[0-9]{3}$`)
	mercatorCRS   = regexp.MustCompile(`(?i):(3857|3395|3785|900913|102100)$|Pseudo.Mercator|World.Mercator`)
	utmCRS        = regexp.MustCompile(`:(32[67]|258|269)\d\d$`)
)

// unitsOfCRS returns the units of the reference system that the file names, or "" if it does not tell.
func (s *samples) unitsOfCRS() (Units, error) {
	var described struct {
		Type, Name string
		Axes       json.RawMessage `json:"coordinate_system"`
	}
	name := strings.Trim(s.crs, `"`)
	if json.Unmarshal([]byte(s.crs), &described) == nil {
		name = described.Name
	}
	switch axes := strings.ToLower(string(described.Axes)); {
	case mercatorCRS.MatchString(name):
		return "", s.problemAt(0, "the positions are in the Mercator projection, which stretches distances: by half at 48° of latitude",
			"save them as longitude and latitude (EPSG:4326), or in a local projection such as UTM")
	case strings.Contains(axes, "foot"):
		return Feet, nil
	case described.Type == "ProjectedCRS", utmCRS.MatchString(name):
		return Metres, nil
	case described.Type == "GeographicCRS", geographicCRS.MatchString(name):
		s.onGlobe = true
	case name != "" && s.cannotBeDegrees():
		s.warn(0, "the reference system "+name[:min(len(name), maxID)]+" is taken to be in metres", "set mobility.units to metres or feet")
		return Metres, nil
	}
	return "", nil
}
