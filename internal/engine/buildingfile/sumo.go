package buildingfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/internal/model/buildings"
	"github.com/terminode-sim/terminode/spatial"
)

// poly is the element that holds a polygon, under a root of any name.
type poly struct {
	Type   string `xml:"type,attr"`
	Shape  string `xml:"shape,attr"`
	Geo    string `xml:"geo,attr"`
	Params []struct {
		Key   string `xml:"key,attr"`
		Value string `xml:"value,attr"`
	} `xml:"param"`
}

func (p *poly) isBuilding() bool {
	kind, _, _ := strings.Cut(p.Type, ".") // as in building.yes
	return strings.EqualFold(strings.TrimSpace(kind), "building")
}

func (p *poly) param(key string) string {
	for _, param := range p.Params {
		if param.Key == key {
			return param.Value
		}
	}
	return ""
}

func (f *file) readSUMO() error {
	decoder := xml.NewDecoder(bytes.NewReader(f.text))
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil } // it is UTF-8 by now
	var otherTypes []string
	for {
		offset := int(decoder.InputOffset())
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return f.checkSomeBuilding(otherTypes)
		}
		var p poly
		start, _ := token.(xml.StartElement)
		if start.Name.Local == "poly" {
			err = decoder.DecodeElement(&p, &start)
		}
		switch {
		case err != nil:
			return f.badXML(err, int(decoder.InputOffset()))
		case p.isBuilding():
			if err := f.addPoly(&p, offset); err != nil {
				return err
			}
		case start.Name.Local == "poly" && len(otherTypes) < 5 && !slices.Contains(otherTypes, textfile.Quote(p.Type)):
			otherTypes = append(otherTypes, textfile.Quote(p.Type))
		}
	}
}

func (f *file) badXML(err error, offset int) error {
	what := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		what = syntax.Msg
	}
	if strings.HasPrefix(what, "unexpected EOF") {
		return f.problem(offset, "the file ends before its XML does", truncatedRemedy)
	}
	return f.problem(offset, fmt.Sprintf("this is not valid XML (%.100s)", what), "mend the line, or write the file again with polyconvert")
}

const truncatedRemedy = "it is truncated: copy or make it again"

func (f *file) checkSomeBuilding(otherTypes []string) error {
	switch {
	case len(f.outlines) > 0:
		return nil
	case len(otherTypes) == 0:
		return f.problem(0, "the file has no <poly> elements", "name the polygon file that SUMO's polyconvert or netedit wrote")
	}
	return f.problem(0, "no polygon is a building; their types include "+strings.Join(otherTypes, ", "), `give each building type="building"`)
}

func (f *file) addPoly(p *poly, offset int) error {
	var ring []spatial.Point
	for corner := range strings.FieldsSeq(closeUp.Replace(p.Shape)) {
		coordinates := append(strings.SplitN(corner, ",", 3), "0", "0")
		x, xOK := textfile.Number(coordinates[0])
		y, yOK := textfile.Number(coordinates[1])
		if _, zOK := textfile.Number(coordinates[2]); !xOK || !yOK || !zOK || len(coordinates) < 4 {
			return f.problem(offset, textfile.Quote(corner)+" is not a corner", `write shape="x,y x,y x,y", with points for decimals`)
		}
		ring = append(ring, spatial.Point{X: x, Y: y})
	}
	geo := slices.Contains([]string{"1", "true", "yes", "on", "x"}, strings.ToLower(p.Geo))
	if len(f.outlines) > 0 && geo != f.saysDegrees {
		return f.problem(offset, "some buildings are in metres and others in longitude and latitude", "give all of them the same attribute geo")
	}
	f.saysDegrees = geo
	f.outlines = append(f.outlines, outline{buildings.Building{Rings: [][]spatial.Point{ring}, Roof: heightOf(p.param)}, offset})
	return nil
}

var closeUp = strings.NewReplacer(", ", ",")
