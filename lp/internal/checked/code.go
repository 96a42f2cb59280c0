// Package checked makes an [lp.Engine] of a foreign simplex code. It scales the program, checks
// each answer on a copy, climbs a ladder of methods until one passes, and finds the rays that
// the code does not give.
package checked

import (
	"context"

	"github.com/prizecut/prizecut/lp"
)

// Code is a foreign simplex code.
type Code struct {
	Name     string
	NewModel func() Model
	// Ladder lists the methods that a solve tries, until the answer of one passes its check.
	Ladder []Method
}

// Method is a way to run a code.
type Method struct {
	Scaled, Primal bool
	// FromScratch starts from a new model and the slack basis.
	FromScratch bool
	// Tolerance is the code's own, and Accepted the relative error at which its optimum passes.
	Tolerance, Accepted float64
}

// Run is one call of a code's simplex method.
type Run struct {
	Method
	Iterations int
	Cutoff     float64
	// NewBasis is whether the basis differs from the one that the last run left.
	NewBasis bool
}

// Model is a program in the hands of a code. It is changed as an [lp.Engine] is, and is solved
// only with a matrix that is not zero and with one basic state for each row.
type Model interface {
	AddRows(rows []lp.Constraint)
	// AddCols may leave the costs to SetCosts.
	AddCols(cols []lp.Variable)
	DeleteRows(rows []lp.Row)
	DeleteCols(cols []lp.Col)
	SetBounds(col lp.Col, lower, upper float64)
	// SetCosts sets every cost, times scale.
	SetCosts(costs []float64, scale float64)
	// Solve updates basis and the slices of into, adds to its iterations, and returns what the
	// code claims, if it claims anything. A ray, if it has one, takes the place of the duals.
	Solve(ctx context.Context, r Run, basis lp.Basis, into *lp.Result) (status lp.Status, ok bool)
	Free()
}
