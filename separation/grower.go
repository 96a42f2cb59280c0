package separation

import (
	"math"
	"slices"
)

// grower extends a set by the node that is most strongly joined to it, for its degree.
type grower struct {
	graph    *graph
	strength func(link) float64

	set    []int
	cut    float64 // x(δ(set))
	key    uint64  // identifies the set
	inside stamps

	// frontier lists the nodes outside the set that it pulls on, with the strength of its links to them.
	frontier []int
	pull     []float64
}

func newGrower(g *graph) *grower {
	return &grower{graph: g, inside: newStamps(g.size()), pull: make([]float64, g.size())}
}

func (g *grower) begin(strength func(link) float64, seeds ...int) {
	for _, v := range g.frontier {
		g.pull[v] = 0
	}
	g.strength, g.set, g.cut, g.key, g.frontier = strength, g.set[:0], 0, 0, g.frontier[:0]
	g.inside.only(nil)
	for _, v := range seeds {
		g.add(v)
	}
}

// grow adds a node, and reports whether there was one.
func (g *grower) grow() bool {
	best, most := none, math.Inf(-1)
	for _, v := range g.frontier {
		if score := 2*g.pull[v] - g.graph.degree(v); score > most+leastTolerance {
			best, most = v, score
		}
	}
	if best != none {
		g.add(best)
	}
	return best != none
}

func (g *grower) add(v int) {
	if i := slices.Index(g.frontier, v); i >= 0 {
		g.frontier, g.pull[v] = slices.Delete(g.frontier, i, i+1), 0
	}
	g.set, g.key = append(g.set, v), g.key+scramble(uint64(v))
	g.inside.add(v)
	for _, l := range g.graph.at(v) {
		w := int(l.head)
		if g.inside.has(w) {
			g.cut -= l.weight
			continue
		}
		g.cut += l.weight
		if strength := g.strength(l); strength > leastTolerance {
			if g.pull[w] == 0 {
				g.frontier = append(g.frontier, w)
			}
			g.pull[w] += strength
		}
	}
}

// scramble hashes a member, so that a sum identifies a set. A collision can only lose a cut.
func scramble(member uint64) uint64 {
	z := (member + 1) * 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	return (z ^ z>>27) * 0x94d049bb133111eb
}
