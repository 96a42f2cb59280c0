package exact

import (
	"context"
	"math"
	"slices"

	"github.com/prizecut/prizecut/internal/steiner"
	"github.com/prizecut/prizecut/problem"
)

// presolved is the search for a tree under penalties: reductions and dual ascent first, and then
// branch-and-cut on each part that they leave.
type presolved struct {
	in      *problem.Instance
	options Options
	best    *incumbent
	// floor bounds all solutions, and bounds those of each part.
	floor  float64
	bounds []float64
	nodes  int
	// abandoned means that a part was given up for want of precision.
	abandoned bool
}

func solvePresolved(ctx context.Context, in *problem.Instance, options Options, debug debugging) (Result, error) {
	p := &presolved{in: in, options: options, best: newIncumbent(in), bounds: []float64{0}}
	p.best.offer(options.Start)
	reduced, err := steiner.Presolve(ctx, in, steiner.Options{
		Start: options.Start, Work: debug.presolveWork,
		Progress: func(best problem.Solution, bound float64) bool {
			p.best.offer(best)
			p.floor = max(p.floor, bound)
			return options.satisfiedBy(p.result())
		},
	})
	if err != nil {
		return Result{}, err
	}
	if p.floor = max(p.floor, reduced.Bound); reduced.Found {
		p.best.offer(reduced.Solution)
	}
	if len(reduced.Parts) > 0 {
		p.bounds = nil
	}
	for _, part := range reduced.Parts {
		p.bounds = append(p.bounds, part.Bound)
	}
	for i, part := range reduced.Parts {
		if ctx.Err() != nil || options.satisfiedBy(p.result()) {
			break
		}
		if err := p.solvePart(ctx, i, part, debug); err != nil {
			return Result{}, err
		}
	}
	return explained(in, p.result(), p.abandoned), nil
}

func (p *presolved) solvePart(ctx context.Context, i int, part steiner.Part, debug debugging) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	ceiling, nodes, lifted := p.best.objective-part.Offset, p.nodes, math.Inf(1)
	absorb := func(r Result) {
		if r.Found && r.Objective < min(ceiling, lifted) {
			lifted = r.Objective
			p.best.offer(part.Lift(r.Solution))
		}
		bound := part.Offset + r.Bound
		if !p.in.IntegerObjective() && !r.Infeasible {
			bound = math.Nextafter(bound, 0)
		}
		p.bounds[i], p.nodes = max(p.bounds[i], bound), nodes+r.Nodes
		if p.options.satisfiedBy(p.result()) {
			stop()
		}
	}
	s := newSearch(part.Instance, Options{NewEngine: p.options.NewEngine, Seed: p.options.Seed, Threads: p.options.Threads, Progress: absorb}, debug, nil)
	s.best.objective = ceiling
	err := s.solve(ctx)
	absorb(s.result())
	p.abandoned = p.abandoned || s.gaveUp()
	return err
}

func (p *presolved) result() Result {
	lowest := slices.Min(p.bounds)
	return p.best.result(min(p.best.round(max(p.floor, lowest)), p.best.objective), p.nodes)
}
