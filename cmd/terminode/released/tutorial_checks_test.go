// This file is from the first release's tutorial, and stands for users' programs. Never edit it.

package main

import (
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/protocoltest"
)

func TestGreedyEndsAtAVoid(t *testing.T) {
	// Columns are 50 m apart, rows 100 m, and radios reach 250 m.
	net := protocoltest.Draw(50, 100, `
		S---a---b---D         X`)
	net.Send(5*kernel.Second, "S", "D")
	net.Send(6*kernel.Second, "S", "X")
	packets := net.Run(t, definition, "hello_interval=2s").Packets
	if p := packets[0]; !p.Delivered() || p.Path != "S a b D" {
		t.Errorf("to D: %v", p)
	}
	if p := packets[1]; p.Fate != "dead_end" || p.LastNode != "D" {
		t.Errorf("to X: %v", p)
	}
}

func TestConformance(t *testing.T) { protocoltest.Conform(t, definition) }
