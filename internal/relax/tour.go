package relax

// The tour formulations have a node for each vertex, and x(δ(v)) = 2y_v.
//
// The natural relaxation has a root r, where only x(δ(r)) ≤ 2 holds and an edge may weigh 2.
// The search leaves the tours with one or two stops to enumeration. Every other tour is a
// simple cycle, so x_e ≤ y_v on all edges, and a root is just a vertex with y = 1.

import (
	"context"
	"math"
	"slices"

	"github.com/prizecut/prizecut/internal/nearest"
	"github.com/prizecut/prizecut/internal/proof"
	"github.com/prizecut/prizecut/problem"
)

// firstNeighbours is the number of nearest neighbours whose edges start in the LP.
const firstNeighbours = 5

type tour struct {
	in         *problem.Instance
	index      *nearest.Index
	neighbours [][]int32
	start      problem.Solution

	// root is a vertex with y = 1, or -1.
	root    int
	natural bool
}

func newTour(ctx context.Context, in *problem.Instance, index *nearest.Index, start problem.Solution) (*tour, error) {
	neighbours, err := index.Nearest(ctx, 2*firstNeighbours)
	return &tour{in: in, index: index, neighbours: neighbours, start: start, root: in.Anchor()}, err
}

// ForSearch returns the formulation that branch-and-cut uses. Its LP starts with the edges of start.
// It leaves out the tours with one or two stops.
func ForSearch(ctx context.Context, in *problem.Instance, index *nearest.Index, start problem.Solution) (Formulation, error) {
	return newTour(ctx, in, index, start)
}

// rootedAt returns the natural relaxation with the given root.
func (t tour) rootedAt(root int) *tour {
	t.root, t.natural = root, true
	return &t
}

func (t *tour) Nodes() []Node {
	nodes := make([]Node, t.in.Size())
	for v := range nodes {
		nodes[v] = vertexNode(t.in, v)
	}
	if t.root >= 0 {
		nodes[t.root].Lower = 1
	}
	return nodes
}

// loose reports whether the edge may weigh 2.
func (t *tour) loose(e Edge) bool { return t.natural && (int(e.U) == t.root || int(e.V) == t.root) }

func (t *tour) Edge(e Edge) (cost float64, upper int8) {
	if upper = 1; t.loose(e) {
		upper = 2
	}
	return t.in.Cost(int(e.U), int(e.V)), upper
}

func (t *tour) CostWeight() float64 { return costWeight(t.in) }

func (t *tour) Rows() []*Row {
	var rows []*Row
	for v := range int32(t.in.Size()) {
		alone := []int32{v}
		rows = append(rows, &Row{Borders: []Border{{alone, 1}}, Nodes: []NodeTerm{{v, -2}}, Rule: proof.Rule{Kind: "degree", Arguments: alone}})
	}
	if t.natural {
		rows[t.root].Lower = math.Inf(-1)
	}
	var costs []float64
	for v, neighbours := range t.neighbours {
		for _, w := range neighbours {
			costs = append(costs, t.in.Cost(v, int(w)))
		}
	}
	return append(rows, limitRows(t.in, typicalSize(costs), !t.natural)...)
}

func (t *tour) FirstEdges() []Edge {
	var edges []Edge
	if point := t.encode(t.start); point != nil {
		edges = point.Edges
	}
	for v, neighbours := range t.neighbours {
		for _, w := range neighbours[:min(len(neighbours), firstNeighbours)] {
			edges = append(edges, edgeOf(v, int(w)))
		}
	}
	return edges
}

func (t *tour) Within(ctx context.Context, potential []float64, scale float64, visit func(u, v int, cost float64)) error {
	return t.index.Within(ctx, potential, scale, visit)
}

func (t *tour) layer(point *Point) problem.Layer {
	layer := problem.Layer{Start: t.root, End: t.root, Y: point.Y, X: make([]problem.WeightedEdge, len(point.Edges))}
	for i, e := range point.Edges {
		layer.X[i] = problem.WeightedEdge{U: int(e.U), V: int(e.V), Weight: point.Weights[i]}
	}
	return layer
}

func (t *tour) Fractional(point *Point) problem.Fractional {
	return problem.Fractional{Layers: []problem.Layer{t.layer(point)}, Y: point.Y}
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
