package approx

// Derandomisation by conditional expectations.
//
// For given thresholds, the estimator is a weighted cost of the cores, plus a charge for each vertex
// that is in none of them. With y < σ, that is its penalty. With y ≥ σ, it is a multiple of its parent
// edge in the cheapest terminal-rooted forest on {y ≥ σ}: those edges would pick up the missed
// vertices, so they cost no less than the cheapest forest that does. The strolls are independent,
// so the expectation is a sum over strolls plus, for each vertex, a product over strolls.

import (
	"context"
	"math"
	"slices"
)

// A strollEstimator bounds the objective of what an algorithm makes of a sample.
type strollEstimator struct {
	// gammas and sigmas are the thresholds to try.
	gammas, sigmas []float64
	// limbWeight and pickUpWeight multiply the costs of the cores' and the forest's edges.
	limbWeight   func(limb) float64
	pickUpWeight func(sigma float64) float64
}

// derandomise visits, for each pair of thresholds, a sample whose estimate is at most the mean
// over the trees. A pair takes time linear in the size of all trees.
func (s *strolls) derandomise(ctx context.Context, e strollEstimator, visit func(sample strollSample, estimate float64) error) error {
	charges := make([][]float64, len(e.sigmas))
	for i, sigma := range e.sigmas {
		forest, err := s.rootedForest(ctx, sigma, s.in.Terminal)
		if err != nil {
			return err
		}
		charges[i] = make([]float64, len(s.y))
		for v, y := range s.y {
			if y < sigma {
				charges[i][v] = s.in.Penalty(v)
			}
		}
		for _, edge := range forest {
			charges[i][edge.V] = e.pickUpWeight(sigma) * edge.Cost
		}
	}
	for _, gamma := range e.gammas {
		cores, missedLater := s.coresAt(gamma, e.limbWeight)
		for i, sigma := range e.sigmas {
			if err := ctx.Err(); err != nil {
				return err
			}
			trees, estimate := s.fixTrees(cores, missedLater, slices.Clone(charges[i]))
			if err := visit(strollSample{trees, gamma, sigma}, estimate); err != nil {
				return err
			}
		}
	}
	return nil
}

// A weighedCore is a pruned tree as the estimator sees it.
type weighedCore struct {
	cost     float64
	vertices []int
}

// coresAt prunes every tree. missedLater[i][v] is the probability that no stroll after i keeps v.
func (s *strolls) coresAt(gamma float64, weight func(limb) float64) (cores [][]weighedCore, missedLater [][]float64) {
	cores, missedLater = make([][]weighedCore, len(s.trees)), make([][]float64, len(s.trees))
	missed := slices.Repeat([]float64{1}, len(s.y))
	for i, trees := range slices.Backward(s.trees) {
		missedLater[i] = slices.Clone(missed)
		for _, tree := range trees {
			var core weighedCore
			for _, l := range tree.limbs {
				if l.eta >= gamma {
					core.cost, core.vertices = core.cost+weight(l)*l.cost, append(core.vertices, l.child)
					missed[l.child] -= tree.weight * missedLater[i][l.child]
				}
			}
			cores[i] = append(cores[i], core)
		}
	}
	return cores, missedLater
}

// fixTrees takes for each stroll in turn the tree of the least conditional expectation.
// It uses up charges.
func (s *strolls) fixTrees(cores [][]weighedCore, missedLater [][]float64, charges []float64) (trees []strollTree, estimate float64) {
	for i := range cores {
		best, least := 0, math.Inf(1)
		for j, core := range cores[i] {
			expected := core.cost // less a term that is the same for all
			for _, v := range core.vertices {
				expected -= charges[v] * missedLater[i][v]
			}
			if expected < least {
				best, least = j, expected
			}
		}
		trees, estimate = append(trees, s.trees[i][best]), estimate+cores[i][best].cost
		for _, v := range cores[i][best].vertices {
			charges[v] = 0
		}
	}
	for _, charge := range charges {
		estimate += charge
	}
	return trees, estimate
}
