package tracefile

import (
	"github.com/terminode-sim/terminode/mobility"
)

type format struct {
	read func(*input) (mobility.Movement, error)
}

func (f format) check(in *input) error { return nil }

func recognise(in *input) (format, error) { return format{readNS2}, nil }
