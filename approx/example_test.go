package approx_test

import (
	"context"
	"fmt"
	"log"

	"github.com/prizecut/prizecut/approx"
	"github.com/prizecut/prizecut/problem"
)

// The primal-dual algorithms need no LP, and prove a bound of their own.
func Example() {
	in, err := problem.New(problem.Spec{
		IDs:       []string{"depot", "a", "b", "far"},
		Points:    []problem.Point{{X: 0, Y: 0}, {X: 3, Y: 0}, {X: 3, Y: 4}, {X: 50, Y: 0}},
		Penalties: []float64{0, 20, 20, 5},
		Root:      "depot",
	})
	if err != nil {
		log.Fatal(err)
	}
	input := approx.Input{Instance: in}
	for _, a := range approx.For(in) {
		if a.NeedsPoint {
			continue
		}
		result, err := a.Run(context.Background(), input)
		if err != nil {
			log.Fatal(err)
		}
		value, _ := in.Evaluate(result.Solution)
		fmt.Printf("%s (factor %v): objective %v, bound %.2f\n",
			a.Name, a.Guarantee(input).Factor, value.Objective, *result.Bound)
	}
	// Output:
	// primal-dual (factor 2): objective 17, bound 15.00
	// primal-dual-scaled (factor 2): objective 17, bound 13.00
}
