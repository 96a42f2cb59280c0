package certificate_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/prizecut/prizecut/problem"
)

func TestRulesOfTheSearchAlone(t *testing.T) {
	all := prism(t)
	free := prism(t, func(s *problem.Spec) { s.Root, s.Penalties = "", []float64{5, 5, 9, 5, 5, 5} }) // ranked 2, 0, 1, …
	budget := func(limit float64) *problem.Instance {
		return prism(t, func(s *problem.Spec) { s.Budget, s.Prizes = &limit, slices.Repeat([]float64{10}, 6) })
	}
	quota := func(limit float64) *problem.Instance {
		return prism(t, func(s *problem.Spec) { s.Quota, s.Prizes = &limit, []float64{2, 1, 1, 1, 1, 1} })
	}
	routes := twoRoutes(t, func(s *problem.Spec) { s.Penalties, s.Budget = nil, new(20.0) })
	unrooted := kite(t, problem.Spec{Budget: new(3.0)})
	const comb = degreeRows + "row comb 3 0 3 2 0 3 1 4 0 2 5 0 0 1 2;"
	// A claim that the trivial bound proves, and a subtree in which a variable is 1.
	impossible := func(variable string) string { return "optimum-bound 60;branch " + variable + " 0;dual 1;leaf;leaf;end" }
	for _, c := range []struct {
		in         *problem.Instance
		body, want string
	}{
		{all, "optimum-bound 10;" + comb + "dual 1 0 0 1 1 2 1 3 0 4 1 5 1 6 1;leaf;end", "optimum [10 ?]"},
		{all, "optimum-bound 11;" + comb + "dual 1 0 0 1 1 2 1 3 0 4 1 5 1 6 1;leaf;end", "the bound 10"},
		{all, "lp-bound 0;root 0;" + comb, "no comb rows"},
		{all, "optimum-bound 0;row comb 1 0 3 0 0 1 2", "from 3 up"},
		{all, "optimum-bound 0;row comb 4 0 3 0 1 4 0 2 5 0 2 5 0 0 1 2", "from 3 up"},
		{all, "optimum-bound 0;row comb 3 0 3 0 1 4 0 2 4 0 0 1 2", "in two teeth"},
		{all, "optimum-bound 0;row comb 3 0 3 3 0 3 4 1 4 0 2 5 0 0 1 2", "in two teeth"},
		{all, "optimum-bound 0;row comb 3 0 3 1 0 1 4 0 2 5 0 0 1 2", "does not hold"},
		{all, "optimum-bound 0;row comb 3 0 3 0 1 4 0 2 5 0 0 1", "does not separate"},
		{all, "optimum-bound 0;row comb 3 0 3 99 0 3", "size that the line can hold"},
		{routes, "optimum-bound 99;row comb 3 6 7 0 8 9 0 10 11 3 10 11 12 6 8 10", "different layers"},

		// The distances from vertex 0 are 0, 2, 2, 1, 3 and 3.
		{budget(5), impossible("y 4"), "optimum [? 60]"},
		{budget(6), impossible("y 4"), "has no step"},
		{budget(5.5), impossible("x 1 2"), "optimum [? 60]"},
		{budget(6), impossible("x 1 2"), "has no step"},
		{budget(5), "optimum-bound 40;dual 1;leaf;end", "optimum [? 40]"},
		{budget(5), "lp-bound 40;root 0;dual 1;end", "the bound 60"},
		{budget(5), "lp-bound 60;root 0;row spend 1", "no spend rows"},
		{budget(5), "optimum-bound 60;row spend 0 1", "begins or ends"},
		{budget(5), "optimum-bound 60;row spend 1;dual 1 0 -1", "no upper side"},
		{routes, "optimum-bound 99;row spend 7 8", "begins or ends"},
		{routes, "optimum-bound 99;row spend 9 11;dual 1;leaf;end", "optimum [? 6]"},
		{unrooted, "optimum-bound 99;row spend 1", "no spend rows"},
		{all, "optimum-bound 0;row spend 1", "no spend rows"},

		{quota(5), "optimum-bound 0;row collect 0 1", "holds the anchor"},
		{quota(1), "optimum-bound 0;row collect 1", "above the quota"},
		{quota(5), "lp-bound 0;root 0;row collect 1", "no collect rows"},
		{all, "optimum-bound 0;row collect 1", "no quota"},
		{free, "optimum-bound 0;row collect 1", "no anchor"},

		{quota(5), "optimum-bound infeasible;row more 3 4 5;ray 1 0 1;leaf;end", "the ray gives -2"},
		{quota(5), "optimum-bound 0;row more 4 5", "meet the quota"},
		{quota(5), "lp-bound 0;root 0;row more 3 4 5", "no more rows"},
		{budget(5), "optimum-bound 60;row more 3 4 5", "no more rows"},
		{budget(5), "optimum-bound 60;row fewer 0 1 1 2 0 2;dual 1 0 1", "no lower side"},
		{budget(6), "optimum-bound 60;row fewer 0 1 1 2 0 2", "within the budget"},
		{budget(5), "optimum-bound 60;row fewer 0 1 1 2 1 0", "listed twice"},
		{budget(5), "optimum-bound 60;row fewer 0 4 1 5 2", "cut short"},
		{routes, "optimum-bound 99;row fewer 7 13", "no edge from 7 to 13"},

		{all, "optimum-bound 0;row single", "no start"},
		{all, "optimum-bound 0;row enter 1 1", "no start"},
		{all, "optimum-bound 0;branch y 6 0", "not a node"},
		{free, "lp-bound 0;root 0;row first 1", "no first rows"},
		{free, "optimum-bound 0;row enter 1 2 3", "does not hold"},
		{free, "optimum-bound 0;row enter 1 1 7", "not a vertex"},
		{free, "optimum-bound 0;branch x 7 1 0", "no edge from 7 to 1"},
		// A tour that starts at 0 cannot visit 2, but one that starts at 2 can visit 0.
		{free, "optimum-bound -1;row single;row first 2;branch y 6 0;dual 1;leaf;branch y 2 0;dual 1;leaf;ray 1 0 -1 1 1;leaf;end", "optimum [0 ?]"},
		{free, "optimum-bound -1;row single;row first 0;branch y 8 0;dual 1;leaf;branch y 0 0;dual 1;leaf;ray 1 0 -1 1 1;leaf;end", "the ray gives 0"},
	} {
		if got := outcome(t, c.in, framed(c.in, c.body)); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.body, got, c.want)
		}
	}
}
