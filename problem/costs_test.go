package problem_test

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/prizecut/prizecut/problem"
)

// randomGraph returns a tree problem on an edge list with loops, parallel edges and zeros,
// and the table of its cheapest edges.
func randomGraph(rng *rand.Rand, unit float64) (problem.Spec, [][]float64) {
	n := 1 + rng.IntN(9)
	spec := problem.Spec{Shape: problem.Tree, Edges: []problem.Edge{}}
	table := make([][]float64, n)
	for v := range n {
		spec.IDs = append(spec.IDs, strconv.Itoa(v))
		table[v] = slices.Repeat([]float64{inf}, n)
		table[v][v] = 0
	}
	for range rng.IntN(2 * n * n) {
		u, v, cost := rng.IntN(n), rng.IntN(n), unit*float64(rng.IntN(30))
		spec.Edges = append(spec.Edges, problem.Edge{U: u, V: v, Cost: cost})
		table[u][v] = min(table[u][v], cost)
		table[v][u] = table[u][v]
	}
	return spec, table
}

func tableOf(in *problem.Instance) [][]float64 {
	table := make([][]float64, in.Size())
	for u := range table {
		for v := range table {
			table[u] = append(table[u], in.Cost(u, v))
		}
	}
	return table
}

func TestCostsAndNeighbours(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		list, table := randomGraph(rng, 1)
		for _, spec := range []problem.Spec{list, {Matrix: table}} {
			in := build(t, spec)
			same(t, tableOf(in), table)
			same(t, in.Sparse(), spec.Edges != nil)
			for u, row := range table {
				var got, want []problem.Edge
				for v, cost := range in.Neighbours(u) {
					got = append(got, problem.Edge{V: v, Cost: cost})
				}
				for v, cost := range row {
					if v != u && cost < inf {
						want = append(want, problem.Edge{V: v, Cost: cost})
					}
				}
				same(t, got, want)
			}
		}
	}
}

func TestSymmetrize(t *testing.T) {
	for rule, want := range map[problem.Symmetrize][2]float64{
		problem.SymmetrizeMax: {5, inf}, problem.SymmetrizeMin: {2, 7}, problem.SymmetrizeMean: {3.5, inf},
	} {
		in := build(t, problem.Spec{Symmetrize: rule, Matrix: [][]float64{{-1, 2, inf}, {5, math.NaN(), 1}, {7, 1, inf}}})
		same(t, [2]float64{in.Cost(1, 0), in.Cost(0, 2)}, want)
	}
}

func floydWarshall(table [][]float64) [][]float64 {
	for via := range table {
		for u := range table {
			for v := range table {
				table[u][v] = min(table[u][v], table[u][via]+table[via][v])
			}
		}
	}
	return table
}

func TestShortestPathsAndWalks(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for trial := range 300 {
		list, table := randomGraph(rng, []float64{1, 0.1, math.Pi}[trial%3])
		rounded := problem.Spec{Points: randomPoints(rng, 8, 2), Distance: problem.EuclideanRounded}
		for _, spec := range []problem.Spec{list, {Matrix: table}, rounded} {
			direct := build(t, spec)
			spec.Shape, spec.Revisit = problem.Tour, spec.Edges == nil
			checkClosure(t, direct, spec)
		}
	}
}

func checkClosure(t *testing.T, direct *problem.Instance, spec problem.Spec) {
	t.Helper()
	in := build(t, spec)
	same(t, in.Revisits() && !direct.Revisits(), true)
	for u, row := range floydWarshall(tableOf(direct)) {
		// Neighbours searches from u itself, where Cost may use the row of the other end.
		lengths := maps.Collect(in.Neighbours(u))
		for v, want := range row {
			if u == v || want == inf {
				same(t, in.Cost(u, v), want)
				continue
			}
			walk := in.Walk([]int{u, v})
			var steps []float64
			for i := 1; i < len(walk); i++ {
				steps = append(steps, direct.Cost(walk[i-1], walk[i]))
			}
			got, back := lengths[v], maps.Collect(in.Neighbours(v))[u]
			if math.Abs(got-want) > 1e-12 || got != back || got != in.Cost(u, v) || got != exactSum(steps...) || walk[0] != u || walk[len(walk)-1] != v {
				t.Fatalf("%+v: from %d to %d is %v along %v, and %v back; want %v", spec, u, v, got, walk, back, want)
			}
		}
	}
}

func TestWalkJoinsTheStops(t *testing.T) {
	star := build(t, rectangle(problem.Spec{Edges: []problem.Edge{{U: 1, V: 0, Cost: 1}, {U: 1, V: 2, Cost: 1}, {U: 1, V: 3, Cost: 1}}}))
	same(t, star.Walk([]int{0, 2, 3, 0}), []int{0, 1, 2, 1, 3, 1, 0})
	same(t, star.Walk([]int{2, 2}), []int{2, 2})
	same(t, star.Walk(nil), nil)
	same(t, build(t, rectangle(problem.Spec{})).Walk([]int{0, 2, 0}), []int{0, 2, 0})
}

func TestShortestPathsFromSeveralGoroutines(t *testing.T) {
	spec := problem.Spec{Points: randomPoints(rand.New(rand.NewPCG(9, 10)), 40, 5), Distance: problem.EuclideanRounded}
	want := floydWarshall(tableOf(build(t, spec)))
	spec.Revisit = true
	in := build(t, spec)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() { same(t, tableOf(in), want) })
	}
	group.Wait()
}

func TestWorstShortcutAgainstEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	for range 200 {
		list, table := randomGraph(rng, 0.5)
		specs := []problem.Spec{list, {Matrix: table}, {Matrix: table, Revisit: true}}
		points := randomPoints(rng, 6, 4)
		for rule := range definitions {
			specs = append(specs, problem.Spec{Points: points, Distance: rule})
		}
		for _, spec := range specs {
			in := build(t, spec)
			worst, err := in.WorstShortcut(t.Context())
			same(t, err, nil)
			got := 0.0
			if worst != nil {
				got = worst.Saving
				same(t, in.Cost(worst.U, worst.V)-(in.Cost(worst.U, worst.Via)+in.Cost(worst.Via, worst.V)), got)
			}
			if want := largestSaving(tableOf(in)); got != want && !(math.Abs(got-want) < 1e-6) {
				t.Fatalf("%+v: got %+v, want a saving of %v", spec, worst, want)
			}
		}
	}
}

func largestSaving(table [][]float64) (saving float64) {
	for u := range table {
		for via := range table {
			for v := range table {
				if detour := table[u][via] + table[via][v]; detour < inf {
					saving = max(saving, table[u][v]-detour)
				}
			}
		}
	}
	return saving
}

func TestWorstShortcutStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := build(t, rectangle(problem.Spec{Distance: problem.EuclideanRounded})).WorstShortcut(ctx)
	same(t, errors.Is(err, context.Canceled), true)
}
