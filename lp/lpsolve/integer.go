//go:build lpsolve && cgo

package lpsolve

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/prizecut/prizecut/lp"
	"github.com/prizecut/prizecut/lp/internal/mirror"
)

// integerTolerance is the relative error by which a rounded solution may miss a row.
const integerTolerance = 1e-6

// SolveInteger minimises over integer values of every column, by lp_solve's own branch-and-bound
// with no gap and no limit on its depth. Variables carry no entries; the rows do.
//
// The status is Optimal, Infeasible or, when ctx ends, Stopped. Primal is the best solution found,
// rounded and checked against the rows, and Objective is its value; with none they are nil and +Inf.
// There are no duals and no ray: optimality and infeasibility rest on lp_solve's arithmetic.
func SolveInteger(ctx context.Context, cols []lp.Variable, rows []lp.Constraint) (lp.Result, error) {
	result := lp.Result{Status: lp.Stopped, Objective: math.Inf(1)}
	if ctx.Err() != nil {
		return result, nil
	}
	var p mirror.Program
	p.AddCols(cols)
	p.AddRows(rows)
	primal, claim := make([]float64, len(cols)), optimal
	if scaled, ok := integerProgram(&p); !ok {
		claim = infeasible
	} else if len(cols) > 0 {
		claim, result.Iterations = branchAndBound(ctx, scaled, primal)
	}
	for j, x := range primal {
		primal[j] = math.Round(x)
	}
	found := (claim == optimal || claim == unfinished) && p.IsFeasible(primal, integerTolerance)
	if found {
		result.Primal, result.Objective = primal, p.Objective(primal)
	}
	switch {
	case ctx.Err() != nil: // lp_solve may take an interrupted node for an infeasible one
	case claim == optimal && found:
		result.Status = lp.Optimal
	case claim == infeasible:
		result.Status = lp.Infeasible
	default:
		return lp.Result{Iterations: result.Iterations}, fmt.Errorf(
			"lp_solve's branch-and-bound failed on %d rows and %d columns: %w", len(rows), len(cols), lp.ErrNumerical)
	}
	return result, nil
}

// integerProgram returns p scaled and with integer bounds, unless the bounds alone leave no solution.
func integerProgram(p *mirror.Program) (scaled *mirror.Program, ok bool) {
	scaled = &mirror.Program{}
	costScale := mirror.CostScale(p.Cost)
	for _, col := range p.Variables() {
		col = lp.Variable{Cost: col.Cost * costScale, Lower: math.Ceil(col.Lower), Upper: math.Floor(col.Upper)}
		if col.Lower > col.Upper {
			return nil, false
		}
		scaled.AddCols([]lp.Variable{col})
	}
	for i := range p.Rows {
		row, _ := p.ScaledRow(i)
		scaled.AddRows([]lp.Constraint{row})
	}
	return scaled, !slices.ContainsFunc(p.Rows, func(row lp.Constraint) bool {
		return len(row.Cols) == 0 && (row.Lower > 0 || row.Upper < 0)
	})
}
