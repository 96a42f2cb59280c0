package certificate

// Let the multiplier d_i be positive only where row i says a_i·z ≥ b_i, and negative only where it
// says a_i·z ≤ b_i. Then every z that satisfies the rows has
//
//	c·z  ≥  c·z − Σ d_i (a_i·z − b_i)  =  Σ d_i b_i + r·z,    with reduced costs r = c − Σ d_i a_i.
//
// The least of r·z is taken one variable at a time. All amounts here are integers: the true ones
// times the step's denominator and the data's 2^shift.
//
// The edge uv is in δ(S) [u ∈ S] + [v ∈ S] − 2[u, v ∈ S] times. So the cuts charge it a potential
// at each end, less twice the multipliers of the sets that hold both ends. The arc from u to v
// is in δ⁻(S) [v ∈ S] − [u, v ∈ S] times, and is charged likewise.

import (
	"context"
	"math/big"
	"slices"
)

type lagrangian struct {
	*data
	unit     big.Int // what stands for 1
	constant big.Int // that of the objective, plus Σ d_i b_i

	vertex     []big.Int             // the reduced costs of y
	weight     big.Int               // of an edge's cost in its reduced cost
	tail, head []big.Int             // the potentials of a node, as an edge's u and as its v
	sets       [][]int32             // the sets that hold a node and a second one
	refund     []big.Int             // what each such set gives back to an edge within it
	single     map[variable]*big.Int // what terms on single edges add to their reduced costs

	holds  []int32 // for each such set, some vertex that it holds
	marked int32   // the vertex whose sets were all just marked in holds, or −1

	amount, product, reduced big.Int // scratch
}

func newLagrangian(d *data) *lagrangian {
	n := countNodes(d.in)
	return &lagrangian{
		data: d, vertex: make([]big.Int, n), single: map[variable]*big.Int{},
		tail: make([]big.Int, n+1), head: make([]big.Int, n), sets: make([][]int32, n+1), // an extra root is only a tail
	}
}

// load takes the multipliers of a step. For a ray, the objective is 0.
func (l *lagrangian) load(ctx context.Context, rows []row, s step) error {
	factor := s.denominator
	if s.ray {
		factor = new(big.Int)
	}
	l.unit.Lsh(s.denominator, l.shift)
	l.constant.Mul(factor, &l.data.constant)
	if l.weight.Set(factor); l.maximises() {
		l.weight.SetInt64(0)
	}
	for v := range l.vertex {
		if l.vertex[v].SetInt64(0); v < len(l.objective) {
			l.vertex[v].Mul(factor, &l.objective[v])
		}
		l.tail[v].SetInt64(0)
		l.head[v].SetInt64(0)
		l.sets[v] = l.sets[v][:0]
	}
	l.refund, l.holds, l.marked = l.refund[:0], l.holds[:0], -1
	clear(l.single)

	for _, m := range s.multipliers {
		switch r, sign := &rows[m.row], m.numerator.Sign(); {
		case sign > 0 && !r.lower:
			return refuse("the multiplier of row %d is positive, and the row has no lower side", m.row)
		case sign < 0 && !r.upper:
			return refuse("the multiplier of row %d is negative, and the row has no upper side", m.row)
		case sign != 0:
			l.charge(r, m.numerator)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// charge subtracts a multiple of a row. Its side, the costs and the prizes are scaled already.
func (l *lagrangian) charge(r *row, numerator *big.Int) {
	l.constant.Add(&l.constant, l.product.Mul(numerator, r.side))
	if r.costs {
		l.weight.Sub(&l.weight, numerator)
	}
	if r.prizes {
		for v := range l.prizes {
			l.vertex[v].Sub(&l.vertex[v], l.product.Mul(numerator, &l.prizes[v]))
		}
	}

	d := l.amount.Lsh(numerator, l.shift)
	for _, t := range slices.Concat(r.terms, r.shared) {
		reduced := &l.vertex[t.variable.v]
		if t.variable.isEdge() {
			if reduced = l.single[t.variable]; reduced == nil {
				reduced = new(big.Int)
				l.single[t.variable] = reduced
			}
		}
		reduced.Sub(reduced, l.product.Mul(d, big.NewInt(t.coefficient)))
	}
	for _, v := range r.cut {
		if l.head[v].Add(&l.head[v], d); !r.inward {
			l.tail[v].Add(&l.tail[v], d)
		}
	}
	if len(r.cut) > 1 {
		for _, v := range r.cut {
			l.sets[v] = append(l.sets[v], int32(len(l.refund)))
		}
		refund := new(big.Int).Set(d)
		if !r.inward {
			refund.Add(d, d)
		}
		l.refund = append(l.refund, *refund)
		l.holds = append(l.holds, int32(r.cut[0]))
	}
}

// edge returns the reduced cost of e. The next call overwrites it.
func (l *lagrangian) edge(e edge) *big.Int {
	r := l.reduced.Mul(&l.weight, l.scale(&l.amount, e.cost))
	r.Sub(r, &l.tail[e.u]).Sub(r, &l.head[e.v])
	if l.marked != e.u {
		l.marked = e.u
		for _, set := range l.sets[e.u] {
			l.holds[set] = e.u
		}
	}
	for _, set := range l.sets[e.v] {
		if l.holds[set] == e.u {
			r.Add(r, &l.refund[set])
		}
	}
	if extra := l.single[e.variable]; extra != nil {
		r.Add(r, extra)
	}
	return r
}

// bound returns the least value of the Lagrangian over the ranges of a node, none of them empty.
func (l *lagrangian) bound(ctx context.Context, n *node) (*big.Int, error) {
	total := new(big.Int).Set(&l.constant)
	addLeast := func(reduced *big.Int, s span) {
		cheapest := s.low
		if reduced.Sign() < 0 {
			cheapest = s.high
		}
		for range cheapest {
			total.Add(total, reduced)
		}
	}
	for v := range l.vertex {
		addLeast(&l.vertex[v], n.span(y(v)))
	}
	err := n.eachEdge(ctx, func(e edge, s span) error {
		addLeast(l.edge(e), s)
		return nil
	})
	return total, err
}

// narrow drops every value that would raise the bound by slack or more, where slack > 0.
func (l *lagrangian) narrow(ctx context.Context, n *node, slack *big.Int) error {
	narrowed := func(reduced *big.Int, s span) span {
		for s.low < s.high && l.product.Mul(reduced, big.NewInt(int64(s.high-s.low))).CmpAbs(slack) >= 0 {
			if reduced.Sign() > 0 {
				s.high--
			} else {
				s.low++
			}
		}
		return s
	}
	// Edges go first, while their ranges are still those that the bound used.
	err := n.narrowEdges(ctx, func(e edge, s span) span { return narrowed(l.edge(e), s) })
	for v := range l.vertex {
		n.restrict(y(v), narrowed(&l.vertex[v], n.span(y(v))))
	}
	return err
}
