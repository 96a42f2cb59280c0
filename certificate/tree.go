package certificate

// The two models of a tree. docs/certificates.md proves each row for them.
//
// The natural model at a root is the relaxation of point.go, with x ≤ 1.
// The search model directs a tree away from the anchor, and has a variable for each arc. Without
// an anchor, the root is an extra node, with a free arc to the tree's most valuable vertex.

import (
	"cmp"
	"context"
	"slices"
)

// tree is the natural model.
type tree struct {
	*data
	root int
}

func (t tree) span(z variable) span {
	if v := int(z.v); !z.isEdge() && (v == t.root || t.in.Required(v)) {
		return span{1, 1}
	}
	return span{0, 1}
}

func (t tree) row(d description) (row, error) {
	switch v := d.vertices; d.kind {
	case "limit":
		return t.limitRow(false)
	case "reach":
		return t.atLeast(0, d.set, term{-1, y(v[0])}), separates(d.set, v[0], t.root)
	}
	return row{}, refuse("the natural model of a tree has no %s rows", d.kind)
}

// arborescence is the search model.
type arborescence struct {
	tree
	// starts holds the arcs of an extra root, by the rank of their heads.
	starts []term
	rank   map[int]int
}

func newArborescence(d *data) arborescence {
	in := d.in
	a := arborescence{tree: tree{d, in.Anchor()}, rank: map[int]int{}}
	if a.root >= 0 {
		return a
	}
	a.root = in.Size()
	for v := range in.Size() {
		if d.prizes[v].Sign() > 0 || in.Penalty(v) > 0 {
			a.starts = append(a.starts, term{1, arc(a.root, v)})
		}
	}
	slices.SortStableFunc(a.starts, func(s, t term) int {
		u, v := int(s.variable.v), int(t.variable.v)
		return cmp.Or(d.prizes[v].Cmp(&d.prizes[u]), cmp.Compare(in.Penalty(v), in.Penalty(u)))
	})
	for i, start := range a.starts {
		a.rank[int(start.variable.v)] = i
	}
	return a
}

func (a arborescence) nodes() int { return max(a.in.Size(), a.root+1) }

func (a arborescence) link(u, v int) (z variable, exists bool) {
	if u == a.in.Size() {
		_, exists = a.rank[v]
	} else if v != a.root {
		_, exists = a.data.link(u, v)
	}
	return arc(u, v), exists
}

func (a arborescence) eachEdge(ctx context.Context, visit func(edge) error) error {
	for _, start := range a.starts {
		if err := visit(edge{start.variable, 0}); err != nil {
			return err
		}
	}
	for u := range a.in.Size() {
		if err := ctx.Err(); err != nil {
			return err
		}
		for v, cost := range a.in.Neighbours(u) {
			if v == a.root {
				continue
			}
			if err := visit(edge{arc(u, v), cost}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a arborescence) row(d description) (row, error) {
	r := row{inward: true, side: a.scaled(0), lower: true}
	switch v := d.vertices; d.kind {
	case "limit":
		return a.limitRow(true)
	case "degree":
		r.cut, r.terms, r.upper = v, []term{{-1, y(v[0])}}, true
		return r, a.enclosed(v, v[0])
	case "reach":
		r.cut, r.terms = d.set, []term{{-1, y(v[0])}}
		return r, a.enclosed(d.set, v[0])
	case "edge":
		r.terms = []term{{1, y(v[0])}, {-1, arc(v[0], v[1])}, {-1, arc(v[1], v[0])}}
		return r, distinct(v[0], v[1])
	case "single":
		return row{shared: a.starts, side: a.scaled(1), upper: true}, a.unanchored()
	case "first":
		rank, ranked := a.rank[v[0]]
		if !ranked {
			return row{}, cmp.Or(a.unanchored(), refuse("vertex %d has no value, and so no rank", v[0]))
		}
		r.shared, r.terms = a.starts[:rank+1], []term{{-1, y(v[0])}}
		return r, nil
	}
	return row{}, refuse("the search model of a tree has no %s rows", d.kind)
}

// enclosed checks that a set holds v and not the root.
func (a arborescence) enclosed(set []int, v int) error {
	if slices.Contains(set, a.root) {
		return refuse("no arc need enter a set that holds the anchor %d", a.root)
	}
	return separates(set, v, a.root)
}

func (a arborescence) unanchored() error {
	if a.root < a.in.Size() {
		return refuse("vertex %d is the anchor, so there is no extra root", a.root)
	}
	return nil
}
