package traffic

import (
	"errors"

	"github.com/terminode-sim/terminode/mobility"
)

// Load reads a flows CSV or an ns-2 cbrgen file, plain or gzipped. Nodes are named by the ids
// of the movement. A flow with no stop time has Stop kernel.Never. Warnings name the file.
func Load(path string, movement mobility.Movement) (flows []Flow, warnings []string, err error) {
	return nil, nil, errors.ErrUnsupported
}
