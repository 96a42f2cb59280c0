// Package moat is the primal-dual method of Goemans and Williamson for prize-collecting trees.
//
// Every vertex starts as a set of its own. The moats y_S of all active sets widen at one rate.
// When the moats that an edge crosses add up to its cost, the edge joins the forest and its two
// sets merge. When the moats in and round a set add up to its penalties, the set dies, until
// an active set merges with it. The root's set is never active.
//
// A tree that holds r crosses each moat that is not round r, or else pays for it in penalties.
// So those moats add up to a lower bound. Without a root, growth ends when one set is left
// active. That set holds a vertex that was active throughout, whose chain of moats is the heaviest.
// Taking it as r therefore gives a bound for every root at once, and the rooted analysis
// gives cost + 2·penalty ≤ 2·bound for the pruned tree.
package moat

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/prizecut/prizecut/internal/laminar"
	"github.com/prizecut/prizecut/internal/subgraph"
	"github.com/prizecut/prizecut/problem"
)

// Growth is the outcome of growing moats on n vertices.
type Growth struct {
	// The sets of the laminar family are the n vertices and then, as set n+i, the union that
	// Forest[i] made. Parent is the union that a set went into, or -1.
	Parent []int32
	// Moat is the width y_S of each set's moat, and Dead says whether it used up its penalties.
	Moat []float64
	Dead []bool
	// Forest holds the tight edges, in the order in which they became so.
	Forest []problem.Edge
	// Root is the given root or, without one, a vertex that is in no dead set.
	Root int
	// Bound is at most the edge cost plus the penalties of skipped vertices, for every tree that holds
	// the given root, if any. For closed routes, twice Bound is at most cost plus twice the penalties.
	// It is computed exactly from moats that are checked against every edge and penalty.
	Bound float64

	rooted bool
}

// UnreachableError says that no path joins a vertex of infinite penalty to the root,
// or to another such vertex.
type UnreachableError struct{ Vertex int }

func (*UnreachableError) Error() string { return "a required vertex cannot be reached" }

// Grow grows moats on m edges, which it reads three times. There is a penalty for each of one or more
// vertices, +Inf if it is required, and root is -1 for none. It takes O(m) memory, and O(m log² n) time
// for each bit of precision at worst, but about O(m log n) in all in practice.
func Grow(ctx context.Context, edges iter.Seq[problem.Edge], penalties []float64, root int) (*Growth, error) {
	growth, err := grow(ctx, edges, penalties, root)
	if err != nil {
		return nil, err
	}
	d, worst := growth.exactDual(penalties, nil), int64(0)
	for e := range edges {
		worst = max(worst, d.family.Load(e.U, e.V)-d.grid.Floor(e.Cost))
	}
	growth.Bound = d.bound(worst)
	return growth, nil
}

func grow(ctx context.Context, edges iter.Seq[problem.Edge], penalties []float64, root int) (*Growth, error) {
	g := newGrower(floatingPoint(len(penalties)), penalties, root)
	if root < 0 {
		g.survivors = 1
	}
	err := g.run(ctx, edges)
	g.Moat = g.widths
	return g.Growth, err
}

const (
	neighbours = 8
	totalBits  = 59
	// An overload below this many units, 1e-13 of the moats' total or so, is rounding error.
	noise = 1 << (totalBits - 43)
)

// GrowOn is [Grow] on all edges of g. It runs on a few short edges, and adds those that the moats
// overload until there are none. No edge left out could then have come first.
func GrowOn(ctx context.Context, g *subgraph.Graph, penalties []float64, root int) (*Growth, error) {
	edges, err := g.Nearest(ctx, neighbours)
	if err != nil {
		return nil, err
	}
	if edges, err = g.Connect(ctx, edges); err != nil {
		return nil, err
	}
	for {
		growth, err := grow(ctx, slices.Values(edges), penalties, root)
		if err != nil {
			return nil, err
		}
		d := growth.exactDual(penalties, nil)
		overloaded, worst, err := g.Overloaded(ctx, d.family, d.grid, noise)
		if err != nil {
			return nil, err
		}
		if overloaded = Without(overloaded, edges); len(overloaded) == 0 {
			growth.Bound = d.bound(worst)
			return growth, nil
		}
		edges = append(edges, overloaded...)
	}
}

// Without removes from a list, in place, the edges that have the ends of a known one.
func Without(edges, known []problem.Edge) []problem.Edge {
	ends := func(e problem.Edge) [2]int { return [2]int{min(e.U, e.V), max(e.U, e.V)} }
	fresh := make(map[[2]int]bool, len(edges))
	for _, e := range edges {
		fresh[ends(e)] = true
	}
	for _, e := range known {
		delete(fresh, ends(e))
	}
	return slices.DeleteFunc(edges, func(e problem.Edge) bool { return !fresh[ends(e)] })
}

