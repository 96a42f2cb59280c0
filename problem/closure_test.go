package problem_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/prizecut/prizecut/problem"
)

func TestCostsOfALargeEdgeListMatchItsRows(t *testing.T) {
	const n, island = 5000, 4998
	rng := rand.New(rand.NewPCG(1, 2))
	ids := make([]string, n)
	for v := range ids {
		ids[v] = strconv.Itoa(v)
	}
	spec := problem.Spec{IDs: ids, Penalties: make([]float64, n), Edges: []problem.Edge{{U: island, V: island + 1, Cost: 1}}}
	for v := 2; v < island; v++ {
		spec.Edges = append(spec.Edges, problem.Edge{U: v - 1, V: v, Cost: rng.Float64()}, problem.Edge{U: v - 2, V: v, Cost: 2 * rng.Float64()})
	}
	in, err := problem.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	for u := 0; u < n/2; u += 100 {
		asked := map[int]float64{}
		for _, step := range []int{1, 2, 7, 30, 2001} {
			asked[u+step] = in.Cost(u, u+step)
		}
		for v, want := range in.Neighbours(u) {
			if got, ok := asked[v]; ok && got != want {
				t.Errorf("the cost from %d to %d is %v, and %v in the row", u, v, got, want)
			}
		}
	}
	if cost := in.Cost(island, 1); !math.IsInf(cost, 1) {
		t.Errorf("the cost from the island is %v", cost)
	}
}
