package prizecut

import (
	"math"
	"math/big"

	"github.com/prizecut/prizecut/problem"
)

// span encloses a figure in exact arithmetic: it is no better than bound, and at least as good as
// reached. Nil sets no limit.
type span struct{ bound, reached *big.Rat }

func spanOf(in *problem.Instance, lower, upper *big.Rat) span {
	if in.Goal() == problem.Budget {
		return span{upper, lower}
	}
	return span{lower, upper}
}

// interval rounds s outwards.
func (s span) interval(in *problem.Instance) Interval {
	lower, upper := s.bound, s.reached
	if in.Goal() == problem.Budget {
		lower, upper = upper, lower
	}
	if lower == nil {
		lower = new(big.Rat)
	}
	if upper != nil && lower.Cmp(upper) == 0 && integerData(in) {
		return fraction(lower)
	}
	return Interval{Lower: round(lower, -1), Upper: round(upper, +1)}
}

// optimum is the interval of an optimum, which has no end on the side of a solution until there is one.
func (s span) optimum(in *problem.Instance) Interval {
	if s.reached == nil && in.Goal() == problem.Budget {
		return Interval{Lower: unknown, Upper: round(s.bound, +1)}
	}
	return s.interval(in)
}

// pinned returns the interval of a figure that is known.
func pinned(in *problem.Instance, x *big.Rat) Interval { return span{x, x}.interval(in) }

// integerData reports whether a fraction speaks of the user's own numbers, and not of their binary roundings.
func integerData(in *problem.Instance) bool {
	return in.IntegerObjective() && in.IntegerCosts() && in.Limit() == math.Trunc(in.Limit())
}

// better reports whether both objectives are there, and a is strictly better.
func better(in *problem.Instance, a, b *big.Rat) bool {
	return a != nil && b != nil && in.Better(float64(a.Cmp(b)), 0)
}

// narrow returns what s and t prove together.
func (s span) narrow(in *problem.Instance, t span) span {
	if s.bound == nil || better(in, s.bound, t.bound) {
		s.bound = t.bound
	}
	if s.reached == nil || better(in, t.reached, s.reached) {
		s.reached = t.reached
	}
	return s
}

func (r *run) optimumSpan() span {
	s := span{bound: rational(r.bound)}
	if r.objective.Known() {
		s.reached = r.exactObjective()
	}
	// The bound may be the objective as a float, which is a rounding of it.
	if better(r.in, s.reached, s.bound) {
		s.bound = s.reached
	}
	return s
}

// lpSpan narrows the relaxation's own interval by the bound from moats, and by the best solution, which is one of its points.
func (r *run) lpSpan() span {
	if exact := r.relaxation.Exact; exact != nil {
		return span{exact, exact}
	}
	s := spanOf(r.in, rational(r.relaxation.Lower), rational(r.relaxation.Upper))
	return s.narrow(r.in, span{rational(r.moatBound), r.optimumSpan().reached})
}

func (r *run) optimum() Interval {
	if r.infeasible {
		return undefined
	}
	return r.optimumSpan().optimum(r.in)
}

func (r *run) lpValue() Interval {
	if r.relaxation.Infeasible {
		return undefined
	}
	return r.lpSpan().interval(r.in)
}
