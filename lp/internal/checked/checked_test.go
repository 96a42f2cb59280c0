package checked

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/prizecut/prizecut/lp"
	"github.com/prizecut/prizecut/lp/embedded"
)

// fake is a model on the embedded engine, whose answers lie can change.
type fake struct {
	lp.Engine
	lie func(Run, *lp.Result) (ok bool)
}

func (fake) SetCosts([]float64, float64) {} // the tests' costs need no scale

func (f fake) Free() { f.Close() }

func (f fake) Solve(ctx context.Context, r Run, _ lp.Basis, into *lp.Result) (lp.Status, bool) {
	result, err := f.Engine.Solve(ctx, lp.Limits{})
	ok := f.lie(r, &result)
	copy(into.Primal, result.Primal)
	copy(into.Duals, result.Duals)
	return result.Status, ok && err == nil
}

// solve solves min x + 2y with x + y ≥ 3, x − y ≤ most, and 0 ≤ x, y ≤ 2, on a code that gives no rays.
func solve(t *testing.T, most float64, lie func(Run, *lp.Result) bool) (lp.Result, error) {
	e := New(Code{
		NewModel: func() Model { return fake{embedded.New(), lie} },
		Ladder:   []Method{{Accepted: 1e-9}, {FromScratch: true, Accepted: 1e-9}},
	})
	t.Cleanup(e.Close)
	e.AddCols([]lp.Variable{{Cost: 1, Upper: 2}, {Cost: 2, Upper: 2}})
	e.AddRows([]lp.Constraint{
		{Lower: 3, Upper: math.Inf(1), Cols: []lp.Col{0, 1}, Values: []float64{1, 1}},
		{Lower: math.Inf(-1), Upper: most, Cols: []lp.Col{0, 1}, Values: []float64{1, -1}},
	})
	return e.Solve(t.Context(), lp.Limits{})
}

func TestElasticProgramGivesARayOnlyIfThereIsOne(t *testing.T) {
	for most, want := range map[float64]lp.Status{0: lp.Optimal, -1: lp.Optimal, -1.00001: lp.Infeasible, -9: lp.Infeasible} {
		result, err := solve(t, most, func(r Run, result *lp.Result) bool {
			if !r.FromScratch && len(result.Primal) == 2 {
				result.Status = lp.Infeasible
			}
			return true
		})
		if err != nil || result.Status != want {
			t.Errorf("x − y ≤ %v: %v, error %v, want %v", most, result.Status, err, want)
		}
	}
}

func TestWrongAnswersAreMendedOrRefused(t *testing.T) {
	for name, spoil := range map[string]func(*lp.Result) bool{
		"not optimal":  func(r *lp.Result) bool { r.Primal = []float64{2, 2}; return true },
		"not feasible": func(r *lp.Result) bool { r.Primal = []float64{2, 1.25}; return true },
		"no duals":     func(r *lp.Result) bool { clear(r.Duals); return true },
		"no answer":    func(*lp.Result) bool { return false },
	} {
		result, err := solve(t, 0, func(r Run, result *lp.Result) bool { return r.FromScratch || spoil(result) })
		if err != nil || math.Abs(result.Objective-4.5) > 1e-9 {
			t.Errorf("%s, once: %+v, %v", name, result, err)
		}
		if _, err := solve(t, 0, func(_ Run, result *lp.Result) bool { return spoil(result) }); !errors.Is(err, lp.ErrNumerical) {
			t.Errorf("%s, always: %v", name, err)
		}
	}
}
