package moat

// Edge splitting (Cole, Hariharan, Lewenstein and Porat). Each edge's slack is shared between its
// two ends, and each end sets an alarm for when its moats will have used up its share.
// The edge cannot be tight before one rings. If it is not tight then, what is left is shared
// again: equally if both ends are active, and otherwise all to the active one.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/prizecut/prizecut/internal/agenda"
	"github.com/prizecut/prizecut/problem"
)

// tight is the slack, relative to the time, that counts as none.
const tight = 0x1p-48

// A cluster is a current set, kept at one of its vertices, its leader.
type cluster struct {
	clock   float64 // the width of all moats round the leader, at the time since
	unspent float64 // the penalties that no moat has used, at the time since
	since   float64
	alarms  int32 // a heap of readings of the clock
	set     int32
	size    int32
	keeper  int32 // a vertex that has been active throughout, if the cluster is active
	active  bool
}

// A member leads to its cluster's leader.
type member struct {
	offset float64 // the width of the moats round it, less that round next
	next   int32
}

type grower struct {
	*Growth
	edges    []problem.Edge
	clusters []cluster
	members  []member
	alarms   alarms
	events   agenda.Agenda[float64] // the next alarm or the death of each active cluster
	now      float64
	active   int
}

func newGrower(edges []problem.Edge, penalties []float64, root int) *grower {
	n := len(penalties)
	g := &grower{
		Growth: &Growth{
			Parent: slices.Repeat([]int32{-1}, n), Moat: make([]float64, n, 2*n), Dead: make([]bool, n, 2*n),
			Root: root, rooted: root >= 0,
		},
		edges: edges, clusters: make([]cluster, n), members: make([]member, n),
	}
	for v := range int32(n) {
		g.members[v].next = v
		g.clusters[v] = cluster{unspent: penalties[v], alarms: noAlarm, set: v, size: 1, keeper: v, active: int(v) != root}
		if int(v) != root {
			g.active++
		}
	}
	return g
}

// splitEdges gives each end half of every edge. A vertex's alarms lie together, in order.
func (g *grower) splitEdges(ctx context.Context) error {
	start := make([]int32, len(g.clusters)+1)
	for _, e := range g.edges {
		start[e.U]++
		start[e.V]++
	}
	for v := range g.clusters {
		start[v+1] += start[v]
	}
	g.alarms = alarms{nodes: make([]alarm, 2*len(g.edges)), current: make([]int32, 2*len(g.edges)), spare: noAlarm}
	for i, e := range g.edges {
		for side, v := range [...]int{e.U, e.V} {
			start[v]--
			g.alarms.nodes[start[v]] = alarm{key: e.Cost / 2, end: int32(2*i + side)}
		}
	}
	for v := range int32(len(g.clusters)) {
		if v%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		slices.SortFunc(g.alarms.nodes[start[v]:start[v+1]], func(a, b alarm) int { return cmp.Compare(a.key, b.key) })
		g.clusters[v].alarms = g.alarms.chain(start[v], start[v+1])
		g.schedule(v)
	}
	return nil
}

func (g *grower) run(ctx context.Context) (*Growth, error) {
	if err := g.splitEdges(ctx); err != nil {
		return nil, err
	}
	survivors := 1
	if g.rooted {
		survivors = 0
	}
	for step := 0; g.active > survivors; step++ {
		if step%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		leader, time := g.events.First()
		c := &g.clusters[leader]
		if math.IsInf(time, 1) {
			return nil, &UnreachableError{Vertex: int(c.keeper)}
		}
		if g.now = max(g.now, time); time < c.since+c.unspent {
			g.ring(leader)
			continue
		}
		g.advance(c)
		c.active, c.unspent, g.Dead[c.set] = false, 0, true
		g.active--
		g.events.Cancel(leader)
	}
	if !g.rooted {
		leader, _ := g.events.First()
		g.advance(&g.clusters[leader])
		g.Root = int(g.clusters[leader].keeper)
	}
	return g.Growth, nil
}

// advance brings a cluster's figures and its moat up to now.
func (g *grower) advance(c *cluster) {
	if elapsed := g.now - c.since; c.active {
		c.clock, c.unspent = c.clock+elapsed, max(0, c.unspent-elapsed)
		g.Moat[c.set] += elapsed
	}
	c.since = g.now
}

func (g *grower) clock(c *cluster) float64 {
	if c.active {
		return c.clock + (g.now - c.since)
	}
	return c.clock
}

func (g *grower) schedule(leader int32) {
	c := &g.clusters[leader]
	if !c.active {
		g.events.Cancel(leader)
		return
	}
	wait := c.unspent
	if c.alarms != noAlarm {
		wait = min(wait, g.alarms.nodes[c.alarms].key-c.clock)
	}
	g.events.Set(leader, c.since+wait)
}

// find returns v's leader, and how much wider the moats round v are than those round the leader.
func (g *grower) find(v int32) (leader int32, offset float64) {
	for m := &g.members[v]; m.next != v; m = &g.members[v] {
		above := g.members[m.next]
		m.offset, m.next = m.offset+above.offset, above.next
		offset, v = offset+m.offset, m.next
	}
	return v, offset
}

// ring handles the first alarm of an active cluster.
func (g *grower) ring(leader int32) {
	c := &g.clusters[leader]
	end, current := g.alarms.pop(&c.alarms)
	if current {
		e := g.edges[end/2]
		near, far := int32(e.U), int32(e.V)
		if end%2 != 0 {
			near, far = far, near
		}
		if other, farOffset := g.find(far); other != leader {
			_, nearOffset := g.find(near)
			d := &g.clusters[other]
			slack := e.Cost - (g.clock(c) + nearOffset) - (g.clock(d) + farOffset)
			if slack <= tight*g.now+math.SmallestNonzeroFloat64 {
				g.merge(leader, other, e)
				return
			}
			share := 0.0
			if d.active {
				share = slack / 2
			}
			g.alarms.set(&c.alarms, end, g.clock(c)+slack-share)
			g.alarms.set(&d.alarms, end^1, g.clock(d)+share)
			g.schedule(other)
		}
	}
	g.schedule(leader)
}

// merge joins the active cluster of a to that of b by a tight edge.
func (g *grower) merge(a, b int32, e problem.Edge) {
	c, d := &g.clusters[a], &g.clusters[b]
	g.advance(c)
	g.advance(d)
	set, keeper := int32(len(g.Parent)), c.keeper
	if math.IsInf(d.unspent, 1) && !math.IsInf(c.unspent, 1) && d.active {
		keeper = d.keeper
	}
	holdsRoot := !d.active && !g.Dead[d.set]
	if d.active || holdsRoot {
		g.active--
	}
	g.Parent[c.set], g.Parent[d.set] = set, set
	g.Parent, g.Moat, g.Dead = append(g.Parent, -1), append(g.Moat, 0), append(g.Dead, false)
	g.Forest = append(g.Forest, e)

	if c.size < d.size {
		a, b, c, d = b, a, d, c
	}
	g.members[b] = member{offset: d.clock - c.clock, next: a}
	if d.alarms != noAlarm {
		g.alarms.nodes[d.alarms].key -= d.clock - c.clock
	}
	c.alarms = g.alarms.meld(c.alarms, d.alarms)
	c.unspent, c.size = c.unspent+d.unspent, c.size+d.size
	c.set, c.keeper, c.active = set, keeper, !holdsRoot
	g.events.Cancel(b)
	g.schedule(a)
}
