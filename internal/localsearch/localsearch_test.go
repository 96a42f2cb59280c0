package localsearch

import (
	"math/rand/v2"
	"testing"

	"github.com/prizecut/prizecut/internal/testkit"
	"github.com/prizecut/prizecut/problem"
)

var goals = []problem.Goal{problem.Penalty, problem.Quota, problem.Budget}

// objectiveOf fails the test unless s is feasible.
func objectiveOf(tb testing.TB, in *problem.Instance, s problem.Solution) float64 {
	tb.Helper()
	value, err := in.Evaluate(s)
	if err != nil {
		tb.Fatal(err)
	}
	return value.Objective
}

func TestSearchAgainstBruteForce(t *testing.T) {
	const trials = 400
	for _, goal := range goals {
		missed := 0
		for seed := range uint64(trials) {
			rng := rand.New(rand.NewPCG(seed, 1))
			in := testkit.New(t, testkit.RandomSpec(rng, problem.Tour, goal, 1+rng.IntN(10)))
			_, optimum, feasible := testkit.Optimum(in)
			s, ok := New(in, Options{Seed: seed}).Search(t.Context(), problem.Solution{}, 1500)
			if ok && !feasible {
				t.Fatalf("%s, seed %d: a solution to an infeasible problem", goal, seed)
			}
			if feasible && (!ok || !testkit.Near(objectiveOf(t, in, s), optimum)) {
				t.Logf("%s, seed %d: found %v (%t), and the optimum is %v", goal, seed, s.Routes, ok, optimum)
				missed++
			}
		}
		if missed > trials/100 {
			t.Errorf("%s: missed %d optima of %d", goal, missed, trials)
		}
	}
}
