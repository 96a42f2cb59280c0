package exact

import (
	"math"

	"github.com/prizecut/prizecut/internal/relax"
	"github.com/prizecut/prizecut/problem"
)

// incumbent is the best solution so far. Its figures are in the engine's sense: lower is better.
type incumbent struct {
	in       *problem.Instance
	solution problem.Solution
	// objective is +Inf until there is a solution.
	objective float64
	// step divides every solution's objective, or is 0.
	step float64
}

func newIncumbent(in *problem.Instance) *incumbent {
	return &incumbent{in: in, objective: math.Inf(1), step: objectiveStep(in)}
}

// objectiveStep returns 1 for integer costs and penalties, and the common divisor of integer prizes.
func objectiveStep(in *problem.Instance) float64 {
	if !in.IntegerObjective() {
		return 0
	}
	divisor := int64(0)
	for v := 0; v < in.Size() && in.Goal() == problem.Budget; v++ {
		for rest := int64(in.Prize(v)); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	return float64(max(divisor, 1))
}

func (b *incumbent) found() bool { return !math.IsInf(b.objective, 1) }

// offer keeps s if the evaluator finds it feasible and better.
func (b *incumbent) offer(s problem.Solution) {
	value, err := b.in.Evaluate(s)
	if objective := relax.Sense(b.in) * value.Objective; err == nil && objective < b.objective {
		b.solution, b.objective = s, objective
	}
}

// cutoff returns the bound above which a part of the search holds nothing better.
func (b *incumbent) cutoff() float64 {
	if b.step > 0 || !b.found() {
		return b.objective - b.step
	}
	return math.Nextafter(b.objective-problem.Tolerance/8*math.Abs(b.objective), math.Inf(-1))
}

// round raises a bound to the next value that an objective can take.
func (b *incumbent) round(bound float64) float64 {
	if b.step == 0 {
		return bound
	}
	return math.Ceil(bound/b.step) * b.step
}

// proved returns the bound on all solutions, given one on those at or below the cutoff.
func (b *incumbent) proved(open float64) float64 {
	if b.step > 0 || b.objective == 0 {
		return min(b.round(open), b.objective)
	}
	return min(open, b.cutoff())
}

// result returns the incumbent and a proved bound in the instance's own sense.
func (b *incumbent) result(bound float64, nodes int) Result {
	sense := relax.Sense(b.in)
	r := Result{Bound: sense*bound + 0, Infeasible: math.IsInf(bound, 1), Nodes: nodes}
	if b.found() {
		r.Solution, r.Found, r.Objective = b.solution, true, sense*b.objective
		r.Optimal = b.in.Closes(r.Objective, r.Bound)
	}
	return r
}
