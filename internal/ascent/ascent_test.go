package ascent

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/prizecut/prizecut/internal/nearest"
	"github.com/prizecut/prizecut/internal/testkit"
	"github.com/prizecut/prizecut/problem"
)

func bounds(ctx context.Context, t *testing.T, in *problem.Instance) (proved []float64) {
	t.Helper()
	if err := Climb(ctx, in, nearest.New(in), 60, func(bound float64) { proved = append(proved, bound) }); err != nil {
		t.Fatal(err)
	}
	return proved
}

func TestNoBoundPassesTheOptimum(t *testing.T) {
	check := func(name string, in *problem.Instance, optimum float64) {
		for _, bound := range bounds(t.Context(), t, in) {
			if !in.Better(bound, optimum) && !testkit.Near(bound, optimum) {
				t.Errorf("%s: the bound is %v, and the optimum %v", name, bound, optimum)
			}
		}
	}
	for _, prefix := range []string{"tour", "tree", "ordered"} {
		for _, c := range testkit.Cases(t, prefix) {
			check(c.Name, c.Instance, c.Optimum)
		}
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		for _, shape := range []problem.Shape{problem.Tour, problem.Tree} {
			for _, goal := range []problem.Goal{problem.Penalty, problem.Budget, problem.Quota} {
				in := testkit.New(t, testkit.RandomSpec(rng, shape, goal, 1+rng.IntN(8)))
				if _, optimum, feasible := testkit.Optimum(in); feasible {
					check(string(shape)+" with a "+string(goal), in, optimum)
				}
			}
		}
	}
}

func TestTollsRaiseTheBound(t *testing.T) {
	c := testkit.Cases(t, "tour-penalty-rounded70")[0]
	proved := bounds(t.Context(), t, c.Instance)
	if first, last := proved[0], proved[len(proved)-1]; last <= first || last < 0.85*c.Optimum {
		t.Errorf("the bound went from %v to %v, and the optimum is %v", first, last, c.Optimum)
	}
}

func TestAnEndedContextIsNoError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if proved := bounds(ctx, t, testkit.Cases(t, "tour")[0].Instance); len(proved) > 0 {
		t.Errorf("proved %v without any time", proved)
	}
}
