package setting

import (
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/terminode-sim/terminode/kernel"
)

type shared struct{ MaxHops int }

type typed struct {
	shared
	Hello kernel.Time `key:"hello_interval" min:"1ms"`
	Reach float64     `unit:"m" max:"10km"`
	Graph string      `choices:"gabriel,rng"`
	Cache struct{ On bool }
	Sizes []int
}

func TestTaggedFieldsBecomeKeys(t *testing.T) {
	defaults := typed{Sizes: []int{1, 2}}
	got := defaults
	if err := Apply(&got, "max_hops=3", "hello_interval=2ms", "reach=1.5km", "graph=RNG", "cache.on=yes", "sizes=3,4"); err != nil {
		t.Fatal(err)
	}
	want := typed{shared{3}, 2 * kernel.Millisecond, 1500, "rng", struct{ On bool }{true}, []int{3, 4}}
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(typed{})); diff != "" {
		t.Error(diff)
	}
	if defaults.Sizes[0] != 1 {
		t.Error("the defaults changed")
	}
	for text, want := range map[string]string{"reach=11km": "at most 10km", "hello_interval=0": "at least 1ms", "raech=1": "did you mean reach?"} {
		if err := Apply(&got, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", text, err, want)
		}
	}
}

func TestMistakesInADeclarationAreNamed(t *testing.T) {
	for want, settings := range map[string]any{
		"must be a struct":    new(int),
		"use kernel.Time":     &struct{ Hello time.Duration }{},
		"cannot be a setting": &struct{ Table map[string]int }{},
		"unknown unit": &struct {
			Reach float64 `unit:"furlong"`
		}{},
		"two settings": &struct {
			A, B int `key:"same"`
		}{},
	} {
		if _, err := Describe("", settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
