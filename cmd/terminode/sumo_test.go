//go:build sumo

package main

import "testing"

func TestTheSUMOGuideWorks(t *testing.T) {
	followGuide(t, "how-to/sumo-city.md", "terminode", "sumo", "netgenerate")
}
