package export

// The single-commodity flow model of a tour has integers y_v and x_e, and flows f_uv ≥ 0:
//
//	x(δ(v)) = 2y_v             away from the root, and at most 2 at it,
//	f(into v) − f(out of v) = y_v   away from the root,
//	f_uv + f_vu ≤ ⌊n/2⌋·x_uv.
//
// Only the root supplies flow, so every cycle passes through it. It can feed its cycle from
// both ends, which is why half of n is capacity enough. An edge at the root may be used twice.
//
// If no vertex is required, r_v = 1 makes v the root, and lifts its equations. The root is the
// first visited vertex, so that a tour has one encoding, and the empty solution has none.

import (
	"context"
	"math"

	"github.com/prizecut/prizecut/internal/relax"
	"github.com/prizecut/prizecut/lp"
	"github.com/prizecut/prizecut/problem"
)

// flowEdge is an edge with u < v. Its columns are x, the flow from u to v, and the flow back.
type flowEdge struct {
	u, v             int
	cost             float64
	x, forward, back lp.Col
}

// tourFlow has y_v in column v and, without a root, r_v in column n + v.
type tourFlow struct {
	in       *problem.Instance
	root     int
	capacity float64
	edges    []flowEdge
	incident [][]int32
}

// TourFlow returns a compact MILP whose optimum is that of a tour instance.
func TourFlow(ctx context.Context, in *problem.Instance) (*Model, error) {
	n := in.Size()
	t := &tourFlow{in: in, root: in.Anchor(), capacity: float64(n / 2), incident: make([][]int32, n)}
	for u := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for v, cost := range in.Neighbours(u) {
			if i := int32(len(t.edges)); u < v {
				t.edges = append(t.edges, flowEdge{u: u, v: v, cost: cost})
				t.incident[u], t.incident[v] = append(t.incident[u], i), append(t.incident[v], i)
			}
		}
	}

	notes := []string{"y_v is 1 if vertex v is visited, x_u_v counts the uses of the edge uv, and f_u_v is the flow from u to v."}
	if t.root < 0 {
		notes = append(notes, "The problem has no root. r_v is 1 at the first visited vertex, which supplies the flow.")
	}
	m := newModel(in, "the flow model", notes...)
	t.addColumns(m)
	m.rows = t.rows
	return m, nil
}

func (t *tourFlow) addColumns(m *Model) {
	offset, budget := 0.0, t.in.Goal() == problem.Budget
	for v := range t.in.Size() {
		y := column{name: name("y", v), upper: 1, integer: true}
		if t.in.Required(v) {
			y.lower = 1
		} else {
			y.cost, offset = -t.in.Penalty(v), offset+t.in.Penalty(v)
		}
		if budget {
			y.cost = -t.in.Prize(v)
		}
		m.add(y)
	}
	for v := 0; t.root < 0 && v < t.in.Size(); v++ {
		m.add(column{name: name("r", v), upper: 1, integer: true})
	}
	for i, e := range t.edges {
		x := column{name: name("x", e.u, e.v), cost: max(relax.Sense(t.in), 0) * e.cost, upper: 1, integer: true}
		if t.root < 0 || t.atRoot(e) {
			x.upper = 2
		}
		t.edges[i].x = m.add(x)
	}
	for i, e := range t.edges {
		t.edges[i].forward = m.add(column{name: name("f", e.u, e.v), upper: t.capacity})
		t.edges[i].back = m.add(column{name: name("f", e.v, e.u), upper: t.capacity})
	}
	m.addConstant(offset)
}

func (t *tourFlow) atRoot(e flowEdge) bool { return e.u == t.root || e.v == t.root }

func (t *tourFlow) r(v int) lp.Col { return lp.Col(t.in.Size() + v) }

// sum is the left side of a row.
type sum lp.Constraint

func (s sum) plus(value float64, col lp.Col) sum {
	if value != 0 {
		s.Cols, s.Values = append(s.Cols, col), append(s.Values, value)
	}
	return s
}

func (s sum) between(lower, upper float64) lp.Constraint {
	s.Lower, s.Upper = lower, upper
	return lp.Constraint(s)
}

func (s sum) atMost(upper float64) lp.Constraint  { return s.between(math.Inf(-1), upper) }
func (s sum) atLeast(lower float64) lp.Constraint { return s.between(lower, math.Inf(1)) }

func (t *tourFlow) rows(yield func(string, lp.Constraint) bool) {
	more := true
	emit := func(rowName string, c lp.Constraint) { more = more && yield(rowName, c) }
	for v := 0; more && v < t.in.Size(); v++ {
		t.vertexRows(v, emit)
	}
	for i := 0; more && i < len(t.edges); i++ {
		t.edgeRows(t.edges[i], emit)
	}
	if t.root < 0 {
		emit("one_root", t.rootsUpTo(t.in.Size()-1).atMost(1))
	}

	var limited sum
	switch t.in.Goal() {
	case problem.Budget:
		for _, e := range t.edges {
			limited = limited.plus(e.cost, e.x)
		}
		emit("budget", limited.atMost(t.in.Limit()))
	case problem.Quota:
		for v := range t.in.Size() {
			limited = limited.plus(t.in.Prize(v), lp.Col(v))
		}
		emit("quota", limited.atLeast(t.in.Limit()))
	case problem.Penalty:
	}
}

func (t *tourFlow) rootsUpTo(v int) (roots sum) {
	for u := range v + 1 {
		roots = roots.plus(1, t.r(u))
	}
	return roots
}

func (t *tourFlow) vertexRows(v int, emit func(string, lp.Constraint)) {
	y := lp.Col(v)
	var degree, balance sum
	for _, i := range t.incident[v] {
		e, inward := t.edges[i], 1.0
		if e.u == v {
			inward = -1
		}
		degree, balance = degree.plus(1, e.x), balance.plus(inward, e.forward).plus(-inward, e.back)
	}
	degree, balance = degree.plus(-2, y), balance.plus(-1, y)

	switch {
	case v == t.root:
		emit(name("degree", v), degree.atMost(0))
	case t.root >= 0:
		emit(name("degree", v), degree.between(0, 0))
		emit(name("balance", v), balance.between(0, 0))
	default:
		emit(name("degree_max", v), degree.atMost(0))
		emit(name("degree_min", v), degree.plus(2, t.r(v)).atLeast(0))
		emit(name("balance", v), balance.plus(float64(t.in.Size()-v), t.r(v)).atLeast(0))
		emit(name("root_visited", v), sum{}.plus(1, t.r(v)).plus(-1, y).atMost(0))
		emit(name("root_first", v), t.rootsUpTo(v).plus(-1, y).atLeast(0))
	}
}

// edgeRows gives the capacity, and x_e ≤ y_v away from the root, which only tightens the LP.
func (t *tourFlow) edgeRows(e flowEdge, emit func(string, lp.Constraint)) {
	emit(name("capacity", e.u, e.v), sum{}.plus(1, e.forward).plus(1, e.back).plus(-t.capacity, e.x).atMost(0))
	for _, ends := range [][2]int{{e.u, e.v}, {e.v, e.u}} {
		if t.atRoot(e) || t.in.Required(ends[0]) {
			continue
		}
		link := sum{}.plus(1, e.x).plus(-1, lp.Col(ends[0]))
		if t.root < 0 {
			link = link.plus(-1, t.r(e.u))
		}
		emit(name("link", ends[0], ends[1]), link.atMost(0))
	}
}
