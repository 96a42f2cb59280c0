package budget

// The search for the threshold (Lemma 2). The rates fall into intervals on each of which the moats
// grow through the same events, and each growth says where its interval ends. Bisection that never
// probes short of that end therefore finishes on two adjacent intervals, with the exact fraction between.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/prizecut/prizecut/internal/laminar"
	"github.com/prizecut/prizecut/internal/moat"
	"github.com/prizecut/prizecut/problem"
)

const (
	// A spanning tree, and all prizes, come to less than 2^totalBits units.
	totalBits = 44
	// An edge counts as no dearer than this many budgets, so that it cannot make the units coarse.
	dearest = 1024
)

// scaled is a graph in whole numbers. Costs are rounded down and prizes up, so bounds stay safe.
type scaled struct {
	*graph
	root                  int
	prizes                []float64
	costUnits, prizeUnits float64 // in an amount of 1
	ceiling               float64 // on a cost, before scaling
	budget                float64
}

func newScaled(in *problem.Instance, g *graph, spanning []problem.Edge, root int, budget float64) *scaled {
	length, prize := 0.0, 0.0
	for _, e := range spanning {
		length += min(e.Cost, dearest*budget)
	}
	for _, v := range g.vertices {
		prize += in.Prize(v)
	}
	p := &scaled{
		graph: g, root: root, ceiling: min(dearest*budget, 2*length), // no load passes the length
		costUnits: float64(laminar.GridFor(length, totalBits)), prizeUnits: float64(laminar.GridFor(prize, totalBits)),
	}
	p.budget = math.Floor(budget * p.costUnits)
	for _, v := range g.vertices {
		p.prizes = append(p.prizes, math.Ceil(in.Prize(v)*p.prizeUnits))
	}
	return p
}

// even returns the listed edges, with even costs, in the order that saves each growth its sorting.
func (p *scaled) even() []problem.Edge {
	edges := make([]problem.Edge, len(p.edges))
	for i, e := range p.edges {
		edges[i] = problem.Edge{U: e.U, V: e.V, Cost: 2 * math.Floor(min(e.Cost, p.ceiling)*p.costUnits/2)}
	}
	slices.SortStableFunc(edges, func(a, b problem.Edge) int { return cmp.Compare(b.Cost, a.Cost) })
	return edges
}

// original gives edges their true costs, in place.
func (p *scaled) original(edges []problem.Edge) []problem.Edge {
	for i, e := range edges {
		edges[i].Cost = p.in.Cost(p.vertices[e.U], p.vertices[e.V])
	}
	return edges
}

// A threshold is a rate with the growths on either side of it.
type threshold struct {
	rate moat.Rate
	// small is PD(λ⁺), whose pruned trees cost less than the budget, and large is PD(λ⁻), where one
	// does not. If large is nil there is no threshold, and small's tree holds every prize.
	small, large *moat.Piece
	// overload bounds the load, less the cost, of the edges that are not listed.
	overload float64
}

// threshold searches on the listed edges, and lists more until the moats at the threshold overload none.
func (p *scaled) threshold(ctx context.Context) (threshold, error) {
	var guesses []float64
	for {
		t, err := p.bisect(ctx, p.even(), guesses)
		if err != nil || t.large == nil || !p.partial {
			return t, err
		}
		widths := make([]float64, len(t.large.Moat))
		for s, y := range t.large.Moat {
			widths[s] = t.rate.Of(y) / p.costUnits
		}
		overloaded, overload, err := moat.Price(ctx, p.rest, t.large.Parent, widths, p.edges)
		if t.overload = overload * p.costUnits; err != nil || len(overloaded) == 0 {
			return t, err
		}
		p.edges = append(p.edges, overloaded...)
		guesses = []float64{t.rate.Float() * (1 - 1e-9), t.rate.Float() * (1 + 1e-9)} // it seldom moves
	}
}

// bisect probes the guessed rates first.
func (p *scaled) bisect(ctx context.Context, edges []problem.Edge, guesses []float64) (t threshold, err error) {
	least := math.Inf(1)
	for _, prize := range p.prizes {
		if prize > 0 {
			least = min(least, prize)
		}
	}
	low, high := 0.0, (1<<(totalBits+1))/least // at this rate, any prize pays for a spanning tree
	if t.small, err = moat.GrowAbove(ctx, edges, p.prizes, moat.Rate{Num: high, Den: 1}); err != nil || p.prune(t.small).cost() < p.budget {
		return t, err
	}
	for probe, adjacent := (moat.Rate{Den: 1}), false; ; {
		piece, err := moat.GrowAbove(ctx, edges, p.prizes, probe)
		switch {
		case err != nil:
			return t, err
		case p.prune(piece).cost() < p.budget:
			t.small, low = piece, probe.Float()
		case adjacent:
			t.rate, t.large = probe, piece
			return t, nil
		default:
			high = probe.Num
		}
		probe, adjacent = t.small.Until, true
		middle := math.Sqrt(low) * math.Sqrt(high)
		if len(guesses) > 0 {
			middle, guesses = guesses[0], guesses[1:]
		}
		if middle > probe.Float() && middle < high {
			probe, adjacent = moat.Rate{Num: middle, Den: 1}, false
		}
	}
}

// prune returns the root's pruned tree or, without a root, the dearest pruned tree.
func (p *scaled) prune(piece *moat.Piece) subtree {
	if p.root >= 0 {
		return subtree{p.root, piece.Forest, moat.Keep(piece.Parent, piece.Forest, piece.Dead, p.root)}
	}
	// Pruning spares a vertex that was active for as long as its component was.
	n := len(p.prizes)
	keeper := make([]int, len(piece.Parent))
	var keepers []int
	for s, parent := range piece.Parent {
		if s < n {
			keeper[s] = s
		}
		if parent < 0 {
			keepers = append(keepers, keeper[s])
		} else if !piece.Dead[s] {
			keeper[parent] = keeper[s]
		}
	}
	kept := moat.Keep(piece.Parent, piece.Forest, piece.Dead, keepers...)
	costs, best := make([]float64, len(piece.Parent)), -1
	for s, parent := range piece.Parent {
		if s >= n && kept[s-n] {
			costs[s] += piece.Forest[s-n].Cost
		}
		switch {
		case parent >= 0:
			costs[parent] += costs[s]
		case best < 0 || costs[s] > costs[best] || costs[s] == costs[best] && p.prizes[keeper[s]] > p.prizes[keeper[best]]:
			best = s
		}
	}
	return subtree{keeper[best], piece.Forest, moat.Keep(piece.Parent, piece.Forest, piece.Dead, keeper[best])}
}

// A subtree is the edges of a forest that are kept round a vertex.
type subtree struct {
	start  int
	forest []problem.Edge
	kept   []bool
}

func (t subtree) edges() (edges []problem.Edge) {
	for i, e := range t.forest {
		if t.kept[i] {
			edges = append(edges, e)
		}
	}
	return edges
}

func (t subtree) cost() float64 { return cost(t.edges()) }
