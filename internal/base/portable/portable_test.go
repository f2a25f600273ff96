package portable

import (
	"math"
	"testing"
)

func TestTheFunctionsAgreeWithPackageMath(t *testing.T) {
	for x := -40.0; x < 40; x += 0.0137 {
		sin, cos := SinCos(x)
		for name, difference := range map[string]float64{
			"Exp": Exp(x)/math.Exp(x) - 1, "Log": Log(math.Exp(x)) - x, "sine": sin - math.Sin(x), "cosine": cos - math.Cos(x),
		} {
			if !(math.Abs(difference) < 2e-14) {
				t.Fatalf("%s is off by %g at %v", name, difference, x)
			}
		}
	}
}
