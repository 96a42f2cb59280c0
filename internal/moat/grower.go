package moat

// Edge splitting (Cole, Hariharan, Lewenstein and Porat). Each edge's slack is shared between its
// two ends, and each end sets an alarm for when its moats will have used up its share.
// The edge cannot be tight before one rings. If it is not tight then, what is left is shared
// again: equally if both ends are active, and otherwise all to the active one.
//
// At first each end has half of its edge's cost, so the alarms of a vertex ring in the order of
// cost. Only the next of them is in a heap. Most edges are inside a cluster before their turn
// comes, and never get an alarm.

import (
	"context"
	"slices"

	"github.com/prizecut/prizecut/problem"
)

// stepsPerCheck is the number of small steps between two looks at the context.
const stepsPerCheck = 1024

// A cluster is a current set, kept at one of its vertices, its leader.
type cluster[T amount] struct {
	clock   T // the width of all moats round the leader, at the time since
	unspent T // the penalties that no moat has used, at the time since
	since   T
	alarms  int32 // a heap of readings of the clock
	set     int32
	size    int32
	keeper  int32 // a vertex that has been active throughout, if the cluster is active
	active  bool
}

// A member leads to its cluster's leader.
type member[T amount] struct {
	offset T // the width of the moats round it, less that round next
	next   int32
}

type grower[T amount] struct {
	*Growth
	arithmetic[T]
	widths    []T // the moat of each set
	survivors int // growth ends when so few sets are active
	edges     []problem.Edge
	waiting   incidence // the ends whose first alarm has not rung
	clusters  []cluster[T]
	members   []member[T]
	alarms    alarms[T]
	now       T
	active    int
}

func newGrower[T amount](a arithmetic[T], edges []problem.Edge, penalties []T, root int) *grower[T] {
	n := len(penalties)
	g := &grower[T]{
		Growth: &Growth{
			Parent: slices.Repeat([]int32{-1}, 2*n)[:n], Dead: make([]bool, n, 2*n), Forest: make([]problem.Edge, 0, n),
			Root: root, rooted: root >= 0,
		},
		arithmetic: a, widths: make([]T, n, 2*n),
		edges: edges, clusters: make([]cluster[T], n), members: make([]member[T], n),
		alarms: newAlarms(a.less, 2*len(edges), 2*n),
	}
	for v := range int32(n) {
		g.members[v].next = v
		g.clusters[v] = cluster[T]{unspent: penalties[v], alarms: noAlarm, set: v, size: 1, keeper: v, active: int(v) != root}
		if int(v) != root {
			g.active++
		}
	}
	return g
}

func (g *grower[T]) run(ctx context.Context) (err error) {
	if g.waiting, err = newIncidence(ctx, len(g.clusters), g.edges); err != nil {
		return err
	}
	for v := range int32(len(g.clusters)) {
		g.setNextAlarm(v)
		g.schedule(v)
	}
	for step := 0; g.active > g.survivors; step++ {
		if step%stepsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		leader, time := g.events.First()
		c := &g.clusters[leader]
		if g.endless(time) {
			return &UnreachableError{Vertex: int(c.keeper)}
		}
		if g.now = g.larger(g.now, time); g.less(time, c.since+c.unspent) {
			g.ring(leader)
			continue
		}
		g.advance(c)
		c.active, c.unspent, g.Dead[c.set] = false, 0, true
		g.active--
		g.events.Cancel(leader)
	}
	if g.active > 0 {
		leader, _ := g.events.First()
		g.advance(&g.clusters[leader])
		g.Root = int(g.clusters[leader].keeper)
	}
	return nil
}

// advance brings a cluster's figures and its moat up to now.
func (g *grower[T]) advance(c *cluster[T]) {
	if elapsed := g.now - c.since; c.active {
		c.clock, c.unspent = c.clock+elapsed, g.larger(0, c.unspent-elapsed)
		g.widths[c.set] += elapsed
	}
	c.since = g.now
}

