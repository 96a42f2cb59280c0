package separation

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/prizecut/prizecut/problem"
)

func TestTreeCutsAgreeWithEnumeration(t *testing.T) {
	violated := 0
	for seed := range uint64(2000) {
		rng, directed := rand.New(rand.NewPCG(seed, 0)), seed%2 == 0
		n := 2 + rng.IntN(6)
		layer := problem.Layer{Y: []float64{1}}
		for v := 1; v < n; v++ {
			layer.Y = append(layer.Y, float64(rng.IntN(5))/4)
			for range 3 {
				layer.X = append(layer.X, problem.WeightedEdge{U: (v + 1 + rng.IntN(n-1)) % n, V: v, Weight: float64(rng.IntN(4)) / 4})
			}
		}
		violation := func(set, v int) float64 {
			short := layer.Y[v]
			for _, e := range layer.X {
				if tail, head := set>>e.U&1, set>>e.V&1; tail < head || !directed && tail > head {
					short -= e.Weight
				}
			}
			return short
		}
		worst := 0.0
		for set := 2; set < 1<<n; set += 2 {
			for v := range n {
				if set>>v&1 == 1 {
					worst = max(worst, violation(set, v))
				}
			}
		}

		cuts, err := treeCuts(t.Context(), layer, 1e-6, directed)
		if err != nil || (len(cuts) > 0) != (worst > 0) || len(cuts) > 0 && math.Abs(cuts[0].Violation-worst) > 1e-9 {
			t.Fatalf("seed %d: the worst violation is %v, got %+v (%v)", seed, worst, cuts, err)
		}
		for _, cut := range cuts {
			set := 0
			for _, v := range cut.Set {
				set |= 1 << v
			}
			if set&1 == 1 || set>>cut.Inside&1 == 0 || math.Abs(violation(set, cut.Inside)-cut.Violation) > 1e-9 {
				t.Fatalf("seed %d: %+v is not what it says", seed, cut)
			}
		}
		violated += min(len(cuts), 1)
	}
	if violated < 200 || violated > 1800 {
		t.Errorf("%d of 2000 points were violated; the test needs both kinds", violated)
	}
}
