package separation

// The teeth of combs: candidates round every edge, and a choice among them for a handle.

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	// largestTooth is the most nodes that are grown into a tooth.
	largestTooth = 30
	// widestTooth is the cut above which a tooth loses too much to complete a comb.
	widestTooth = 3.5
	// sizeCost is the gain that a tooth is worth less for each node, since it may block others.
	sizeCost = 0.01
)

// tooth is a set of nodes.
type tooth struct {
	nodes []int
	cut   float64
	key   uint64

	// As the current handle splits it: the nodes of largest y on its two sides, and its gain.
	inside, outside int
	gain            float64
}

func (c *combSearch) growTeeth(ctx context.Context) error {
	g := &c.nodes.graph
	c.teeth = make([][]tooth, len(g.links))
	for u := range g.size() {
		if err := ctx.Err(); err != nil {
			return err
		}
		for i, l := range g.at(u) {
			if v := int(l.head); v < u {
				back := slices.IndexFunc(g.at(v), func(l link) bool { return int(l.head) == u })
				teeth := c.teethAround(u, v)
				c.teeth[int(g.start[u])+i], c.teeth[int(g.start[v])+back] = teeth, teeth
			}
		}
	}
	return nil
}

// teethAround returns nested sets round an edge, each with a smaller cut than the last, until one is tight.
func (c *combSearch) teethAround(u, v int) (teeth []tooth) {
	g, tight := c.grower, 2*max(c.y[u], c.y[v])+leastProgress
	g.begin(func(l link) float64 { return l.weight }, u, v)
	for least := widestTooth; ; {
		if g.cut < least-leastProgress {
			least = g.cut
			teeth = append(teeth, tooth{nodes: slices.Clone(g.set), cut: g.cut, key: g.key})
		}
		if least < tight || len(g.set) >= min(largestTooth, c.nodes.size()/2) || !g.grow() {
			return teeth
		}
	}
}

// pack makes handle the current one and chooses its teeth, greedily. It returns the violation of
// the comb, or −Inf if there is none that comes near.
func (c *combSearch) pack(handle []int) float64 {
	c.handle.only(handle)
	c.packed = c.packed[:0]
	cut, hope := c.offerTeeth(handle)
	if 1-cut+hope < -nearMiss {
		return math.Inf(-1)
	}
	worth := func(t tooth) float64 { return t.gain - sizeCost*float64(len(t.nodes)) }
	slices.SortFunc(c.offered, func(a, b tooth) int { return cmp.Compare(worth(b), worth(a)) })
	c.taken.only(nil)
	for _, t := range c.offered {
		if count := len(c.packed); count >= 3 && count%2 == 1 && t.gain <= 0 {
			break
		}
		if !slices.ContainsFunc(t.nodes, c.taken.has) {
			c.taken.add(t.nodes...)
			c.packed = append(c.packed, t)
		}
	}

	count := len(c.packed) - 1 + len(c.packed)%2 // odd
	if count > 3 && c.packed[count-1].gain+c.packed[count-2].gain <= 0 {
		count -= 2
	}
	if count < 3 {
		return math.Inf(-1)
	}
	violation := 1 - cut
	c.packed = c.packed[:count]
	for _, t := range c.packed {
		violation += t.gain
	}
	return violation
}

// offerTeeth lists the candidates on the links that leave the current handle. It returns the
// handle's cut, and about the most that they can gain together.
func (c *combSearch) offerTeeth(handle []int) (cut, hope float64) {
	g := &c.nodes.graph
	c.offered = c.offered[:0]
	for _, u := range handle {
		for i, l := range g.at(u) {
			if c.handle.has(int(l.head)) {
				continue
			}
			best := 0.0
			for _, t := range c.teeth[int(g.start[u])+i] {
				if !slices.ContainsFunc(c.offered, func(o tooth) bool { return o.key == t.key }) {
					t = c.split(t)
					best, c.offered = max(best, t.gain), append(c.offered, t)
				}
			}
			cut, hope = cut+l.weight, hope+best
		}
	}
	return cut, hope
}

func (c *combSearch) split(t tooth) tooth {
	in, out := -1.0, -1.0
	for _, v := range t.nodes {
		switch holds := c.handle.has(v); {
		case holds && c.y[v] > in:
			in, t.inside = c.y[v], v
		case !holds && c.y[v] > out:
			out, t.outside = c.y[v], v
		}
	}
	t.gain = 2*(in+out) - 1 - t.cut
	return t
}

func (c *combSearch) packingKey() (key uint64) {
	for _, t := range c.packed {
		key += scramble(t.key)
	}
	return key
}

// exportTooth prefers a single edge that gains as much, since that makes a sparser row.
func (c *combSearch) exportTooth(t tooth) Tooth {
	s := c.support
	for _, u := range c.nodes.of(t.inside) {
		for _, l := range s.at(u) {
			v := int(l.head)
			if int(c.nodes.node[v]) != t.outside || l.virtual {
				continue
			}
			if gain := 2*(s.y[u]+s.y[v]+l.weight) - 1 - s.degree(u) - s.degree(v); math.Abs(gain-t.gain) < leastTolerance {
				return Tooth{s.export([]int{min(u, v), max(u, v)}), s.vertex[u], s.vertex[v]}
			}
		}
	}
	return Tooth{c.export(t.nodes), s.vertex[c.top[t.inside]], s.vertex[c.top[t.outside]]}
}