func (g *grower[T]) clock(c *cluster[T]) T {
	if c.active {
		return c.clock + (g.now - c.since)
	}
	return c.clock
}

func (g *grower[T]) schedule(leader int32) {
	c := &g.clusters[leader]
	if !c.active {
		g.events.Cancel(leader)
		return
	}
	wait := c.unspent
	if c.alarms != noAlarm {
		if next := g.alarms.nodes[c.alarms].key - c.clock; g.less(next, wait) {
			wait = next
		}
	}
	g.events.Set(leader, c.since+wait)
}

// find returns v's leader, and how much wider the moats round v are than those round the leader.
func (g *grower[T]) find(v int32) (leader int32, offset T) {
	for m := &g.members[v]; m.next != v; m = &g.members[v] {
		above := g.members[m.next]
		m.offset, m.next = m.offset+above.offset, above.next
		offset, v = offset+m.offset, m.next
	}
	return v, offset
}

// setNextAlarm sets the alarm of the cheapest edge at v that leaves its cluster and has had none there.
func (g *grower[T]) setNextAlarm(v int32) {
	leader, offset := g.find(v)
	for a, ok := g.waiting.first(v); ok; a, ok = g.waiting.first(v) {
		if other, _ := g.find(a.far); other != leader && g.alarms.current[a.end] == noAlarm {
			g.alarms.set(&g.clusters[leader].alarms, a.end, g.constant(g.edges[a.end/2].Cost/2)-offset)
			return
		}
		g.waiting.dropFirst(v)
	}
}

// ring handles the first alarm of an active cluster.
func (g *grower[T]) ring(leader int32) {
	c := &g.clusters[leader]
	end, current := g.alarms.pop(&c.alarms)
	e := g.edges[end/2]
	near, far := int32(e.U), int32(e.V)
	if end%2 == 1 {
		near, far = far, near
	}
	if a, ok := g.waiting.first(near); ok && a.end == end {
		g.waiting.dropFirst(near)
		g.setNextAlarm(near)
	}
	if other, farOffset := g.find(far); current && other != leader {
		_, nearOffset := g.find(near)
		d := &g.clusters[other]
		slack := g.constant(e.Cost) - (g.clock(c) + nearOffset) - (g.clock(d) + farOffset)
		if g.tight(slack, g.now) {
			g.merge(leader, other, e)
			return
		}
		var share T
		if d.active {
			share = slack * 0.5
		}
		g.alarms.set(&c.alarms, end, g.clock(c)+slack-share)
		g.alarms.set(&d.alarms, end^1, g.clock(d)+share)
		g.schedule(other)
	}
	g.schedule(leader)
}

// merge joins the active cluster of a to that of b by a tight edge.
func (g *grower[T]) merge(a, b int32, e problem.Edge) {
	c, d := &g.clusters[a], &g.clusters[b]
	g.advance(c)
	g.advance(d)
	set, keeper := int32(len(g.Parent)), c.keeper
	if g.endless(d.unspent) && !g.endless(c.unspent) && d.active {
		keeper = d.keeper
	}
	holdsRoot := !d.active && !g.Dead[d.set]
	if d.active || holdsRoot {
		g.active--
	}
	g.Parent[c.set], g.Parent[d.set] = set, set
	g.Parent, g.widths, g.Dead = append(g.Parent, -1), append(g.widths, 0), append(g.Dead, false)
	g.Forest = append(g.Forest, e)

	if c.size < d.size {
		a, b, c, d = b, a, d, c
	}
	g.members[b] = member[T]{offset: d.clock - c.clock, next: a}
	if d.alarms != noAlarm {
		g.alarms.nodes[d.alarms].key -= d.clock - c.clock
	}
	c.alarms = g.alarms.meld(c.alarms, d.alarms)
	c.unspent, c.size = c.unspent+d.unspent, c.size+d.size
	c.set, c.keeper, c.active = set, keeper, !holdsRoot
	g.events.Cancel(b)
	g.schedule(a)
}
