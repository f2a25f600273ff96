package tracefile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
)

type gpxReader struct {
	*samples
	open []string // the names of the elements around the token
	text []byte

	name    string // of the track or waypoint
	point   sample
	timed   bool
	track   []sample
	marks   []heldRow // the waypoints
	untimed tally
}

// readGPX makes a node of each track or, in a file without tracks, of each waypoint.
func readGPX(s *samples) error {
	r, before := &gpxReader{samples: s}, s.records
	s.units, s.logged = Degrees, true
	stream := s.Stream()
	tokens := xml.NewDecoder(stream)
	tokens.Entity = xml.HTMLEntity
	tokens.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		token, err := tokens.Token()
		s.Line = stream.LineAt(tokens.InputOffset())
		if err == io.EOF { //nolint:errorlint // the decoder returns it plain, and only outside all elements
			return r.end(s.records > before)
		}
		if err == nil {
			err = r.take(token)
		}
		if bad, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return s.Problem("this GPX file is truncated or damaged: "+bad.Msg, "copy or export it again")
		} else if err != nil && !problem.Is(err) {
			return s.Problem("this GPX file cannot be read: "+err.Error(), "export it again")
		} else if err != nil {
			return err
		}
	}
}

func (r *gpxReader) take(token xml.Token) error {
	const deepest, longestText = 100, 4 * maxID
	switch token := token.(type) {
	case xml.StartElement:
		if r.open, r.text = append(r.open, token.Name.Local), r.text[:0]; len(r.open) > deepest {
			return r.Problem("the elements are nested too deeply for GPX", "check that it is the right file")
		}
		return r.begin(token)
	case xml.CharData:
		if len(r.text) < longestText {
			r.text = append(r.text, token...)
		}
	case xml.EndElement:
		r.open = r.open[:len(r.open)-1]
		if len(r.open) > 0 {
			return r.close(r.open[len(r.open)-1], token.Name.Local)
		}
	}
	return nil
}

func (r *gpxReader) begin(element xml.StartElement) (err error) {
	switch element.Name.Local {
	case "trk":
		r.name, r.track = "", r.track[:0]
	case "wpt", "trkpt", "rtept":
		if element.Name.Local == "wpt" {
			r.name = ""
		}
		var longitude, latitude string
		for _, attribute := range element.Attr {
			switch attribute.Name.Local {
			case "lon":
				longitude = strings.TrimSpace(attribute.Value)
			case "lat":
				latitude = strings.TrimSpace(attribute.Value)
			}
		}
		r.point, r.timed = sample{z: noHeight, line: r.here()}, false
		if r.point.at.X, err = r.number(longitude, "longitude"); err == nil {
			r.point.at.Y, err = r.number(latitude, "latitude")
		}
	}
	return err
}

func (r *gpxReader) close(parent, element string) (err error) {
	text := strings.TrimSpace(string(r.text))
	switch {
	case element == "name" && (parent == "trk" || parent == "wpt"):
		r.name = text
	case element == "ele" && (parent == "trkpt" || parent == "wpt") && text != "" && text != "NaN":
		r.point.z, err = r.number(text, "elevation")
	case element == "time" && parent == "trkpt" && text != "":
		r.timed = true
		r.point.t, err = r.timeOfText(text)
	case element == "trkpt" && r.timed:
		if r.track = append(r.track, r.point); r.records+len(r.track) > maxRecords {
			return r.tooManyRecords()
		}
	case element == "trkpt", element == "rtept":
		r.untimed.add("", r.point.line)
	case element == "trkseg" && len(r.track) > 0: // the receiver was off, or had no fix
		r.track[len(r.track)-1].leaves = true
	case element == "trk":
		if r.inFolder { // devices give all their tracks the same few names
			r.name = ""
		}
		err, r.track = r.putTrack(r.name, r.track), r.track[:0]
	case element == "wpt" && len(r.marks) <= maxNodes:
		r.marks = append(r.marks, heldRow{id: cmp.Or(r.name, strconv.Itoa(len(r.still)+len(r.marks))), sample: r.point})
	}
	return err
}

func (r *gpxReader) end(hasTracks bool) error {
	switch {
	case !hasTracks && r.untimed.count > 0:
		return r.problemAt(r.untimed.line, "this GPX file is a planned route: its points have no times", "name a recorded track, in which each <trkpt> has a <time>")
	case hasTracks && len(r.marks) > 0:
		r.warn(r.marks[0].line, "the waypoints beside the tracks are left out", "to make nodes of them, save them in a file of their own")
		r.marks = nil
	}
	r.warnOfEach(r.untimed, "this point has no time, and is left out", "")
	for _, mark := range r.marks {
		if err := r.putStill(mark.id, mark.sample); err != nil {
			return err
		}
	}
	return nil
}
