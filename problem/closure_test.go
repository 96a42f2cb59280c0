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

func TestShortestPathsAmongPointsMatchFloydAndWarshall(t *testing.T) {
	const n = 50
	rng := rand.New(rand.NewPCG(3, 4))
	for rule, side := range map[problem.Distance]float64{
		problem.EuclideanRounded: 20, problem.ManhattanRounded: 20, problem.MaximumRounded: 20, problem.Haversine: 1e-6,
	} {
		spec := problem.Spec{Distance: rule, Revisit: true}
		for range n {
			spec.Points = append(spec.Points, problem.Point{X: 20 + side*rng.Float64(), Y: 20 + side*rng.Float64()/10})
		}
		in, err := problem.New(spec)
		if err != nil {
			t.Fatal(err)
		}
		direct, want := in.Direct(), floydWarshall(tableOf(in.Direct()))
		for u := range n {
			previous := 0.0
			for v, length := range in.Outwards(u) {
				walk, walked := in.Walk([]int{u, v}), 0.0
				for i := range walk[1:] {
					walked += direct.Cost(walk[i], walk[i+1])
				}
				if length < previous || in.Cost(u, v) != length || math.Abs(length-want[u][v]) > 1e-12 || math.Abs(walked-length) > 1e-12 {
					t.Fatalf("%s, from %d to %d: %v after %v, the cost %v and a walk of %v; want %v", rule, u, v, length, previous, in.Cost(u, v), walked, want[u][v])
				}
				previous = length
			}
		}
	}
}
