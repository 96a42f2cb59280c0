package approx

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/prizecut/prizecut/problem"
)

// A contest keeps the first of the cheapest feasible solutions that are entered.
type contest struct {
	in     *problem.Instance
	tsp    TSP
	toured map[string]bool // the sets of vertices that were tried

	best      problem.Solution
	objective float64
	found     bool
	failure   error // why the first candidate to fail did
}

func newContest(in *problem.Instance, tsp TSP) *contest {
	if tsp.Tour == nil {
		tsp.Tour = christofidesTour
	}
	return &contest{in: in, tsp: tsp, toured: map[string]bool{}}
}

func (c *contest) enter(s problem.Solution) {
	value, err := c.in.Evaluate(s)
	if rejected, ok := errors.AsType[*problem.SolutionError](err); ok {
		c.fail(fmt.Errorf("%w: %s", ErrNoAnswer, rejected.Problems[0]))
	} else if !c.found || value.Objective < c.objective {
		c.best, c.objective, c.found = s, value.Objective, true
	}
}

func (c *contest) fail(err error) {
	if c.failure == nil {
		c.failure = err
	}
}

// passOver notes an error that only says that a candidate is missing, and returns any other.
func (c *contest) passOver(err error) error {
	if !errors.Is(err, ErrNoAnswer) {
		return err
	}
	c.fail(err)
	return nil
}

// enterTourOn enters the TSP routine's tour on increasing vertices, unless it has done so before.
func (c *contest) enterTourOn(ctx context.Context, vertices []int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	var key []byte
	for _, v := range vertices {
		key = binary.AppendUvarint(key, uint64(v))
	}
	if c.toured[string(key)] {
		return nil
	}
	c.toured[string(key)] = true
	if len(vertices) <= 3 { // there is only one tour
		c.enter(c.in.Cycle(vertices))
		return nil
	}
	stops, err := c.tsp.Tour(ctx, c.in, slices.Clone(vertices))
	switch {
	case err != nil:
		return c.passOver(err)
	case !slices.Equal(slices.Sorted(slices.Values(stops)), vertices):
		return fmt.Errorf("the TSP routine was given %d vertices, and its %d stops are not those; "+
			"return each vertex once, and do not repeat the first", len(vertices), len(stops))
	default:
		c.enter(c.in.Cycle(stops))
	}
	return nil
}

// winner returns the best solution entered, or the empty one where that is allowed and better.
func (c *contest) winner() (Result, error) {
	if c.in.Anchor() < 0 {
		c.enter(problem.Solution{})
	}
	if !c.found {
		return Result{}, c.failure
	}
	result := Result{Solution: c.best}
	if c.failure != nil {
		result.Reason = "a candidate tour was passed over: " + strings.TrimPrefix(c.failure.Error(), ErrNoAnswer.Error()+": ")
	}
	return result, nil
}
