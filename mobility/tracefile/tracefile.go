// Package tracefile reads movement from the files that other tools write, and writes it for ns-2.
package tracefile

import (
	"github.com/terminode-sim/terminode/internal/base/globe"
	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

// Units says what the positions of a table or a SUMO file are measured in.
type Units string

// The units of positions. The zero value leaves it to the file.
const (
	Metres  Units = "metres"
	Degrees Units = "degrees"
)

// Presence says whether a node's radio is on before its first listed position and after its last.
type Presence string

// The choices of presence. The zero value means Listed for SUMO's output, and otherwise Always.
const (
	Always Presence = "always"
	Listed Presence = "listed"
)

// Columns names the columns of a CSV or Parquet file. Those left empty are found by their usual names.
type Columns struct{ Node, Time, X, Y, On string }

// Options holds what a file may not say about itself.
type Options struct {
	// Placement is the path of the placement file that goes with a GloMoSim mobility file.
	Placement string
	Units     Units
	Columns   Columns
	Presence  Presence
	// Skip is the time in the file that becomes time 0.
	Skip kernel.Time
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
func Load(path string, options Options) (*Trace, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return read(file, options)
}

func read(file *textfile.File, options Options) (*Trace, error) {
	in := &input{File: file, options: options}
	format, err := recognise(in)
	if err != nil {
		return nil, err
	}
	if err := format.check(in); err != nil {
		return nil, err
	}
	movement, err := format.read(in)
	if err != nil {
		return nil, err
	}
	return in.finish(movement)
}
