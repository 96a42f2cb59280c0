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
	// headStartEffort is for each vertex.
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
	if !r.large() || r.infeasible {
		return nil
	}
	searcher := r.newLocalSearch()
	improve := func(fraction float64, effort localsearch.Effort) error {
		ctx, cancel := share(ctx, fraction)
		defer cancel()
		r.enter(localSearchName)
		if s, found := searcher.Search(ctx, r.best, effort); found {
			return r.offer(s)
		}
		return nil
	}
	if err := improve(headStartShare, 0); err != nil {
		return err
	}
	if err := r.boundWithoutLP(ctx, ascentShare); err != nil || r.goodEnough(r.objective) {
		return err
	}
	return improve(headStartShare, headStartEffort*localsearch.Effort(r.in.Size()))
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
