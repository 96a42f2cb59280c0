//go:build clp

package clp

import (
	"math"
	"testing"

	"github.com/prizecut/prizecut/lp"
	"github.com/prizecut/prizecut/lp/internal/conformance"
)

func TestConformance(t *testing.T) { conformance.Run(t, New) }

func BenchmarkWarmSolve(b *testing.B) { conformance.Benchmark(b, New) }

// loaded returns an engine for min x + 2y with x + y ≥ 3, x − y ≤ most, and 0 ≤ x, y ≤ 2.
func loaded(t *testing.T, most float64) *engine {
	e := &engine{}
	t.Cleanup(e.Close)
	e.AddCols([]lp.Variable{{Cost: 1, Upper: 2}, {Cost: 2, Upper: 2}})
	e.AddRows([]lp.Constraint{
		{Lower: 3, Upper: math.Inf(1), Cols: []lp.Col{0, 1}, Values: []float64{1, 1}},
		{Lower: math.Inf(-1), Upper: most, Cols: []lp.Col{0, 1}, Values: []float64{1, -1}},
	})
	e.result = lp.Result{Primal: make([]float64, 2), Duals: make([]float64, 2)}
	return e
}

func TestEveryMethodOfTheLadder(t *testing.T) {
	for _, m := range ladder {
		for most, want := range map[float64]lp.Status{0: lp.Optimal, -1.5: lp.Infeasible} {
			e := loaded(t, most)
			status, ok := e.attempt(t.Context(), m, lp.Limits{Iterations: 100})
			if !ok || status != want || status == lp.Optimal && math.Abs(e.finish(status).Objective-4.5) > 1e-9 {
				t.Errorf("%+v: %v, proved %v, at %v", m, status, ok, e.result.Primal)
			}
		}
	}
}

func TestElasticProgramGivesARayOnlyIfThereIsOne(t *testing.T) {
	for most, want := range map[float64]bool{0: false, -1: false, -1.00001: true, -9: true} {
		if got := loaded(t, most).recoverRay(t.Context(), lp.Limits{Iterations: 100}); got != want {
			t.Errorf("x − y ≤ %v: ray %v, want %v", most, got, want)
		}
	}
}

func TestSolveSurvivesAWrongOrBrokenModel(t *testing.T) {
	for name, spoil := range map[string]func(*model){
		"wrong costs":  func(m *model) { m.setCosts([]float64{2, 1}, -1) },
		"wrong bounds": func(m *model) { m.setBounds(0, 0, 0) },
		"no memory":    func(m *model) { m.free() },
	} {
		e := loaded(t, 0)
		e.load()
		spoil(e.model)
		if result, err := e.Solve(t.Context(), lp.Limits{}); err != nil || math.Abs(result.Objective-4.5) > 1e-9 {
			t.Errorf("%s: %+v, %v", name, result, err)
		}
	}
}
