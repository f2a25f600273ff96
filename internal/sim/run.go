package sim

import (
	"context"
	"errors"
)

// Run simulates until the duration is reached or ctx ends. In the second case it returns ctx's
// error with the result up to the last whole epoch, whose rows have all been given to the sink.
func Run(ctx context.Context, config Config) (Result, error) {
	return Result{}, errors.New("the engine is not built yet")
}
