package relax

// The tour formulations have a node for each vertex, and x(δ(v)) = 2y_v.
//
// The natural relaxation has a root r, where only x(δ(r)) ≤ 2 holds and an edge may weigh 2.
// The search leaves the tours with one or two stops to enumeration. Every other tour is a
// simple cycle, so x_e ≤ y_v on all edges, and a root is just a vertex with y = 1.

import (
	"math"
	"slices"

	"github.com/prizecut/prizecut/internal/proof"
	"github.com/prizecut/prizecut/problem"
)

type tour struct {
	graph
	natural bool
}

// loose reports whether the edge may weigh 2.
func (t *tour) loose(e Edge) bool { return t.natural && (int(e.U) == t.root || int(e.V) == t.root) }

func (t *tour) Edge(e Edge) (cost float64, upper int8) {
	if upper = 1; t.loose(e) {
		upper = 2
	}
	return t.in.Cost(int(e.U), int(e.V)), upper
}

func (t *tour) Rows() []*Row {
	var rows []*Row
	for v := range int32(t.in.Size()) {
		rows = append(rows, degreeRow(v, 2, false))
	}
	if t.natural {
		rows[t.root].Lower = math.Inf(-1)
	}
	return append(rows, limitRows(t.in, t.typicalCost(), !t.natural)...)
}

// degreeRow returns x(δ(v)) = degree·y_v, or the same for the arcs that enter v.
func degreeRow(v int32, degree float64, inward bool) *Row {
	alone := []int32{v}
	return &Row{Borders: []Border{{alone, 1, inward}}, Nodes: []NodeTerm{{v, -degree}}, Rule: proof.Rule{Kind: "degree", Arguments: alone}}
}

// Decode follows the cycle through the first visited vertex.
func (t *tour) Decode(point *Point) problem.Solution {
	point.index()
	var stops []int
	seen := make([]bool, len(point.Y))
	for v := slices.IndexFunc(point.Y, func(y float64) bool { return y > 0.5 }); v >= 0; {
		stops, seen[v] = append(stops, v), true
		arcs := point.incident.at(int32(v))
		v = -1
		for _, arc := range arcs {
			if point.Weights[arc.edge] > 0.5 && !seen[arc.other] {
				v = int(arc.other)
			}
		}
	}
	return t.in.Cycle(stops)
}

func (t *tour) Encode(s problem.Solution) (*Point, bool) {
	point := t.encode(s)
	if point == nil || t.root >= 0 && point.Y[t.root] == 0 || !t.natural && len(point.Edges) < 3 {
		return nil, false
	}
	return point, true
}

func (t *tour) encode(s problem.Solution) *Point {
	if len(s.Routes) == 0 {
		return nil
	}
	route, point := s.Routes[0], &Point{Y: make([]float64, t.in.Size())}
	for i, v := range route[1:] {
		point.Y[v] = 1
		if v != route[i] {
			point.Edges, point.Weights = append(point.Edges, edgeOf(route[i], v)), append(point.Weights, 1)
		}
	}
	if len(point.Edges) == 2 {
		point.Edges, point.Weights = point.Edges[:1], []float64{2}
	}
	return point
}
