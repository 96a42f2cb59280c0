package moat

import (
	"cmp"
	"context"
	"slices"

	"github.com/prizecut/prizecut/problem"
)

// An arc is one end of an edge, with the vertex at the other.
type arc struct{ end, far int32 }

// incidence lists the arcs at each vertex by increasing cost. Those of v that are still
// to come are arcs[rest[v].from:rest[v].to].
type incidence struct {
	arcs []arc
	rest []struct{ from, to int32 }
}

func newIncidence(ctx context.Context, n int, edges []problem.Edge) (incidence, error) {
	in := incidence{arcs: make([]arc, 2*len(edges)), rest: make([]struct{ from, to int32 }, n)}
	for _, e := range edges {
		in.rest[e.U].to++
		in.rest[e.V].to++
	}
	total := int32(0)
	for v := range in.rest {
		total += in.rest[v].to
		in.rest[v].from, in.rest[v].to = total, total
	}
	for i, e := range edges {
		for side, v := range [...]int{e.U, e.V} {
			in.rest[v].from--
			in.arcs[in.rest[v].from] = arc{end: int32(2*i + side), far: int32(e.U + e.V - v)}
		}
	}
	return in, in.sort(ctx, edges)
}

func (in incidence) sort(ctx context.Context, edges []problem.Edge) error {
	type pricedArc struct {
		arc
		cost float64
	}
	var row []pricedArc
	for v, rest := range in.rest {
		if v%stepsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		arcs := in.arcs[rest.from:rest.to]
		row = row[:0]
		for _, a := range arcs {
			row = append(row, pricedArc{a, edges[a.end/2].Cost})
		}
		slices.SortFunc(row, func(a, b pricedArc) int { return cmp.Compare(a.cost, b.cost) })
		for i := range row {
			arcs[i] = row[i].arc
		}
	}
	return nil
}

// first returns the cheapest arc at v that is still to come, if there is one.
func (in incidence) first(v int32) (a arc, ok bool) {
	if rest := in.rest[v]; rest.from < rest.to {
		return in.arcs[rest.from], true
	}
	return arc{}, false
}

func (in incidence) dropFirst(v int32) { in.rest[v].from++ }
