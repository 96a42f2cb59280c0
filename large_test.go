package prizecut_test

import (
	"math/rand/v2"
	"testing"

	"github.com/prizecut/prizecut"
	"github.com/prizecut/prizecut/internal/testkit"
	"github.com/prizecut/prizecut/problem"
)

func TestALargeTourIsBoundedWithoutTheLP(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	spec := problem.Spec{Distance: problem.EuclideanRounded}
	for range 2000 {
		spec.Points = append(spec.Points, problem.Point{X: 1e4 * rng.Float64(), Y: 1e4 * rng.Float64()})
		spec.Penalties = append(spec.Penalties, 250)
	}
	const gap = 0.1
	searched := false
	result, err := prizecut.Solve(t.Context(), testkit.New(t, spec), prizecut.Options{
		Gap: gap, Progress: func(p prizecut.Progress) { searched = searched || p.Phase == "exact" },
	})
	if err != nil {
		t.Fatal(err)
	}
	if searched || result.Stop != prizecut.GapLimit || result.Gap > gap {
		t.Errorf("the gap is %v, the stop %v, and the exact search ran: %v", result.Gap, result.Stop, searched)
	}
}
