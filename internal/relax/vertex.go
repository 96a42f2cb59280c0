package relax

import (
	"context"
	"math"
	"math/big"

	"github.com/prizecut/prizecut/certificate"
	"github.com/prizecut/prizecut/internal/rational"
	"github.com/prizecut/prizecut/lp"
	"github.com/prizecut/prizecut/problem"
)

// vertex is the square system that a basis defines. Its exact solution is a point of the
// relaxation if the basis is truly feasible, whatever values the LP engine computed.
type vertex struct {
	root, nodes int
	// For each column: its edge, or its node twice; and its unknown, or -1 and its bound.
	edges   []Edge
	unknown []int
	bound   []int8

	equations [][]rational.Entry
	sides     []*big.Rat
}

func (e *Engine) vertex(root int) *vertex {
	basis := e.lp.Basis()
	v := &vertex{root: root, nodes: len(e.nodes)}
	unknowns := 0
	for col, c := range e.columns {
		unknown, bound := -1, c.bounds.lower
		switch basis.Cols[col] {
		case lp.Basic:
			unknown = unknowns
			unknowns++
		case lp.AtUpper:
			bound = c.bounds.upper
		case lp.AtLower:
		}
		v.edges, v.unknown, v.bound = append(v.edges, e.edges[c.variable]), append(v.unknown, unknown), append(v.bound, bound)
	}

	for i, row := range e.rows {
		if basis.Rows[i] == lp.Basic {
			continue
		}
		limit := row.Lower
		if math.IsInf(limit, -1) || basis.Rows[i] == lp.AtUpper && !math.IsInf(row.Upper, 1) {
			limit = row.Upper
		}
		var equation []rational.Entry
		side := new(big.Rat).SetFloat64(limit)
		e.gather(row.Row)
		e.scratch.drain(func(col int32, value float64) {
			if v.unknown[col] >= 0 {
				equation = append(equation, rational.Entry{Index: v.unknown[col], Value: value})
			} else if v.bound[col] != 0 {
				side.Sub(side, new(big.Rat).SetFloat64(value*float64(v.bound[col])))
			}
		})
		v.equations, v.sides = append(v.equations, equation), append(v.sides, side)
	}
	if len(v.equations) != unknowns {
		return nil
	}
	return v
}

// point solves the system exactly.
func (v *vertex) point(ctx context.Context) (certificate.Point, error) {
	solution, err := rational.Solve(ctx, v.equations, v.sides)
	if err != nil {
		return certificate.Point{}, err
	}
	layer := certificate.Layer{Root: v.root, Y: make([]*big.Rat, v.nodes)}
	for col, edge := range v.edges {
		value := big.NewRat(int64(v.bound[col]), 1)
		if v.unknown[col] >= 0 {
			value = solution[v.unknown[col]]
		}
		if col < v.nodes {
			layer.Y[col] = value
		} else if value.Sign() != 0 {
			layer.X = append(layer.X, certificate.Weight{U: int(edge.U), V: int(edge.V), Value: value})
		}
	}
	return certificate.Point{Layers: []certificate.Layer{layer}}, nil
}

// value returns the engine's objective at the exact point, rounded up, or +Inf if that point is not feasible.
func (v *vertex) value(ctx context.Context, in *problem.Instance) float64 {
	point, err := v.point(ctx)
	if err != nil {
		return math.Inf(1)
	}
	exact, err := point.Value(ctx, in)
	if err != nil {
		return math.Inf(1)
	}
	if Sense(in) < 0 {
		exact.Neg(exact)
	}
	value, _ := exact.Float64()
	if new(big.Rat).SetFloat64(value).Cmp(exact) < 0 {
		value = math.Nextafter(value, math.Inf(1))
	}
	return value
}
