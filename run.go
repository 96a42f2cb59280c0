package prizecut

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"
	"time"

	"github.com/prizecut/prizecut/approx"
	"github.com/prizecut/prizecut/exact"
	"github.com/prizecut/prizecut/internal/engines"
	"github.com/prizecut/prizecut/internal/nearest"
	"github.com/prizecut/prizecut/internal/proof"
	"github.com/prizecut/prizecut/internal/relax"
	"github.com/prizecut/prizecut/lp"
	"github.com/prizecut/prizecut/problem"
)

// run gathers what the phases of one call find and prove about an instance.
type run struct {
	in        *problem.Instance
	options   Options
	newEngine func() lp.Engine
	index     func() *nearest.Index
	began     time.Time

	first         problem.Solution // of local search alone
	best          problem.Solution
	objective     Number // of best, if there is one
	bound         float64
	infeasible    bool
	reason        string
	relaxation    relax.Natural
	budget        *approx.BudgetDetails // of the one algorithm that solves
	inExpectation bool                  // of that algorithm's factor
	// exactLP asks for the LP value in exact arithmetic.
	exactLP bool

	// Under a certificate: the record of the exact search, if there was one, and the bound that it proves.
	tree      *proof.Search
	treeBound float64

	// What Progress shows.
	phase string
	shown Number
	nodes int
}

func checkInstance(in *problem.Instance) error {
	if in == nil {
		return usagef("the instance is nil; make one with problem.New")
	}
	return nil
}

func newRun(in *problem.Instance, options Options) (*run, error) {
	if err := cmp.Or(options.Validate(), checkInstance(in)); err != nil {
		return nil, err
	}
	newEngine, err := engines.Open(options.engine())
	if options.newEngine != nil {
		newEngine = options.newEngine
	}
	return &run{
		in: in, options: options, newEngine: newEngine, began: time.Now(),
		index:      sync.OnceValue(func() *nearest.Index { return nearest.New(in) }),
		exactLP:    options.Certificate != nil,
		objective:  unknown,
		shown:      unknown,
		bound:      trivialBound(in),
		relaxation: relax.Natural{Lower: math.Inf(-1), Upper: math.Inf(1)},
	}, err
}

// trivialBound bounds the optimum and the LP value alike: by 0, or by all the prizes.
func trivialBound(in *problem.Instance) float64 {
	return max(0, relax.Sense(in)*relax.TrivialBound(in))
}

func (r *run) withLimits(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stopWatching := r.withMemoryLimit(ctx)
	if r.options.TimeLimit == 0 {
		return ctx, stopWatching
	}
	ctx, cancel := context.WithDeadline(ctx, r.began.Add(r.options.TimeLimit))
	return ctx, func() { cancel(); stopWatching() }
}

// share returns a context that ends after the given fraction of the time that ctx has left.
func share(ctx context.Context, fraction float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(fraction*float64(time.Until(deadline))))
}

// offer keeps s if it is the best so far. A solution that the evaluator rejects is an internal error.
func (r *run) offer(s problem.Solution) error {
	value, err := r.in.Evaluate(s)
	if err != nil {
		return fmt.Errorf("internal error in %s: %w", r.phase, err)
	}
	if !r.objective.Known() || r.in.Better(value.Objective, float64(r.objective)) {
		r.best, r.objective = s, Number(value.Objective)
		r.glimpse(value.Objective)
	}
	return nil
}

// prove takes in a bound on the optimum.
func (r *run) prove(bound float64) {
	if r.in.IntegerObjective() {
		if r.in.Goal() == problem.Budget {
			bound = math.Floor(bound)
		} else {
			bound = math.Ceil(bound)
		}
	}
	if r.in.Better(r.bound, bound) && !math.IsInf(bound, 0) {
		r.bound = bound
	}
}

// conclude settles the bound, and refuses to report a proof that the best solution refutes.
func (r *run) conclude() error {
	if r.certifying() {
		r.keepCertifiedBound()
	}
	switch objective := float64(r.objective); {
	case !r.objective.Known():
	case r.infeasible:
		return fmt.Errorf("internal error: a solution of objective %v refutes the proof of infeasibility", objective)
	case r.in.Better(objective, r.bound):
		if relativeGap(r.objective, r.bound) > problem.Tolerance {
			return fmt.Errorf("internal error: a solution of objective %v refutes the bound %v", objective, r.bound)
		}
		r.bound = objective
	}
	return nil
}

func relativeGap(objective Number, bound float64) Number {
	if float64(objective) == bound {
		return 0
	}
	return Number(math.Abs(float64(objective)-bound)) / max(objective, Number(bound))
}

func (r *run) status() Status {
	switch {
	case r.infeasible:
		return Infeasible
	case !r.objective.Known():
		return Unknown
	case r.in.Closes(float64(r.objective), r.bound):
		return Optimal
	}
	return Feasible
}

