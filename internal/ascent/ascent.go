// Package ascent bounds the optimum of a tour or a tree without an LP, in linear memory.
//
// Moats give a lower bound L on the cost plus the penalties. A budget or a quota is relaxed
// by a price λ, which adds λ·prize to each penalty. With P the sum of all prizes,
//
//	objective ≥ L − λ·(P − quota),    or    prize ≤ P − (L − budget)/λ.
//
// For a tour the degree equations are relaxed too, by tolls on the vertices. If every vertex is
// required, that is in essence the bound of Held and Karp. Tolls and price follow a subgradient
// that is read off the pruned tree. This is a heuristic, but any values give a true bound.
package ascent

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/prizecut/prizecut/internal/moat"
	"github.com/prizecut/prizecut/internal/nearest"
	"github.com/prizecut/prizecut/internal/subgraph"
	"github.com/prizecut/prizecut/problem"
)

const (
	neighbours = 5
	// Steps fall geometrically. Those of a toll are in lengths of the edges near its vertex.
	firstStep, lastStep = 0.12, 0.004
	// momentum is the part of a direction that is kept from the last one.
	momentum = 0.5
	// priceStep is the change in the logarithm of the price, for a step of 1.
	priceStep = 2
	// climbShare of the time is for the ascent, and the rest for the last proof.
	climbShare = 0.8
)

type ascent struct {
	in    *problem.Instance
	moats *moat.Tolled
	// crossings is how often a solution crosses a moat: once or twice.
	crossings   float64
	totalPrize  float64
	price       float64
	tolls, pace []float64
	direction   []float64
}

// Climb makes the given number of rounds, or fewer and bolder ones if the deadline of ctx is near,
// and passes each bound that it proves to prove. It proves nothing for paths, or if required vertices
// are not connected. The end of ctx is not an error.
func Climb(ctx context.Context, in *problem.Instance, index *nearest.Index, rounds int, prove func(bound float64)) error {
	if in.Shape() == problem.Paths {
		return nil
	}
	if in.Shape() == problem.Tree && in.Goal() == problem.Penalty {
		rounds = 0 // there is nothing to adjust
	}
	a, err := newAscent(ctx, in, index)
	if err == nil {
		err = a.climb(ctx, rounds, prove)
	}
	if ctx.Err() != nil || errors.As(err, new(*moat.UnreachableError)) {
		return nil
	}
	return err
}

func newAscent(ctx context.Context, in *problem.Instance, index *nearest.Index) (*ascent, error) {
	n := in.Size()
	a := &ascent{in: in, crossings: 2, tolls: make([]float64, n), pace: make([]float64, n), direction: make([]float64, n)}
	if in.Shape() == problem.Tree {
		a.crossings = 1
	}
	lists, err := index.Nearest(ctx, neighbours)
	if err != nil {
		return nil, err
	}
	length := 0.0
	for v, list := range lists {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, w := range list {
			a.pace[v] += in.Cost(v, int(w)) / float64(len(list))
		}
		length += a.pace[v]
		a.totalPrize += in.Prize(v)
	}
	if in.Goal() != problem.Penalty {
		a.price = 1
		if length > 0 && a.totalPrize > 0 {
			a.price = length / a.totalPrize / 2
		}
	}
	a.moats, err = moat.NewTolled(ctx, subgraph.Whole(in), neighbours)
	return a, err
}

func (a *ascent) climb(ctx context.Context, rounds int, prove func(float64)) error {
	elapsed := stopwatch(ctx)
	// Proofs on the way bring in missing edges, and leave a bound if the run is cut short.
	milestones := []float64{0, 0.5, 1}
	for round := 0; ; round++ {
		progress := 1.0
		if round < rounds {
			progress = min(1, max(float64(round+1)/float64(rounds+1), elapsed()/climbShare))
		}
		grow, proving := a.moats.Estimate, progress >= milestones[0]
		if proving {
			grow, milestones = a.moats.Prove, milestones[1:]
		}
		growth, err := grow(ctx, a.penalties(), a.tolls)
		if err != nil {
			return err
		}
		if proving {
			prove(a.bound(a.crossings * growth.Bound))
		}
		if progress == 1 {
			return nil
		}
		a.move(growth, firstStep*math.Pow(lastStep/firstStep, progress))
	}
}

// stopwatch returns a function that tells what part of the time that ctx has left has since passed.
func stopwatch(ctx context.Context) func() float64 {
	began := time.Now()
	deadline, limited := ctx.Deadline()
	return func() float64 {
		if !limited {
			return 0
		}
		return float64(time.Since(began)) / float64(max(1, deadline.Sub(began)))
	}
}

// penalties returns what the moats round each vertex may use up.
func (a *ascent) penalties() []float64 {
	penalties := make([]float64, a.in.Size())
	for v := range penalties {
		if penalties[v] = (a.in.Penalty(v) + a.price*a.in.Prize(v)) / a.crossings; a.in.Required(v) {
			penalties[v] = math.Inf(1)
		}
	}
	return penalties
}

// bound turns a bound on the cost plus the priced penalties into one on the objective.
func (a *ascent) bound(relaxed float64) float64 {
	// The margin covers the rounding of the penalties, of the sum of the prizes, and of the lines below.
	margin := float64(a.in.Size()+8) * 0x1p-50
	limit := a.in.Limit()
	switch a.in.Goal() {
	case problem.Budget:
		return a.totalPrize - (relaxed-limit)/a.price + margin*(a.totalPrize+(relaxed+limit)/a.price)
	case problem.Quota:
		return relaxed - a.price*(a.totalPrize-limit) - margin*(relaxed+a.price*(a.totalPrize+limit))
	default:
		return relaxed
	}
}

// move takes a step towards a tree that keeps the limit and, for a tour, has two edges at each vertex.
func (a *ascent) move(growth *moat.Growth, step float64) {
	degree := make([]int, a.in.Size())
	cost, prize := 0.0, 0.0
	for _, e := range growth.Prune() {
		degree[e.U]++
		degree[e.V]++
		cost += e.Cost - a.tolls[e.U] - a.tolls[e.V]
	}
	for v, d := range degree {
		excess := 0.0
		if d > 0 {
			prize, excess = prize+a.in.Prize(v), float64(d-2)
		}
		a.direction[v] = momentum*a.direction[v] + (1-momentum)*excess
	}
	if a.in.Goal() == problem.Budget && cost > a.in.Limit() || a.in.Goal() == problem.Quota && prize > a.in.Limit() {
		a.price *= math.Exp(-priceStep * step)
	} else {
		a.price *= math.Exp(priceStep * step)
	}
	if a.in.Shape() == problem.Tree {
		return
	}
	for v := range a.tolls {
		a.tolls[v] += step * a.pace[v] * a.direction[v]
	}
	// Only the differences of the tolls matter.
	least := slices.Min(a.tolls)
	for v := range a.tolls {
		a.tolls[v] -= least
	}
}
