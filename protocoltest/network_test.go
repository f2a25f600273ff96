package protocoltest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/spatial"
)

const second = kernel.Second

func TestADrawnNodeStandsAtItsFirstCharacter(t *testing.T) {
	net := Draw(50, 100, `
		  north──b
		  |
		S-+-12
	`)
	if got := strings.Join(net.Names(), " "); got != "north b S 12" {
		t.Fatalf("nodes %s", got)
	}
	for name, want := range map[string]spatial.Point{"north": {X: 100, Y: 200}, "b": {X: 450, Y: 200}, "S": {}, "12": {X: 200}} {
		if got := net.Position(0, name); got != want {
			t.Errorf("%s is at %v, want %v", name, got, want)
		}
	}
}

func TestMovesJumpsAndSwitchesCombine(t *testing.T) {
	net := Draw(100, 100, "a b")
	net.Move(1*second, "a", 100, 0, 10)
	net.SwitchOff(3*second, "a")
	net.Move(5*second, "a", 40, 20, 10)
	net.Jump(20*second, "a", -5, -5)
	net.SwitchOn(21*second, "a")
	for at, want := range map[kernel.Time]struct {
		x, y float64
		off  bool
	}{0: {}, 2: {x: 10}, 4: {30, 0, true}, 6: {40, 10, true}, 19: {40, 20, true}, 20: {-5, -5, true}, 30: {-5, -5, false}} {
		if got := net.tracks[0].at(at * second); got.From != (spatial.Point{X: want.x, Y: want.y}) || got.Off != want.off {
			t.Errorf("at %d s: %+v, want %+v", at, got, want)
		}
	}
}

func TestWanderersStayInsideAndThenStop(t *testing.T) {
	net := Random(3, 10, 500, 200)
	area := net.area().Grow(1e-6)
	net.Wander(20, 60*second)
	for _, name := range net.Names() {
		for at := kernel.Time(0); at < 60*second; at += second {
			here, next := net.Position(at, name), net.Position(at+second, name)
			if step := here.Dist(next); !area.Contains(here) || step == 0 || step > 20.001 {
				t.Fatalf("%s goes from %v to %v at %v", name, here, next, at)
			}
		}
		if net.Position(60*second, name) != net.Position(99*second, name) {
			t.Errorf("%s moves on", name)
		}
	}
}

func TestMistakesInATestAreNamed(t *testing.T) {
	for want, mistake := range map[string]func(*Network){
		`no node is named "c"`: func(n *Network) { n.Send(0, "a", "c") },
		`two nodes named "a"`:  func(n *Network) { n.Add("a", 0, 0) },
		"two different nodes":  func(n *Network) { n.Send(0, "a", "a") },
		"positive speed":       func(n *Network) { n.Move(0, "a", 1, 1, 0) },
		"in order of time":     func(n *Network) { n.SwitchOff(2, "a"); n.Jump(1, "a", 0, 0) },
		"use spaces":           func(*Network) { Draw(1, 1, "a\tb") },
	} {
		t.Run(want, func(t *testing.T) {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("the panic was %q", got)
				}
			}()
			mistake(Draw(100, 100, "a b"))
		})
	}
}
