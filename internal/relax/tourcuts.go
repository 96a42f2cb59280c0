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
			cuts = append(cuts, &Row{
				Upper: math.Inf(1), Nodes: []NodeTerm{{v, 1}}, Edges: []EdgeTerm{{e, -1}},
				Rule: proof.Rule{Kind: "edge", Arguments: []int32{v, e.U + e.V - v}},
			})
		}
	}
	return cuts
}

// subtourRow returns x(δ(S)) ≥ 2(y_u + y_v − 1), for u and v on different sides of S.
func (t *tour) subtourRow(set []int32, u, v int) *Row {
	row := &Row{Upper: math.Inf(1), Borders: []Border{{set, 1}}, Nodes: []NodeTerm{{int32(u), -2}}}
	row.Rule = proof.Rule{Kind: "subtour", Arguments: []int32{int32(u)}, Set: set}
	if v != t.root {
		row.Rule.Kind, row.Rule.Arguments = "subtour2", append(row.Rule.Arguments, int32(v))
		row.Lower, row.Nodes = -2, append(row.Nodes, NodeTerm{int32(v), -2})
	}
	return row
}

// blossomRow returns x(δ(H)) − 2x(F) ≥ 1 − |F|.
func blossomRow(handle []int32, teeth []separation.Tooth) *Row {
	row := &Row{Lower: float64(1 - len(teeth)), Upper: math.Inf(1), Borders: []Border{{handle, 1}}}
	row.Rule = proof.Rule{Kind: "blossom", Arguments: []int32{int32(len(teeth))}, Set: handle}
	for _, tooth := range teeth {
		row.Rule.Arguments = append(row.Rule.Arguments, int32(tooth.Inside), int32(tooth.Outside))
		row.Edges = append(row.Edges, EdgeTerm{edgeOf(tooth.Inside, tooth.Outside), -2})
	}
	return row
}

// holds reports whether a cut of the natural relaxation at another root is valid at this one.
func (t *tour) holds(cut *Row) bool {
	if len(cut.Borders) == 0 {
		return !t.loose(cut.Edges[0].Edge)
	}
	_, holdsRoot := slices.BinarySearch(cut.Borders[0].Set, int32(t.root))
	_, holdsVertex := slices.BinarySearch(cut.Borders[0].Set, cut.Nodes[0].Node)
	return holdsRoot != holdsVertex
}

// setFiller extends sets of visited vertices to all vertices. An unvisited vertex can go on
// either side of a cut at no cost today. It goes with a nearby visited one, since the LP
// would otherwise evade the cut tomorrow by a detour through it.
type setFiller struct {
	host   []int32 // the visited vertex whose side each vertex takes, or -1
	inside []bool
}

func (t *tour) newSetFiller(point *Point) *setFiller {
	point.index()
	f := &setFiller{host: make([]int32, len(point.Y)), inside: make([]bool, len(point.Y))}
	var waiting []int32
	for v := range int32(len(f.host)) {
		if f.host[v] = v; point.Y[v] == 0 && len(point.incident.at(v)) == 0 {
			f.host[v], waiting = -1, append(waiting, v)
		}
	}
	for hosts := make([]int32, len(waiting)); len(waiting) > 0; {
		for i, v := range waiting {
			hosts[i] = -1
			if near := slices.IndexFunc(t.neighbours[v], func(w int32) bool { return f.host[w] >= 0 }); near >= 0 {
				hosts[i] = f.host[t.neighbours[v][near]]
			}
		}
		before := len(waiting)
		for i, v := range waiting {
			f.host[v] = hosts[i]
		}
		if waiting = slices.DeleteFunc(waiting, func(v int32) bool { return f.host[v] >= 0 }); len(waiting) == before {
			break
		}
	}
	return f
}

// fill returns the smaller side of the extended cut.
func (f *setFiller) fill(set []int) []int32 {
	clear(f.inside)
	for _, v := range set {
		f.inside[v] = true
	}
	size := 0
	for v, host := range f.host {
		if f.inside[v] = f.inside[v] || host >= 0 && f.inside[host]; f.inside[v] {
			size++
		}
	}
	side := 2*size <= len(f.host)
	filled := make([]int32, 0, min(size, len(f.host)-size))
	for v, inside := range f.inside {
		if inside == side {
			filled = append(filled, int32(v))
		}
	}
	return filled
}
