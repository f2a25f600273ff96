// Package tracefile reads movement from the files that other tools write, and writes it for ns-2.
package tracefile

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/terminode-sim/terminode/internal/base/globe"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

// Units says what the positions of a table, of JSON or of a SUMO file are measured in.
type Units string

// The units of positions. The zero value leaves it to the file.
const (
	Metres  Units = "metres"
	Degrees Units = "degrees"
	Feet    Units = "feet"
)

// Presence says whether a node's radio is on before its first listed position and after its last.
type Presence string

// The choices of presence. The zero value means Listed for SUMO's output, and otherwise Always.
const (
	Always Presence = "always"
	Listed Presence = "listed"
)

// Columns names the columns of a table, or the fields of JSON records. Those left empty are found by their usual names.
// Point holds both coordinates. A Node of "filename" names each node after its file.
type Columns struct{ Node, Time, X, Y, On, Z, Point, Date string }

// Options holds what a file may not say about itself.
type Options struct {
	// Placement is the path of the placement file that goes with a GloMoSim mobility file.
	Placement string
	Units     Units
	Columns   Columns
	Presence  Presence
	// Skip is the time in the file that becomes time 0.
	Skip kernel.Time
	// Until is the end of the run. The nodes that an ns-3 log leaves moving go on until then.
	Until kernel.Time
	// Encoding names the file's text encoding, such as gbk.
	Encoding string
	// Times says what times are that are plain numbers: "seconds", or a clock's digits such as "hhmmss" or "yyyymmddhhmmss".
	Times string
	// PointOrder is "lon-lat" or "lat-lon", for points in degrees that one cell holds.
	PointOrder string
	// SpeedLimit, in metres a second, leaves out the positions that a node could only reach faster.
	SpeedLimit float64
	// Flat ignores heights.
	Flat bool
	// Plane, taken from another Trace, puts positions in degrees into that trace's coordinates.
	Plane *globe.Plane
}

// Trace is the content of a movement file.
type Trace struct {
	Movement mobility.Movement
	// End is the last time at which a node stops, jumps or switches its radio; 0 if none ever does.
	End kernel.Time
	// Warnings tell of what is legal but may be a mistake. Each names the file.
	Warnings []string
	// Plane is what the file's degrees were projected onto. It is nil if the file is in metres, which are kept as they are.
	Plane *globe.Plane
}

// Load reads a movement file, plain or gzipped, whose format it recognises from the content.
// The path may also be a folder, or a pattern such as cabs/*.txt.
func Load(path string, options Options) (*Trace, error) {
	s, err := newSamples(path, options)
	if err != nil {
		return nil, err
	}
	listing, err := textfile.Expand(path)
	switch {
	case err != nil:
	case listing != nil:
		err = s.readFolder(listing)
	default:
		err = s.readPath(path, withoutExtension(filepath.Base(path)))
	}
	if err != nil {
		return nil, err
	}
	return s.trace()
}

func newSamples(path string, options Options) (*samples, error) {
	s := &samples{input: &input{path: path, options: options, warned: map[string]bool{}}, units: options.Units}
	s.order.stated, s.tracks.spans = options.PointOrder, map[string]*trackSpan{}
	if options.PointOrder != "" && s.units == "" {
		s.units = Degrees
	}
	unknown := func(key, value, remedy string) error {
		return &problem.Error{File: path, Key: key, What: textfile.Quote(value) + " is unknown", Remedy: remedy}
	}
	switch s.encoding = textfile.EncodingNamed(options.Encoding); {
	case options.Encoding != "" && s.encoding == nil:
		return nil, unknown("mobility.encoding", options.Encoding, "give a name such as utf-8, windows-1252, windows-1251, gbk, big5, shift_jis or euc-kr")
	case !slices.Contains([]string{"", lonLat, latLon}, options.PointOrder):
		return nil, unknown("mobility.point_order", options.PointOrder, "give lon-lat or lat-lon")
	case options.Times != "" && options.Times != inSeconds && !isDigitLayout(options.Times):
		return nil, unknown("mobility.times", options.Times, "give seconds, or a clock's digits such as hhmmss")
	}
	return s, nil
}

func (s *samples) readPath(path, node string) error {
	file, err := textfile.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return s.readFile(file, node)
}

// readFile adds a file. If that has no ids, its node has the given one.
func (s *samples) readFile(file *textfile.File, node string) error {
	s.begin(file, node)
	format, err := recognise(s.input)
	switch {
	case err != nil:
		return err
	case format.read == nil && s.inFolder:
		s.warn(s.here()+1, "the file is empty, or all comments, and is left out", "")
		return nil
	case format.read == nil:
		return s.problemAt(max(s.here(), 1), "the file is empty, or all comments", "check that it was saved whole")
	case s.format == "":
		if err := format.check(s.input); err != nil {
			return err
		}
	case format.name != s.format:
		return s.Problem(fmt.Sprintf("this file is %s, and those before it are %s", format.name, s.format), "name the files of one format by a pattern such as data/*.csv")
	}
	s.format = format.name
	err = format.read(s)
	s.guessed = s.guessed || file.Guessed
	return err
}
