package moat

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/prizecut/prizecut/problem"
)

// An arc is an edge as one of its ends sees it.
type arc struct {
	cost      float64
	edge, far int32
}

// incidence hands out the arcs at each vertex by increasing cost.
type incidence struct {
	arcs []arc
	rest []span // the arcs of each vertex that are still to come
}

type span struct{ from, to int32 }

func newIncidence(ctx context.Context, n int, edges iter.Seq[problem.Edge]) (incidence, error) {
	rest := make([]span, n)
	for e := range edges {
		rest[e.U].to++
		rest[e.V].to++
	}
	total := int32(0)
	for v := range rest {
		total += rest[v].to
		rest[v] = span{total, total}
	}
	arcs, number := make([]arc, total), int32(0)
	for e := range edges {
		for _, v := range [...]int{e.U, e.V} {
			rest[v].from--
			arcs[rest[v].from] = arc{cost: e.Cost, edge: number, far: int32(e.U + e.V - v)}
		}
		number++
	}
	for v, row := range rest {
		if v%stepsPerCheck == 0 && ctx.Err() != nil {
			return incidence{}, ctx.Err()
		}
		slices.SortFunc(arcs[row.from:row.to], func(a, b arc) int { return cmp.Compare(a.cost, b.cost) })
	}
	return incidence{arcs, rest}, nil
}

// next takes the cheapest arc that v has left, if there is one, and returns its index.
func (in *incidence) next(v int32) (index int32, ok bool) {
	rest := &in.rest[v]
	if rest.from == rest.to {
		return 0, false
	}
	rest.from++
	return rest.from - 1, true
}
