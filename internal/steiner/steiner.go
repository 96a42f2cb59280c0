// Package steiner is the part of the exact search for prize-collecting Steiner trees that needs
// no LP: reduction tests, dual ascent, heuristics and a search on vertices. docs/trees.md
// says why each step is safe.
package steiner

import (
	"github.com/prizecut/prizecut/problem"
)

// Options tune [Presolve].
type Options struct {
	// Start is a known solution. It is ignored if it is not feasible.
	Start problem.Solution
	// Work limits the branching, in arcs scanned. With 0, it depends on the size.
	Work int64
	// Progress, unless nil, is told of each better solution or bound, and may end the run.
	Progress func(best problem.Solution, bound float64) (stop bool)
}

// Result is what [Presolve] leaves. The optimum is the least of Solution's objective and, over
// the parts, Offset plus the part's optimum. Without parts, Solution is optimal or there is
// none, unless the run was ended early.
type Result struct {
	Solution problem.Solution
	Found    bool
	// Bound holds for all solutions. It is +Inf if there is none.
	Bound float64
	Parts []Part
}

// Part is a tree problem under penalties that is still to be solved.
type Part struct {
	Instance *problem.Instance
	// Bound is at most Offset plus the optimum of Instance.
	Offset, Bound float64
	// Lift turns a solution of Instance into one of the whole problem, which is worth
	// at most Offset more, but for rounding.
	Lift func(problem.Solution) problem.Solution
}

// Cut is the inequality x(δ⁻(Set)) ≥ y_Vertex. Set is sorted, holds Vertex and lacks the root.
type Cut struct {
	Set    []int32
	Vertex int32
}

func whole(in *problem.Instance, bound float64) Part {
	return Part{Instance: in, Bound: bound, Lift: func(s problem.Solution) problem.Solution { return s }}
}
