//go:build lpsolve && cgo

package lpsolve

import (
	"testing"

	"github.com/prizecut/prizecut/lp/internal/cleanliness"
	"github.com/prizecut/prizecut/lp/internal/conformance"
)

func TestConformance(t *testing.T) { conformance.Run(t, New) }

func BenchmarkWarmSolve(b *testing.B) { conformance.Benchmark(b, New) }

func TestEveryMethodOfTheLadderNeitherLeaksNorPrints(t *testing.T) {
	cleanliness.CheckEngine(t, code)
}

func TestSolveIntegerNeitherLeaksNorPrints(t *testing.T) {
	cols, rows := cleanliness.Program()
	cleanliness.Check(t, func() {
		if result, err := SolveInteger(t.Context(), cols, rows); err != nil || result.Primal == nil {
			t.Fatalf("%+v, %v", result, err)
		}
	})
}
