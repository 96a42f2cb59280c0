package problem

import (
	"cmp"
	"slices"
	"sort"
)

// sweep holds points in the order of their X, to find those near one without looking at all.
type sweep struct {
	points []Point
	order  []place
	// scale is the least cost of a unit of any coordinate, and rounding the most that the rule takes off.
	scale, rounding float64
}

type place struct {
	x, y   float64
	vertex int
}

// newSweep takes a rule whose rounding can break the triangle inequality.
func newSweep(g *geometry) *sweep {
	s := &sweep{points: g.points, order: make([]place, len(g.points)), scale: 1, rounding: g.rule.triangleExcess()}
	if g.rule == Haversine {
		s.scale = earthRadius
	}
	for v, p := range g.points {
		s.order[v] = place{p.X, p.Y, v}
	}
	slices.SortStableFunc(s.order, func(a, b place) int { return cmp.Compare(a.x, b.x) })
	return s
}

// width returns the most by which a coordinate can differ between the ends of an edge of this cost.
func (s *sweep) width(cost float64) float64 { return (cost*(1+Tolerance) + s.rounding) / s.scale }

// strip returns the points whose X is within the width of that of u.
func (s *sweep) strip(u int, width float64) []place {
	x := s.points[u].X
	first := sort.Search(len(s.order), func(i int) bool { return x-s.order[i].x <= width })
	end := sort.Search(len(s.order), func(i int) bool { return s.order[i].x-x > width })
	return s.order[first:max(first, end)]
}
