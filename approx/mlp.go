package approx

// The MLP heuristic of Bienstock, Goemans, Simchi-Levi and Williamson (1993).
//
// Let (x, y) be a point of the relaxation, and S(γ) = {v : y_v ≥ γ}. Then x/γ crosses every cut of S(γ)
// twice, so a TSP routine of factor β tours S(γ) for at most (β/γ)·c(x). The other vertices pay at
// most π(1−y)/(1−γ). Both factors are β + 1 at γ = β/(β+1): for Christofides, 5/2 at 3/5.

import (
	"cmp"
	"context"

	"github.com/prizecut/prizecut/problem"
)

// yTolerance is how far apart two values of y may be and still count as equal.
const yTolerance = 1e-7

// mlpFactor is β + 1, rounded up if the sum is not exact.
func mlpFactor(beta float64) float64 {
	if beta == 0 {
		return 0
	}
	if factor := beta + 1; factor-1 >= beta {
		return factor
	}
	return roundUp(beta+1, 12)
}

// mlp rounds the point, or without a root that of every root, and returns the best tour.
func mlp(ctx context.Context, input Input) (Result, error) {
	in := input.Instance
	beta := cmp.Or(input.TSP.factor(), christofidesFactor)
	tours := newContest(in, input.TSP)
	for _, point := range input.pointsToRound() {
		if err := tours.enterTourOn(ctx, keptAt(in, point, beta/(beta+1))); err != nil {
			return Result{}, err
		}
	}
	return tours.winner()
}

// pointsToRound returns the point, or without a root that of every root.
func (input Input) pointsToRound() []problem.Fractional {
	if input.Instance.Anchor() >= 0 {
		return []problem.Fractional{input.Point}
	}
	return input.RootPoints
}

// keptAt returns S(γ).
func keptAt(in *problem.Instance, point problem.Fractional, gamma float64) []int {
	return verticesWhere(in, func(v int) bool { return point.Y[v] >= gamma-yTolerance || in.Required(v) })
}
