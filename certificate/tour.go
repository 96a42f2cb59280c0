package certificate

// The two models of a tour. docs/certificates.md proves each row for them.
//
// The natural model at a root is the relaxation of point.go, with the bounds on x that it implies.
// The search model has variables that are 0 or 1, and holds every simple cycle of three or more
// stops. Shorter tours are enumerated.

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/prizecut/prizecut/problem"
)

type tour struct {
	*data
	natural bool
	anchor  int // a vertex with y = 1, or −1; in the natural model, the root
}

// isRoot reports whether v is the root of a natural model.
func (t tour) isRoot(v int) bool { return t.natural && v == t.anchor }

func (t tour) span(z variable) span {
	switch u, v := int(z.u), int(z.v); {
	case z.isEdge() && (t.isRoot(u) || t.isRoot(v)):
		return span{0, 2}
	case !z.isEdge() && (t.isRoot(v) || t.in.Required(v)):
		return span{1, 1}
	}
	return span{0, 1}
}

func (t tour) row(d description) (row, error) {
	switch v := d.vertices; d.kind {
	case "degree":
		return row{cut: v, terms: []term{{-2, y(v[0])}}, side: t.scaled(0), lower: !t.isRoot(v[0]), upper: true}, nil
	case "limit":
		return t.limitRow(!t.natural)
	case "edge":
		return t.edgeRow(v[0], v[1])
	case "subtour":
		if t.anchor < 0 {
			return row{}, refuse("no vertex is required, so there is no anchor; use subtour2")
		}
		return t.atLeast(0, d.set, term{-2, y(v[0])}), separates(d.set, v[0], t.anchor)
	case "subtour2":
		return t.atLeast(-2, d.set, term{-2, y(v[0])}, term{-2, y(v[1])}), separates(d.set, v[0], v[1])
	case "blossom":
		return t.blossomRow(v, d.set)
	}
	return row{}, refuse("a tour has no %s rows", d.kind)
}

func (t tour) edgeRow(v, w int) (row, error) {
	if t.isRoot(v) || t.isRoot(w) {
		return row{}, refuse("the natural model has no edge row at its root %d", t.anchor)
	}
	return t.atLeast(0, nil, term{1, y(v)}, term{-1, x(v, w)}), distinct(v, w)
}

func (t tour) blossomRow(ends, handle []int) (row, error) {
	teeth := len(ends) / 2
	switch {
	case t.natural:
		return row{}, refuse("the natural model has no blossom rows")
	case teeth%2 == 0:
		return row{}, refuse("the blossom has %d teeth, not an odd number", teeth)
	}
	var terms []term
	seen := map[variable]bool{}
	for tooth := range slices.Chunk(ends, 2) {
		if err := separates(handle, tooth[0], tooth[1]); err != nil {
			return row{}, err
		}
		z := x(tooth[0], tooth[1])
		if seen[z] {
			return row{}, refuse("the edge from %d to %d is a tooth twice", z.u, z.v)
		}
		seen[z], terms = true, append(terms, term{-2, z})
	}
	return t.atLeast(1-teeth, handle, terms...), nil
}

// checkShortTours checks that no feasible tour of one or two stops has a minimised objective
// below claim. A nil claim is +∞.
func (d *data) checkShortTours(ctx context.Context, claim *big.Rat) error {
	in := d.in
	var required []int
	for v := range in.Size() {
		if in.Required(v) {
			required = append(required, v)
		}
	}
	if len(required) > 2 {
		return nil
	}
	var least *big.Int
	if claim != nil {
		least = ceiling(new(big.Int).Lsh(claim.Num(), d.shift), claim.Denom())
	}
	var cost, prize, value big.Int
	check := func(e edge) error { // the tour to and fro on e, or of one stop if its ends are equal
		u, v := int(e.u), int(e.v)
		if slices.ContainsFunc(required, func(r int) bool { return r != u && r != v }) {
			return nil
		}
		cost.Lsh(d.scale(&cost, e.cost), 1)
		prize.Set(&d.prizes[u])
		value.Add(&d.constant, &d.objective[u])
		if u != v {
			prize.Add(&prize, &d.prizes[v])
			value.Add(&value, &d.objective[v])
		}
		if !d.maximises() {
			value.Add(&value, &cost)
		}
		if in.Goal() == problem.Budget && cost.Cmp(&d.limit) > 0 || in.Goal() == problem.Quota && prize.Cmp(&d.limit) < 0 ||
			least != nil && value.Cmp(least) >= 0 {
			return nil
		}
		stops := slices.Compact([]int{u, v})
		return contradict(in, claim, fmt.Sprintf("the tour of the vertices %v is feasible and worth %s",
			stops, Objective(in, in.Cycle(stops)).RatString()))
	}
	for v := range in.Size() {
		if err := check(edge{y(v), 0}); err != nil {
			return err
		}
	}
	if len(required) == 0 {
		return eachEdge(ctx, in, check)
	}
	for v, cost := range in.Neighbours(required[0]) {
		if err := check(edge{x(required[0], v), cost}); err != nil {
			return err
		}
	}
	return nil
}
