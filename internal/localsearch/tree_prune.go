package localsearch

import (
	"math"
	"slices"

	"github.com/prizecut/prizecut/internal/agenda"
	"github.com/prizecut/prizecut/problem"
)

// At a price λ for a unit of prize, the best subtree with v on top has the net worth
//
//	w(v) = penalty(v) + λ·prize(v) + Σ max(0, w(u) − c(uv))    over the children u of v,
//
// where a child with a required vertex below it counts even at a loss. This is strong pruning,
// and it is optimal under a penalty. Under a budget or a quota, bisection finds the λ at which
// the subtree passes the limit, and leaves are peeled off it from there.

const (
	// The bisection looks this many powers of two either side of the tree's own cost per prize.
	priceOctaves = 12
	priceSteps   = 11
)

// prune returns the subtree of greatest net worth at a price, which may be +Inf to keep all prize.
func (s *treeSearch) prune(t tree, price float64) tree {
	keepPrizes := math.IsInf(price, 1)
	if keepPrizes {
		price = 0
	}
	branches := slices.Grow(s.branches[:0], len(t.nodes))[:len(t.nodes)]
	s.branches = branches
	clear(branches)
	for i, x := range slices.Backward(t.nodes) {
		b := &branches[i]
		b.worth += s.penalties[x.v] + price*s.prizes[x.v]
		if s.required[x.v] || keepPrizes && s.pinned(x.v) {
			b.pins++
		}
		if b.kept = i > 0 && (b.pins > 0 || b.worth > x.cost); b.kept {
			branches[x.up].worth += b.worth - x.cost
			branches[x.up].pins += b.pins
		}
	}
	top := 0
	for i, b := range branches {
		if b.pins == branches[0].pins && b.worth >= branches[top].worth {
			top = i
		}
	}
	nodes := append(make([]node, 0, len(t.nodes)-top), node{v: t.nodes[top].v, up: -1})
	for i := top + 1; i < len(t.nodes); i++ {
		x, b := t.nodes[i], &branches[i]
		if b.kept = b.kept && (int(x.up) == top || int(x.up) > top && branches[x.up].kept); b.kept {
			b.index, x.up = int32(len(nodes)), branches[x.up].index
			nodes = append(nodes, x)
		}
	}
	s.work += 3 * int64(len(t.nodes))
	return s.newTree(nodes)
}

// branch is what pruning knows of a node's subtree.
type branch struct {
	worth float64
	pins  int32 // how many of its vertices must stay
	index int32 // in the pruned tree
	kept  bool
}

// tidy prunes t as far as loses no prize.
func (s *treeSearch) tidy(t tree) tree { return s.prune(t, math.Inf(1)) }

// pruneToLimit returns the least subtree that some price gives and that reaches the limit.
func (s *treeSearch) pruneToLimit(t tree) tree {
	reaches := func(t tree) bool { return s.withinLimit(&t.totals) == (s.goal == problem.Quota) }
	if s.goal == problem.Penalty || t.prize == 0 || !reaches(t) {
		return t
	}
	if free := s.prune(t, 0); reaches(free) {
		return free
	}
	least, low, high := t, float64(-priceOctaves), float64(priceOctaves)
	for range priceSteps {
		middle := (low + high) / 2
		if pruned := s.prune(t, t.length/t.prize*math.Exp2(middle)); reaches(pruned) {
			least, high = pruned, middle
		} else {
			low = middle
		}
	}
	return least
}

// peeling is a tree that loses leaves, its top among them.
type peeling struct {
	nodes  []node
	degree []int32
	others []int32 // the exclusive or of a node's neighbours, which for a leaf is the one
}

func newPeeling(t tree) peeling {
	p := peeling{t.nodes, make([]int32, len(t.nodes)), make([]int32, len(t.nodes))}
	for i, x := range t.nodes[1:] {
		p.link(int32(i+1), x.up, 1)
	}
	return p
}

func (p *peeling) link(i, j, change int32) {
	p.degree[i] += change
	p.degree[j] += change
	p.others[i] ^= j
	p.others[j] ^= i
}

// cost is that of the edge between two nodes, of which the later is the child.
func (p *peeling) cost(i, j int32) float64 { return p.nodes[max(i, j)].cost }

// leafRate returns the prize lost for each unit saved by cutting off a leaf and the Steiner
// vertices that lead only to it. It is +Inf if the leaf should stay.
func (s *treeSearch) leafRate(p *peeling, leaf int32) float64 {
	v, last, i := p.nodes[leaf].v, leaf, p.others[leaf]
	if s.steiner(v) {
		return -1
	}
	saved := p.cost(last, i) - s.penalties[v]
	for p.degree[i] == 2 && s.steiner(p.nodes[i].v) {
		last, i = i, p.others[i]^last
		saved += p.cost(last, i)
	}
	if s.required[v] || saved < 0 || saved == 0 && s.goal == problem.Quota {
		return math.Inf(1)
	}
	// A free leaf may stand in the way of a dear one, so it goes last rather than never.
	return min(math.MaxFloat64, s.prizes[v]*s.noisy(v)/saved)
}

// peel cuts off the poorest leaves: until t meets its budget, or while it keeps its quota.
func (s *treeSearch) peel(t tree) tree {
	if s.goal == problem.Penalty || s.withinLimit(&t.totals) == (s.goal == problem.Budget) {
		return t
	}
	p, left := newPeeling(t), t.totals
	var leaves agenda.Agenda[float64]
	consider := func(i int32) {
		if p.degree[i] == 1 {
			leaves.Set(i, s.leafRate(&p, i))
			s.work += 2 * heapTicks
		}
	}
	for i := range t.nodes {
		consider(int32(i))
	}
	s.chosen.assign(t)
	for leaves.Len() > 0 && (s.goal == problem.Quota || left.length > s.limit) {
		i, rate := leaves.First()
		leaves.Cancel(i)
		v, j := t.nodes[i].v, p.others[i]
		if p.degree[i] == 0 || math.IsInf(rate, 1) || s.goal == problem.Quota && left.prize-s.prizes[v] < s.limit {
			continue
		}
		left.length -= p.cost(i, j)
		left.prize -= s.prizes[v]
		s.chosen.remove(v)
		p.link(i, j, -1)
		consider(j)
	}
	return s.tidy(s.span(s.firstChosen(t)))
}

// firstChosen returns the first vertex of t that is still chosen, or else its top.
func (s *treeSearch) firstChosen(t tree) int32 {
	return t.nodes[max(0, slices.IndexFunc(t.nodes, func(x node) bool { return s.chosen.has(x.v) }))].v
}
