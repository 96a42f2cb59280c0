package steiner

import (
	"context"

	"github.com/prizecut/prizecut/problem"
)

// Presolve hands on the whole instance.
func Presolve(_ context.Context, in *problem.Instance, options Options) (Result, error) {
	best, found := in.Best(options.Start)
	return Result{Solution: best, Found: found, Parts: []Part{whole(in)}}, nil
}

// Ascend returns the cuts that an ascent of no steps raises.
func Ascend(ctx context.Context, _ *problem.Instance) (cuts []Cut, saturated [][2]int32, err error) {
	return nil, nil, ctx.Err()
}
