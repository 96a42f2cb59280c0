package embedded

import (
	"testing"

	"github.com/prizecut/prizecut/lp/internal/conformance"
)

func TestConformance(t *testing.T) { conformance.Run(t, New) }

func BenchmarkWarmSolves(b *testing.B) { conformance.Benchmark(b, New) }