// dual is the moats in integers, narrowed where need be to respect every penalty exactly.
type dual struct {
	family   *laminar.Family
	grid     laminar.Grid
	vertices int64
	value    int64 // all moats but the heaviest chain that a solution can lie within
}

// exactDual takes the tolls, if there are any, off the moats of the single vertices.
func (g *Growth) exactDual(penalties, tolls []float64) dual {
	total := 0.0
	for _, y := range g.Moat {
		total += y
	}
	for _, toll := range tolls {
		total += toll
	}
	d := dual{grid: laminar.GridFor(total, totalBits), vertices: int64(len(penalties))}
	const plenty = 1 << (totalBits + 1)
	width, unspent := make([]int64, len(g.Moat)), make([]int64, len(g.Moat))
	for v, penalty := range penalties {
		unspent[v] = min(d.grid.Floor(penalty), plenty)
	}
	for v, toll := range tolls {
		unspent[v] += d.grid.Floor(toll)
	}
	for s, p := range g.Parent {
		width[s] = min(d.grid.Floor(g.Moat[s]), unspent[s])
		d.value += width[s]
		if p >= 0 {
			unspent[p] = min(unspent[p]+unspent[s]-width[s], plenty)
		}
	}
	for v, toll := range tolls {
		width[v] -= d.grid.Floor(toll)
		d.value -= d.grid.Floor(toll)
	}
	d.family = laminar.New(g.Parent, width)

	// A given root has no moat round it. Without one, any vertex may be a solution's root.
	chain := int64(0)
	if !g.rooted {
		for v := range penalties {
			around := d.family.Around(v)
			if tolls != nil {
				around += d.grid.Floor(tolls[v])
			}
			chain = max(chain, around)
		}
	}
	d.value -= chain
	return d
}

// bound charges the worst overload to each of the at most n edges of a solution.
func (d dual) bound(overload int64) float64 {
	if d.value < 0 || overload > d.value/d.vertices {
		return 0
	}
	return d.grid.Below(d.value - overload*d.vertices)
}

// Prune returns the tree round Root that is left when dead sets that hang by one edge are
// removed, for as long as there is one. It takes linear time.
func (g *Growth) Prune() []problem.Edge {
	var tree []problem.Edge
	for i, kept := range slices.Backward(Keep(g.Parent, g.Forest, g.Dead, g.Root)) {
		if kept {
			tree = append(tree, g.Forest[i])
		}
	}
	return tree
}

// Keep says which edges of a forest, given as in [Growth], survive pruning. Sets that hold a pinned
// vertex stay, and components that hold none go. A union of two dead sets must count as dead.
func Keep(parent []int32, forest []problem.Edge, dead []bool, pinned ...int) []bool {
	n := len(parent) - len(forest)
	needed := make([]bool, len(parent)) // the set holds a pinned vertex or an end of a kept edge
	need := func(v int) {
		for s := int32(v); s >= 0 && !needed[s]; s = parent[s] {
			needed[s] = true
		}
	}
	for _, v := range pinned {
		need(v)
	}
	halves, kept := Halves(parent, n), make([]bool, len(forest))
	hangs := func(s int32) bool { return dead[s] && !needed[s] }
	for i, e := range slices.Backward(forest) {
		if kept[i] = needed[n+i] && !hangs(halves[i][0]) && !hangs(halves[i][1]); kept[i] {
			need(e.U)
			need(e.V)
		}
	}
	return kept
}

// Halves returns, for each edge of a forest on n vertices, the two sets that it joined.
func Halves(parent []int32, n int) [][2]int32 {
	halves := make([][2]int32, len(parent)-n)
	for s, p := range parent {
		if p >= 0 {
			pair := &halves[int(p)-n]
			pair[0], pair[1] = pair[1], int32(s)
		}
	}
	return halves
}

// SpanningTree returns a minimum spanning tree of g, which has a vertex, or an [*UnreachableError].
// With nothing to skip and no root, moat growing is Kruskal's algorithm.
func SpanningTree(ctx context.Context, g *subgraph.Graph) ([]problem.Edge, error) {
	growth, err := GrowOn(ctx, g, required(g.Size()), -1)
	if err != nil {
		return nil, err
	}
	return growth.Forest, nil
}

// required returns the penalties of n vertices that cannot be skipped.
func required(n int) []float64 { return slices.Repeat([]float64{math.Inf(1)}, n) }
