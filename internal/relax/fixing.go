package relax

// Fixing by reduced cost: if multipliers prove the bound B, then a solution that has a variable
// k steps from its cheapest end costs at least B + k·|r|, and is of no interest above the cutoff.

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// listedEdgesPerNode bounds the table. While more edges than this survive, they stay implicit.
const listedEdgesPerNode = 250

// Tighten narrows the current node to the solutions that m allows to cost at most cutoff, and
// returns the fixes. It returns false if there are no such solutions.
func (e *Engine) Tighten(ctx context.Context, m *Multipliers, cutoff float64) (fixes []Fix, open bool, err error) {
	slack, err := e.slack(ctx, m, cutoff)
	if err != nil || slack < 0 {
		return nil, err != nil, err
	}
	fixes = e.fixesWithin(slack)
	e.witness.checkFixes(e, fixes, cutoff)
	return fixes, e.Narrow(fixes), nil
}

// Eliminate is Tighten for the whole search. It also lists the surviving edges once they are
// few, which makes pricing cheap. It leaves the engine widened.
func (e *Engine) Eliminate(ctx context.Context, m *Multipliers, cutoff float64) (open bool, err error) {
	e.Widen()
	slack, err := e.slack(ctx, m, cutoff)
	if err != nil || slack < 0 {
		return err != nil, err
	}
	if err := e.listSurvivors(ctx, slack); err != nil {
		return true, err
	}
	e.witness.checkListed(e, cutoff)
	if _, open, err = e.Tighten(ctx, m, cutoff); err != nil || !open {
		return open, err
	}
	for _, v := range e.live {
		e.local[v] = e.domain(v)
	}
	copy(e.global, e.local)
	e.live = slices.DeleteFunc(e.live, func(v Var) bool { return e.global[v].upper == 0 })
	slices.SortFunc(e.live, func(a, b Var) int { return cmp.Or(cmp.Compare(e.edges[a].U, e.edges[b].U), cmp.Compare(a, b)) })
	return true, nil
}

// slack loads m, and returns the distance from its bound up to the cutoff, rounded up.
func (e *Engine) slack(ctx context.Context, m *Multipliers, cutoff float64) (float64, error) {
	if e.pricer.of != m {
		if _, _, err := e.price(ctx, m); err != nil {
			return 0, err
		}
	}
	return (cutoff - e.pricer.bound) * (1 + 16*roundoff), nil
}

func (e *Engine) fixesWithin(slack float64) (fixes []Fix) {
	confine := func(v Var, d interval, reduced float64) {
		if math.Abs(reduced)*float64(d.upper-d.lower) <= slack || d.fixed() {
			return
		}
		steps := int8(0)
		for math.Abs(reduced)*float64(steps+1) <= slack {
			steps++
		}
		if reduced > 0 {
			fixes = append(fixes, Fix{v, d.lower, d.lower + steps})
		} else {
			fixes = append(fixes, Fix{v, d.upper - steps, d.upper})
		}
	}
	if math.IsInf(slack, 1) || math.IsNaN(slack) {
		return nil
	}
	for v := range e.nodes {
		confine(Var(v), e.local[v], e.pricer.visited[v]-e.pricer.skipped[v])
	}
	e.eachListedEdge(slack, confine)
	return fixes
}

// listSurvivors enters in the table every edge whose reduced cost is within the slack, unless there are too many.
func (e *Engine) listSurvivors(ctx context.Context, slack float64) error {
	if e.complete || math.IsNaN(slack) {
		return nil
	}
	scan, abandon := context.WithCancel(ctx)
	defer abandon()
	var survivors []Edge
	limit := min(listedEdgesPerNode*len(e.nodes), 1<<20)
	err := e.eachUnlistedEdge(scan, slack, func(edge Edge, _, _ float64) {
		if len(survivors) > limit {
			abandon()
		} else {
			survivors = append(survivors, edge)
		}
	})
	if err != nil || len(survivors) > limit {
		return ctx.Err()
	}
	for _, edge := range survivors {
		e.variable(edge)
	}
	e.pricer.cover(len(e.edges))
	e.complete = true
	return nil
}
