package testkit

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/prizecut/prizecut/internal/unionfind"
	"github.com/prizecut/prizecut/problem"
)

// Optimum returns a best solution of a tree or plain tour problem by trying every set of
// vertices. It suits up to about 12.
func Optimum(in *problem.Instance) (s problem.Solution, objective float64, feasible bool) {
	cheapest := cheapestTours
	if in.Shape() == problem.Tree {
		cheapest = cheapestTrees
	}
	s, feasible = in.Best(cheapest(in)...)
	value, _ := in.Evaluate(s)
	return s, value.Objective, feasible
}

// cheapestTours returns the cheapest tour on each set of vertices that has one (Held and Karp).
func cheapestTours(in *problem.Instance) []problem.Solution {
	n := in.Size()
	tours := []problem.Solution{{}}
	// length[set*n+v] is that of the cheapest path through set, from its first vertex to v.
	length, previous := slices.Repeat([]float64{math.Inf(1)}, n<<n), make([]int, n<<n)
	for set := 1; set < 1<<n; set++ {
		first := bits.TrailingZeros(uint(set))
		if set == 1<<first {
			length[set*n+first] = 0
		}
		cheapest, last := math.Inf(1), -1
		for v := first; v < n; v++ {
			here := length[set*n+v]
			if math.IsInf(here, 1) {
				continue
			}
			if closed := here + in.Cost(v, first); closed < cheapest {
				cheapest, last = closed, v
			}
			for w := first + 1; w < n; w++ {
				if next := (set|1<<w)*n + w; set>>w&1 == 0 && here+in.Cost(v, w) < length[next] {
					length[next], previous[next] = here+in.Cost(v, w), v
				}
			}
		}
		if last < 0 {
			continue
		}
		var stops []int
		for rest, v := set, last; rest != 0; rest, v = rest&^(1<<v), previous[rest*n+v] {
			stops = append(stops, v)
		}
		tours = append(tours, in.Cycle(stops))
	}
	return tours
}

// cheapestTrees returns a minimum spanning tree of each connected set of vertices (Kruskal).
func cheapestTrees(in *problem.Instance) []problem.Solution {
	n := in.Size()
	var edges []problem.Edge
	for u := range n {
		for v := range u {
			if cost := in.Cost(u, v); !math.IsInf(cost, 1) {
				edges = append(edges, problem.Edge{U: v, V: u, Cost: cost})
			}
		}
	}
	slices.SortStableFunc(edges, func(a, b problem.Edge) int { return cmp.Compare(a.Cost, b.Cost) })
	trees, pieces := []problem.Solution{{}}, unionfind.New(n)
	for set := 1; set < 1<<n; set++ {
		var tree problem.Solution
		for rest := uint(set); rest != 0; rest &= rest - 1 {
			tree.Vertices = append(tree.Vertices, bits.TrailingZeros(rest))
		}
		pieces.Reset()
		for _, e := range edges {
			if set>>e.U&1 == 1 && set>>e.V&1 == 1 && pieces.Union(e.U, e.V) {
				tree.Edges = append(tree.Edges, [2]int{e.U, e.V})
			}
		}
		if len(tree.Edges) == len(tree.Vertices)-1 {
			trees = append(trees, tree)
		}
	}
	return trees
}
