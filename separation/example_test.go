package separation_test

import (
	"context"
	"fmt"

	"github.com/prizecut/prizecut/problem"
	"github.com/prizecut/prizecut/separation"
)

// prism is two triangles, 0 1 2 and 3 4 5, joined by three rungs.
func prism(side, rung float64) problem.Layer {
	layer := problem.Layer{Start: 0, End: 0, Y: []float64{1, 1, 1, 1, 1, 1}}
	for v := range 3 {
		layer.X = append(layer.X,
			problem.WeightedEdge{U: v, V: (v + 1) % 3, Weight: side},
			problem.WeightedEdge{U: 3 + v, V: 3 + (v+1)%3, Weight: side},
			problem.WeightedEdge{U: v, V: 3 + v, Weight: rung})
	}
	return layer
}

func ExampleSubtours() {
	cuts, err := separation.Subtours(context.Background(), prism(0.75, 0.5), 1e-6)
	if err != nil {
		fmt.Println(err)
	}
	for _, cut := range cuts {
		fmt.Printf("x(δ(%v)) ≥ 2·y%d is violated by %v\n", cut.Set, cut.Inside, cut.Violation)
	}
	// Output: x(δ([3 4 5])) ≥ 2·y3 is violated by 0.5
}

func ExampleBlossoms() {
	combs, err := separation.Blossoms(context.Background(), prism(0.5, 1), 1e-6)
	if err != nil {
		fmt.Println(err)
	}
	for _, comb := range combs {
		fmt.Printf("%+v\n", comb)
	}
	// Output:
	// {Handle:[0 1 2] Teeth:[{Set:[0 3] Inside:0 Outside:3} {Set:[1 4] Inside:1 Outside:4} {Set:[2 5] Inside:2 Outside:5}] Violation:1}
}
