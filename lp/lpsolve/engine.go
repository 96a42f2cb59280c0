//go:build lpsolve

package lpsolve

import (
	"context"

	"github.com/prizecut/prizecut/lp"
	"github.com/prizecut/prizecut/lp/internal/checked"
	"github.com/prizecut/prizecut/lp/internal/mirror"
)

// New returns an empty engine.
func New() lp.Engine { return checked.New(code) }

var code = checked.Code{Name: "lp_solve", NewModel: func() checked.Model { return &model{} }, Ladder: []checked.Method{
	{Tolerance: 1e-9, Accepted: 2e-9},
	{Scaled: true, Tolerance: 1e-9, Accepted: 1e-8},
	{FromScratch: true, Tolerance: 1e-10, Accepted: 1e-7},
	{FromScratch: true, Scaled: true, Tolerance: 1e-10, Accepted: 1e-7},
	{FromScratch: true, Scaled: true, Primal: true, Tolerance: 1e-9, Accepted: 1e-6},
	{FromScratch: true, Tolerance: 1e-7, Accepted: 1e-6},
}}

// model stays in Go, and is loaded into lp_solve with its basis for each solve. So no C memory
// outlives a call, and no scale factor or half-updated basis is carried into the next.
type model struct{ mirror.Program }

func (m *model) SetCosts(costs []float64, scale float64) {
	for j, cost := range costs {
		m.Cost[j] = cost * scale
	}
}

func (m *model) Solve(ctx context.Context, r checked.Run, basis lp.Basis, into *lp.Result) (status lp.Status, ok bool) {
	clear(into.Duals)
	claim, iterations := simplex(ctx, &m.Program, r, basis, into)
	into.Iterations += min(iterations, r.Iterations) // lp_solve counts the bound flips of one step too
	switch claim {
	case optimal:
		return lp.Optimal, true
	case infeasible:
		return lp.Infeasible, true
	default:
		return lp.Stopped, claim != failed
	}
}

func (*model) Free() {}
