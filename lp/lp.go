// Package lp is the interface between the cutting-plane engine and a simplex code.
//
// The program is
//
//	minimise c·x  subject to  L ≤ Ax ≤ U,  l ≤ x ≤ u,
//
// where a row's bounds may be infinite and a column's may not. It is therefore never
// unbounded, and any multipliers d on the rows prove the bound
//
//	Σ_i min(d_i·L_i, d_i·U_i) + Σ_j min(r_j·l_j, r_j·u_j),  with r = c − Aᵀd.
//
// Callers recompute that bound themselves, so no result rests on an engine's arithmetic.
// Each engine is in a subfolder, and all pass one conformance suite.
package lp

import (
	"context"
	"errors"
)

// Row is the position of a row. Deleting rows moves the later ones up, in order.
type Row int32

// Col is the position of a column. Deleting columns moves the later ones up, in order.
type Col int32

// Constraint is a row to add: Lower ≤ Σ Values[k]·x[Cols[k]] ≤ Upper.
// Cols are distinct, in any order, and may be empty.
type Constraint struct {
	Lower, Upper float64
	Cols         []Col
	Values       []float64
}

// Variable is a column to add, with finite bounds. Rows are distinct, in any order, and may be empty.
type Variable struct {
	Cost, Lower, Upper float64
	Rows               []Row
	Values             []float64
}

// State is the place of a column, or of a row's activity, in a basis.
type State uint8

// The states.
const (
	AtLower State = iota
	AtUpper
	Basic
)

// Basis holds the state of every row and column.
type Basis struct{ Rows, Cols []State }

// Limits ends a solve early. The zero value sets no limit.
type Limits struct {
	// Iterations bounds the simplex iterations of one solve, if positive.
	Iterations int
	// Cutoff, if not nil, lets the engine stop once its duals show the optimum to be above it.
	Cutoff *float64
}

// Status is how a solve ended.
type Status uint8

const (
	// Stopped means that the context or the iteration limit ended the solve.
	Stopped Status = iota
	// Optimal means that the primal and dual values are optimal, to about 1e-9 on well-scaled data.
	Optimal
	// Infeasible means that no point exists, and Ray shows it.
	Infeasible
	// CutOff means that Duals show the optimum, if there is one, to be above the cutoff.
	CutOff
)

func (s Status) String() string {
	return [...]string{"stopped", "optimal", "infeasible", "cut off"}[s]
}

// Result is the outcome of a solve. Its slices belong to the engine, and hold until the next call on it.
type Result struct {
	Status Status
	// Objective is the optimum. After an early stop it is an estimate, from below if the engine can.
	Objective float64
	// Primal has a value for each column. It is feasible only if Status is Optimal.
	Primal []float64
	// Duals has a multiplier for each row, unless Status is Infeasible: positive where the
	// lower bound binds, and negative where the upper bound does.
	Duals []float64
	// Ray is set if Status is Infeasible. It holds multipliers, signed like Duals, whose
	// bound is positive when c is replaced by 0 (a Farkas ray).
	Ray []float64
	// Iterations counts the simplex iterations of this solve.
	Iterations int
}

// ErrNumerical is wrapped by the error of a solve that met trouble it could not mend.
// The engine remains usable.
var ErrNumerical = errors.New("numerical trouble in the LP engine")

// Engine is a linear program that is changed and solved again from its last basis.
// It starts empty, keeps none of the slices passed to it, prints nothing, and is not safe
// for concurrent use. Positions out of range and crossed bounds are programming errors.
type Engine interface {
	// AddRows appends rows, as basic.
	AddRows(rows []Constraint)
	// AddCols appends columns, as nonbasic.
	AddCols(cols []Variable)
	// DeleteRows removes rows, given in increasing order. Basic rows keep the warm start whole.
	DeleteRows(rows []Row)
	// DeleteCols removes columns, given in increasing order. Nonbasic columns keep the warm start whole.
	DeleteCols(cols []Col)
	// SetBounds changes the bounds of a column.
	SetBounds(col Col, lower, upper float64)

	// Basis returns a copy of the current basis.
	Basis() Basis
	// SetBasis makes the next solve start from basis, which has a state for every row and column.
	// If it is singular, or has too many or too few basic states, the engine repairs it.
	SetBasis(basis Basis)

	// Solve runs the dual simplex method. The end of ctx is not an error: the status is Stopped.
	Solve(ctx context.Context, limits Limits) (Result, error)

	// Close frees the engine.
	Close()
}

// Checkpointer is an engine that can return to a state faster than through [Engine.SetBasis].
type Checkpointer interface {
	// Checkpoint saves the bounds and the basis, in place of the last checkpoint.
	Checkpoint()
	// Rollback returns to the checkpoint, any number of times. Only SetBounds, Solve and AddRows
	// may have changed the engine since.
	Rollback()
}
