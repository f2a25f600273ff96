// Package tracefile reads movement from the files that other tools write, and writes it for ns-2.
package tracefile

import (
	"errors"
	"io"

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

// Columns names the columns of a CSV or Parquet file. Those left empty are found by their usual names.
type Columns struct{ Node, Time, X, Y, On string }

// Options holds what a file may not say about itself.
type Options struct {
	// Placement is the path of the placement file that goes with a GloMoSim mobility file.
	Placement string
	Units     Units
	Columns   Columns
}

// Trace is the content of a movement file.
type Trace struct {
	Movement mobility.Movement
	// End is the last time that the file speaks of; 0 if nothing ever moves or switches.
	End kernel.Time
	// Warnings tell of what is legal but may be a mistake. Each names the file.
	Warnings []string
}

// Load reads a movement file, plain or gzipped, whose format it recognises from the content.
func Load(path string, options Options) (*Trace, error) {
	return nil, errors.ErrUnsupported
}

// WriteNS2 writes movement from time 0 to end as an ns-2 movement file. The
// warnings tell where ns-2 will see something else than a run here does.
func WriteNS2(w io.Writer, movement mobility.Movement, end kernel.Time) (warnings []string, err error) {
	return nil, errors.ErrUnsupported
}
