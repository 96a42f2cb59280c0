package relax

import (
	"context"
	"math"
	"slices"

	"github.com/prizecut/prizecut/internal/proof"
	"github.com/prizecut/prizecut/separation"
)

const (
	// naturalViolation is small, since the natural relaxation is solved to the end.
	naturalViolation = 2e-8
	// searchViolation is large, since a barely violated cut slows the search more than it helps.
	searchViolation = 1e-3
)

// route is a tour, or one stroll of several. Vertex v is its node offset + v.
// A stroll is separated as the tour that an edge of weight 1 from its end to its start would close.
type route struct {
	*graph
	start, end int // both -1 for a tour without a root
	offset     int32
	// doubled means that an edge at the start may weigh 2.
	doubled, natural bool
}

func (r route) node(v int) int32   { return r.offset + int32(v) }
func (r route) edge(u, v int) Edge { return edgeOf(int(r.node(u)), int(r.node(v))) }

// loose reports whether the edge between two vertices may weigh 2.
func (r route) loose(e Edge) bool { return r.doubled && (int(e.U) == r.start || int(e.V) == r.start) }

// separate takes the route's part of a point, in vertex numbers.
func (r route) separate(ctx context.Context, point *Point) ([]*Row, error) {
	tolerance := searchViolation
	if r.natural {
		tolerance = naturalViolation
	}
	cuts := r.edgeCuts(point, tolerance/2)
	layer := layerOf(point, r.start, r.end)
	subtours, err := separation.Subtours(ctx, layer, tolerance)
	if err != nil {
		return nil, err
	}
	sets := r.newSetFiller(point)
	for _, cut := range subtours {
		if len(cut.Set) > 2 || len(cuts) == 0 {
			cuts = append(cuts, r.subtourRow(r.nodes(sets.fill(cut.Set)), cut.Inside, cut.Outside))
		}
	}
	if r.natural || len(cuts) > len(point.Y)/20+5 {
		return cuts, nil
	}

	blossoms, err := separation.Blossoms(ctx, layer, tolerance)
	for _, blossom := range blossoms {
		cuts = append(cuts, r.blossomRow(r.nodes(sets.fill(blossom.Handle)), blossom.Teeth))
	}
	return cuts, err
}

// nodes turns a set of vertices into their nodes, in place.
func (r route) nodes(set []int32) []int32 {
	for i := range set {
		set[i] += r.offset
	}
	return set
}

// parts reports whether a set of nodes holds exactly one of the route's ends.
func (r route) parts(set []int32) bool {
	_, holdsStart := slices.BinarySearch(set, r.node(r.start))
	_, holdsEnd := slices.BinarySearch(set, r.node(r.end))
	return holdsStart != holdsEnd
}

// edgeCuts returns the violated rows x_e ≤ y_v. They are the subtour cuts of two vertices.
func (r route) edgeCuts(point *Point, tolerance float64) (cuts []*Row) {
	for i, e := range point.Edges {
		v := e.U
		if point.Y[e.V] < point.Y[v] {
			v = e.V
		}
		if point.Weights[i] > point.Y[v]+tolerance && !r.loose(e) {
			cuts = append(cuts, edgeRow(r.node(int(v)), r.edge(int(e.U), int(e.V))))
		}
	}
	return cuts
}

// edgeRow says that an edge at v, or its two arcs together, weigh at most y_v.
func edgeRow(v int32, edges ...Edge) *Row {
	row := &Row{Upper: math.Inf(1), Nodes: []NodeTerm{{v, 1}}, Rule: proof.Rule{Kind: "edge", Arguments: []int32{v, edges[0].U + edges[0].V - v}}}
	for _, e := range edges {
		row.Edges = append(row.Edges, EdgeTerm{e, -1})
	}
	return row
}

// subtourRow returns x(δ(S)) ≥ 2(y_u + y_v − 1), for u and v on different sides of S, or
// x(δ(S)) ≥ 1 if S parts the route's ends.
func (r route) subtourRow(set []int32, u, v int) *Row {
	row := &Row{Upper: math.Inf(1), Borders: []Border{{Set: set, Weight: 1}}}
	switch {
	case r.parts(set):
		row.Lower, row.Rule = 1, proof.Rule{Kind: "cross", Set: set}
	case v == r.start:
		row.Nodes, row.Rule = []NodeTerm{{r.node(u), -2}}, proof.Rule{Kind: "subtour", Arguments: []int32{r.node(u)}, Set: set}
	default:
		row.Lower, row.Nodes = -2, []NodeTerm{{r.node(u), -2}, {r.node(v), -2}}
		row.Rule = proof.Rule{Kind: "subtour2", Arguments: []int32{r.node(u), r.node(v)}, Set: set}
	}
	return row
}

// blossomRow returns x(δ(H)) − 2x(F) ≥ 1 − |F|, where the closing edge counts in δ(H).
func (r route) blossomRow(handle []int32, teeth []separation.Tooth) *Row {
	row := &Row{Lower: float64(1 - len(teeth)), Upper: math.Inf(1), Borders: []Border{{Set: handle, Weight: 1}}}
	if r.parts(handle) {
		row.Lower--
	}
	row.Rule = proof.Rule{Kind: "blossom", Arguments: []int32{int32(len(teeth))}, Set: handle}
	for _, tooth := range teeth {
		row.Rule.Arguments = append(row.Rule.Arguments, r.node(tooth.Inside), r.node(tooth.Outside))
		row.Edges = append(row.Edges, EdgeTerm{r.edge(tooth.Inside, tooth.Outside), -2})
	}
	return row
}
