package scenario

import (
	"fmt"

	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/kernel"
)

type measureSettings struct {
	From kernel.Time `max:"100d"`
}

func (s *Scenario) resolveMeasure() error {
	if from := s.core.Measure.From; from >= s.core.Duration {
		return s.blame(fmt.Sprintf("measuring would start at %s, and the run ends at %s", units.FormatTime(from), units.FormatTime(s.core.Duration)),
			"keep measure.from below duration", "measure.from", "duration")
	}
	return nil
}
