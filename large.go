package prizecut

import (
	"context"
	"fmt"

	"github.com/prizecut/prizecut/internal/ascent"
	"github.com/prizecut/prizecut/internal/localsearch"
	"github.com/prizecut/prizecut/problem"
)

// The LP's work grows faster than the size, and that of the phases here does not. So on a large
// instance they go first, each until its counted work is done or its share of the time left is over.
const (
	largeSize = 2000

	ascentRounds = 150
	ascentShare  = 0.45
	// headStartEffort is for each vertex of the first solution.
	headStartEffort = 2000
	headStartShare  = 0.8
)

// large reports whether the exact search may be slow to have a bound and a good solution.
// That of a tree with penalties begins without an LP anyway.
func (r *run) large() bool {
	return r.in.Size() >= largeSize && (r.in.Shape() != problem.Tree || r.in.Goal() != problem.Penalty)
}

// headStart gives a large instance a solution and a bound that need no LP.
func (r *run) headStart(ctx context.Context) error {
	if err := r.improve(ctx, 0); err != nil {
		return err
	}
	if err := r.boundWithoutLP(ctx, ascentShare); err != nil {
		return err
	}
	return r.improve(ctx, headStartEffort)
}

// improve runs local search on a large instance, with an effort for each vertex of the best solution.
func (r *run) improve(ctx context.Context, effort localsearch.Effort) error {
	if !r.large() || r.infeasible || r.goodEnough(r.objective) {
		return nil
	}
	ctx, cancel := share(ctx, headStartShare)
	defer cancel()
	r.enter(localSearchName)
	if s, found := r.newLocalSearch().Search(ctx, r.best, effort*localsearch.Effort(len(r.best.Visited()))); found {
		return r.offer(s)
	}
	return nil
}

// boundWithoutLP bounds a large instance in a fraction of the time left, unless the LP has done so.
// The checker of certificates has no rule for this bound.
func (r *run) boundWithoutLP(ctx context.Context, fraction float64) error {
	if !r.large() || r.certifying() || r.relaxation.Solved {
		return nil
	}
	ctx, cancel := share(ctx, fraction)
	defer cancel()
	r.enter("bound")
	err := ascent.Climb(ctx, r.in, r.index(), ascentRounds, func(bound float64) {
		r.prove(bound)
		r.notify()
	})
	if err != nil {
		return fmt.Errorf("the bound without the LP: %w", err)
	}
	return nil
}
