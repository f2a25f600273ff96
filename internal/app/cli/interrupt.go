package cli

import (
	"context"
	"io"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

// interruptible fails every write once its context has ended.
type interruptible struct {
	ctx context.Context
	w   io.Writer
}

func (i interruptible) Write(data []byte) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.w.Write(data)
}

// cutShort ends every track once ctx has ended, since following them for days takes
// long and writes nothing. The positions are wrong from then on: write them only to an interruptible.
func cutShort(ctx context.Context, movement mobility.Movement) mobility.Movement {
	whole := movement.Track
	movement.Track = func(node kernel.NodeID) mobility.Track { return &shortTrack{ctx: ctx, whole: whole(node)} }
	return movement
}

type shortTrack struct {
	ctx   context.Context
	whole mobility.Track
	begun bool // every track has a first leg
}

func (s *shortTrack) Next() (mobility.Leg, bool) {
	if s.begun && s.ctx.Err() != nil {
		return mobility.Leg{}, false
	}
	s.begun = true
	return s.whole.Next()
}
