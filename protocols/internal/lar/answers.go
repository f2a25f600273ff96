package lar

import (
	"github.com/terminode-sim/terminode/protocols"
	"github.com/terminode-sim/terminode/protocols/internal/ondemand"
)

// Answers counts the copies of requests that reach their destination, which answers only the
// first few. It has an entry for each node that has sought this one.
type Answers struct {
	latest ondemand.Table[answer]
	seq    ondemand.Seq
}

type answer struct {
	request uint32
	seq     ondemand.Seq
	copies  int
}

// Due notes a copy of a request, and reports whether it is among the first limit copies of its
// originator's latest. All copies of a request get one sequence number, which is fresher than any before.
func (a *Answers) Due(origin protocols.NodeID, request uint32, limit int) (ondemand.Seq, bool) {
	last := a.latest.Put(origin, nil)
	if request > last.request {
		a.seq = a.seq.Next()
		*last = answer{request: request, seq: a.seq}
	}
	if request != last.request {
		return 0, false
	}
	last.copies++
	return last.seq, last.copies <= limit
}