// goodEnough reports whether a search may stop at this objective.
func (r *run) goodEnough(objective Number) bool {
	return objective.Known() &&
		(r.in.Closes(float64(objective), r.bound) || relativeGap(objective, r.bound) <= Number(r.options.Gap))
}

// stop says why the run ended. It is complete if no phase ran out of time.
func (r *run) stop(ctx context.Context, complete bool) Stop {
	switch {
	case !complete && errors.Is(context.Cause(ctx), errMemoryLimit):
		return MemoryLimit
	case !complete && errors.Is(ctx.Err(), context.Canceled):
		return Interrupt
	case !complete:
		return TimeLimit
	case r.status() == Feasible && r.goodEnough(r.objective):
		return GapLimit
	}
	return Done
}

func (r *run) enter(phase string) {
	r.phase = phase
	r.notify()
}

// glimpse shows the objective of a solution that a phase holds, and has yet to hand in.
func (r *run) glimpse(objective float64) {
	if !r.shown.Known() || r.in.Better(objective, float64(r.shown)) {
		r.shown = Number(objective)
	}
	r.notify()
}

func (r *run) notify() {
	if r.options.Progress != nil {
		r.options.Progress(Progress{
			Phase: r.phase, Objective: r.shown, Bound: Number(r.bound), Gap: relativeGap(r.shown, r.bound), Nodes: r.nodes,
		})
	}
}

func (r *run) solution() (Solution, error) {
	if !r.objective.Known() {
		return noSolution, nil
	}
	return describe(r.in, r.best)
}

func (r *run) hasPoint() bool { return r.relaxation.Solved && !r.relaxation.Infeasible }

// relax works on the natural relaxation, and adds what it proves to what is known of it.
// It reports whether it had the time to finish.
func (r *run) relax(ctx context.Context, start problem.Solution, allRoots bool) (complete bool, err error) {
	r.enter("lp")
	fresh, err := relax.SolveNatural(ctx, r.in, relax.Options{
		NewEngine: r.newEngine, Index: r.index(), Start: start, AllRoots: allRoots, Exact: r.exactLP && !r.relaxation.Solved,
	})
	if err != nil {
		return false, fmt.Errorf("the LP: %w", err)
	}
	r.merge(fresh)
	if r.relaxation.Infeasible {
		r.infeasible, r.reason = true, "even the linear relaxation has no solution"
	} else {
		r.prove(r.lpBound(r.relaxation))
	}
	return fresh.Solved || fresh.Infeasible || ctx.Err() == nil, nil
}

// merge takes in another attempt at the LP. A certificate holds the proof of one attempt, and so both its ends.
func (r *run) merge(fresh relax.Natural) {
	old := r.relaxation
	switch {
	case old.Solved && fresh.Solved:
		r.relaxation.RootPoints = fresh.RootPoints
	case !old.Solved && (fresh.Solved || !r.in.Better(r.lpBound(fresh), r.lpBound(old))):
		r.relaxation = fresh
	}
	if !r.certifying() {
		r.relaxation.Lower, r.relaxation.Upper = max(old.Lower, fresh.Lower), min(old.Upper, fresh.Upper)
	}
}

// lpBound returns the end of the LP's interval that also bounds the optimum.
func (r *run) lpBound(natural relax.Natural) float64 {
	if r.in.Goal() == problem.Budget {
		return natural.Upper
	}
	return natural.Lower
}

// search runs branch-and-cut from the best solution so far. It reports whether it had the time to finish.
func (r *run) search(ctx context.Context) (complete bool, err error) {
	result, err := r.branchAndCut(ctx, r.glimpse)
	if err == nil && result.Found {
		err = r.offer(result.Solution)
	}
	return r.infeasible || r.goodEnough(r.objective) || ctx.Err() == nil, err
}

// branchAndCut takes in what the exact search proves, but not its solution. It shows progress through glimpse.
func (r *run) branchAndCut(ctx context.Context, glimpse func(objective float64)) (exact.Result, error) {
	r.enter(exactName)
	options := exact.Options{NewEngine: r.newEngine, Seed: r.options.Seed, Gap: r.options.Gap, Start: r.best}
	options.Threads = min(cmp.Or(r.options.Threads, math.MaxInt), runtime.GOMAXPROCS(0))
	if r.options.Progress != nil {
		options.Progress = func(state exact.Result) {
			r.nodes = state.Nodes
			if !state.Infeasible {
				r.prove(state.Bound)
			}
			if state.Found {
				glimpse(state.Objective)
			} else {
				r.notify()
			}
		}
	}
	ctx, err := r.recordSearch(ctx)
	if err != nil {
		return exact.Result{}, err
	}
	result, err := exact.Solve(ctx, r.in, options)
	if err != nil {
		return result, fmt.Errorf("the exact search: %w", err)
	}
	if r.infeasible = r.infeasible || result.Infeasible; !r.infeasible {
		r.prove(result.Bound)
	}
	r.treeBound, r.reason = result.Bound, cmp.Or(result.Reason, r.reason)
	return result, nil
}
