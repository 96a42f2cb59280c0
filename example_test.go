package prizecut_test

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/prizecut/prizecut"
	"github.com/prizecut/prizecut/approx"
	"github.com/prizecut/prizecut/formats"
	"github.com/prizecut/prizecut/problem"
)

// The far vertex is not worth the trip.
func Example() {
	points := []problem.Point{{X: 0, Y: 0}, {X: 3, Y: 0}, {X: 3, Y: 4}, {X: 40, Y: 40}}
	in, _ := problem.New(problem.Spec{Root: "1", Points: points, Penalties: []float64{0, 10, 10, 10}})
	result, _ := prizecut.Solve(context.Background(), in, prizecut.Options{})
	fmt.Println(result.Status, result.Visited, result.Cost, result.Penalty)
	// Output: optimal [1 2 3] 12 10
}

func read(path string, overrides prizecut.Overrides) *problem.Instance {
	file, err := formats.ReadFile(path, formats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := overrides.Apply(&file.Spec); err != nil {
		log.Fatal(err)
	}
	in, err := file.Instance()
	if err != nil {
		log.Fatal(err)
	}
	return in
}

// How many stops fit into a budget?
func ExampleSolve() {
	in := read("testdata/villages.json", prizecut.Overrides{Budget: new(150.0), Prize: new(1.0)})
	result, err := prizecut.Solve(context.Background(), in, prizecut.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Prize, result.Bound)
	// Output: optimal 12 12
}

func ExampleGap() {
	in := read("testdata/villages.json", prizecut.Overrides{})
	report, err := prizecut.Gap(context.Background(), in, prizecut.Options{Algorithms: []string{"combined"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("LP %.1f, optimum %v, gap %.3f\n", report.LP.Lower, report.Optimum.Upper, report.IntegralityGap.Lower)
	for _, a := range report.Algorithms {
		fmt.Printf("%s is within %.4f of the LP: %v\n", a.Name, a.Guarantee, a.RatioToLP.Upper <= a.Guarantee)
	}
	// Output:
	// LP 200.0, optimum 217, gap 1.085
	// combined is within 1.9146 of the LP: true
}

// A routine of the caller's own takes the place of Christofides' algorithm.
// This one proves nothing, so the rounding has no guarantee.
func ExampleOptions_tsp() {
	nearestNeighbour := func(_ context.Context, in *problem.Instance, stops []int) ([]int, error) {
		for i := 1; i < len(stops); i++ {
			slices.SortStableFunc(stops[i:], func(u, v int) int {
				return cmp.Compare(in.Cost(stops[i-1], u), in.Cost(stops[i-1], v))
			})
		}
		return stops, nil
	}
	options := prizecut.Options{Algorithms: []string{"threshold"}, TSP: approx.TSP{Tour: nearestNeighbour}}
	report, err := prizecut.Gap(context.Background(), read("testdata/villages.json", prizecut.Overrides{}), options)
	if err != nil {
		log.Fatal(err)
	}
	threshold := report.Algorithms[0]
	fmt.Println(threshold.Found(), threshold.Guarantee.Known())
	// Output: true false
}
