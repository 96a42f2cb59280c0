package prizecut

import (
	"cmp"
	"context"
	"time"

	"github.com/prizecut/prizecut/problem"
)

// Solve returns the best solution that [Options.Algorithm] finds, with a proved bound.
// An approximation algorithm's solution is left as its paper gives it.
//
// Infeasibility, the time limit and the end of ctx are no errors: the result's Status and Stop
// tell of them. Wrong options give a [*UsageError].
func Solve(ctx context.Context, in *problem.Instance, options Options) (*Result, error) {
	options.Algorithm = cmp.Or(options.Algorithm, exactName)
	options.Algorithms = nil
	r, err := newRun(in, options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := r.withLimits(ctx)
	defer cancel()
	defer r.close()

	solve := r.solveHeuristically
	switch options.Algorithm {
	case exactName:
		solve = r.solveExactly
	case milpName:
		solve = r.solveByMILP
	}
	complete, err := solve(ctx)
	if err = cmp.Or(err, r.conclude()); err != nil {
		return nil, err
	}

	result := &Result{
		Record: options.recordOf(in), Status: r.status(), Stop: r.stop(ctx, complete), Reason: Text(r.reason),
		Bound: unknown, Gap: relativeGap(r.objective, r.bound), BudgetDetails: r.budgetDetails(r.budget),
		GuaranteeInExpectation: r.inExpectation,
	}
	if !r.infeasible {
		result.Bound = Number(r.bound)
	}
	if result.Solution, err = r.solution(); err != nil {
		return nil, err
	}
	if result.Checked, err = r.certify(ctx, nil); err != nil {
		return nil, err
	}
	result.Seconds = time.Since(r.began).Seconds()
	return result, nil
}

// solveExactly runs the exact search, after a head start if the instance is large.
func (r *run) solveExactly(ctx context.Context) (complete bool, err error) {
	if err := r.headStart(ctx); err != nil || r.goodEnough(r.objective) {
		return true, err
	}
	return r.search(ctx)
}

// solveHeuristically runs one heuristic, and the LP where that needs a point or a bound.
func (r *run) solveHeuristically(ctx context.Context) (complete bool, err error) {
	chosen, err := r.heuristics(r.options.Algorithm)
	if err != nil {
		return false, err
	}
	h, complete := chosen[0], true

	// A rounding is worth nothing without its point. Local search only uses the bound to stop early.
	fraction := 0.0
	if h.needsPoint || h.needsRootPoints {
		fraction = 0.9
	} else if h.name == localSearchName {
		fraction = 0.2
	}
	if fraction > 0 {
		start, found := r.firstSolution(ctx)
		if found && h.name == localSearchName {
			if err := r.offer(start); err != nil {
				return false, err
			}
		}
		if h.name == localSearchName {
			if err := r.boundWithoutLP(ctx, fraction); err != nil {
				return false, err
			}
		}
		lpCtx, cancel := share(ctx, fraction)
		defer cancel()
		if complete, err = r.relax(lpCtx, start, h.needsRootPoints); err != nil {
			return false, err
		}
	}

	a, err := r.ask(ctx, h)
	if err != nil || r.infeasible {
		return true, err
	}
	r.reason, r.budget, r.inExpectation = a.Reason, a.Budget, h.guarantee.InExpectation
	if fraction == 0 && a.Bound == nil {
		complete, err = r.relax(ctx, r.best, false)
	}
	return r.status() == Optimal || complete && ctx.Err() == nil, err
}
