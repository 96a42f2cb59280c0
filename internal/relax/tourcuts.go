package relax

import (
	"context"
	"math"

	"github.com/prizecut/prizecut/internal/proof"
	"github.com/prizecut/prizecut/separation"
)

const (
	// naturalViolation is small, since the natural relaxation is solved to the end.
	naturalViolation = 2e-8
	// searchViolation is large, since a barely violated cut slows the search more than it helps.
	searchViolation = 1e-3
)

func (t *tour) Separate(ctx context.Context, point *Point) ([]*Row, error) {
	tolerance := searchViolation
	if t.natural {
		tolerance = naturalViolation
	}
	cuts := t.edgeCuts(point, tolerance/2)
	layer := t.layer(point)
	subtours, err := separation.Subtours(ctx, layer, tolerance)
	if err != nil {
		return nil, err
	}
	sets := t.newSetFiller(point)
	for _, cut := range subtours {
		if len(cut.Set) > 2 || len(cuts) == 0 {
			cuts = append(cuts, t.subtourRow(sets.fill(cut.Set), cut.Inside, cut.Outside))
		}
	}
	if t.natural || len(cuts) > len(point.Y)/20+5 {
		return cuts, nil
	}

	blossoms, err := separation.Blossoms(ctx, layer, tolerance)
	for _, blossom := range blossoms {
		cuts = append(cuts, blossomRow(sets.fill(blossom.Handle), blossom.Teeth))
	}
	return cuts, err
}

// edgeCuts returns the violated rows x_e ≤ y_v. They are the subtour cuts of two vertices.
func (t *tour) edgeCuts(point *Point, tolerance float64) (cuts []*Row) {
	for i, e := range point.Edges {
		v := e.U
		if point.Y[e.V] < point.Y[v] {
			v = e.V
		}
		if point.Weights[i] > point.Y[v]+tolerance && !t.loose(e) {
			cuts = append(cuts, edgeRow(v, e))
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

// subtourRow returns x(δ(S)) ≥ 2(y_u + y_v − 1), for u and v on different sides of S.
func (t *tour) subtourRow(set []int32, u, v int) *Row {
	row := &Row{Upper: math.Inf(1), Borders: []Border{{Set: set, Weight: 1}}, Nodes: []NodeTerm{{int32(u), -2}}}
	row.Rule = proof.Rule{Kind: "subtour", Arguments: []int32{int32(u)}, Set: set}
	if v != t.root {
		row.Rule.Kind, row.Rule.Arguments = "subtour2", append(row.Rule.Arguments, int32(v))
		row.Lower, row.Nodes = -2, append(row.Nodes, NodeTerm{int32(v), -2})
	}
	return row
}

// blossomRow returns x(δ(H)) − 2x(F) ≥ 1 − |F|.
func blossomRow(handle []int32, teeth []separation.Tooth) *Row {
	row := &Row{Lower: float64(1 - len(teeth)), Upper: math.Inf(1), Borders: []Border{{Set: handle, Weight: 1}}}
	row.Rule = proof.Rule{Kind: "blossom", Arguments: []int32{int32(len(teeth))}, Set: handle}
	for _, tooth := range teeth {
		row.Rule.Arguments = append(row.Rule.Arguments, int32(tooth.Inside), int32(tooth.Outside))
		row.Edges = append(row.Edges, EdgeTerm{edgeOf(tooth.Inside, tooth.Outside), -2})
	}
	return row
}

func (t *tour) holds(cut *Row) bool {
	if len(cut.Borders) == 0 {
		return !t.loose(cut.Edges[0].Edge)
	}
	return t.separatesRoot(cut)
}
