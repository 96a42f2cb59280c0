package problem_test

import (
	"fmt"
	"log"

	"github.com/prizecut/prizecut/problem"
)

func Example() {
	in, err := problem.New(problem.Spec{
		IDs:       []string{"depot", "near", "far"},
		Points:    []problem.Point{{X: 0, Y: 0}, {X: 3, Y: 4}, {X: 30, Y: 40}},
		Penalties: []float64{0, 25, 25},
		Root:      "depot",
	})
	if err != nil {
		log.Fatal(err)
	}

	value, err := in.Evaluate(in.Cycle([]int{0, 1}))
	fmt.Println(value.Cost, value.Penalty, value.Objective, err)

	_, err = in.Evaluate(in.Cycle([]int{1, 2}))
	fmt.Println(err)
	// Output:
	// 10 25 35 <nil>
	// the solution is not feasible: "depot" must be visited, and is not
}
