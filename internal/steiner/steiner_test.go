package steiner

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"github.com/prizecut/prizecut/formats"
	"github.com/prizecut/prizecut/internal/testkit"
	"github.com/prizecut/prizecut/problem"
)

// knottySpec is a sparse graph with few distinct amounts, on which the cheap tests seldom suffice.
func knottySpec(rng *rand.Rand, n int) problem.Spec {
	spec := problem.Spec{Shape: problem.Tree, Edges: []problem.Edge{}}
	scale := []float64{1, 1, 0.1}[rng.IntN(3)]
	least, spread, required := rng.IntN(4), 1+rng.IntN(3), rng.IntN(3)
	for v := range n {
		spec.IDs = append(spec.IDs, strconv.Itoa(v))
		spec.Penalties = append(spec.Penalties, scale*float64(v%2*rng.IntN(4*(least+spread))))
		spec.Required = append(spec.Required, v%2 == 1 && rng.IntN(2) < required)
		for u := range v {
			if (u+v)%2 == 1 && rng.IntN(n) < 6 || rng.IntN(3*n) == 0 {
				spec.Edges = append(spec.Edges, problem.Edge{U: u, V: v, Cost: scale * float64(least+rng.IntN(spread))})
			}
		}
	}
	return spec
}

func randomInstance(t *testing.T, seed uint64) *problem.Instance {
	rng := rand.New(rand.NewPCG(seed, 0))
	spec := knottySpec(rng, 6+rng.IntN(7))
	if seed%2 == 0 {
		spec = testkit.RandomSpec(rng, problem.Tree, problem.Penalty, 1+rng.IntN(10))
	}
	if seed%7 == 0 {
		spec.Penalties[rng.IntN(spec.Size())] = []float64{1e12, 1e12 + 0.5, 1e90, 1e-200}[rng.IntN(4)]
	}
	return testkit.New(t, spec)
}

// finish returns the objective that a result leads to, with its parts solved by solve.
func finish(t *testing.T, in *problem.Instance, r Result, solve func(*problem.Instance) (problem.Solution, float64, bool)) float64 {
	t.Helper()
	best := math.Inf(1)
	if r.Found {
		value, err := in.Evaluate(r.Solution)
		if err != nil {
			t.Fatal(err)
		}
		best = value.Objective
	}
	if len(r.Parts) == 0 && !in.Closes(best, r.Bound) {
		t.Fatalf("no parts, but objective %v and bound %v", best, r.Bound)
	}
	for _, part := range r.Parts {
		s, optimum, feasible := solve(part.Instance)
		if !feasible {
			continue
		}
		value, err := in.Evaluate(part.Lift(s))
		if err != nil || !testkit.Near(value.Objective, part.Offset+optimum) || part.Bound > value.Objective {
			t.Fatalf("a part worth %v + %v with bound %v lifts to %v, %v", part.Offset, optimum, part.Bound, value.Objective, err)
		}
		best = min(best, value.Objective)
	}
	return best
}

func TestAgainstBruteForce(t *testing.T) {
	parts := 0
	for seed := range uint64(6000) {
		in := randomInstance(t, seed)
		_, optimum, feasible := testkit.Optimum(in)
		if !feasible {
			optimum = math.Inf(1)
		}
		for _, work := range []int64{0, 1} {
			r, err := Presolve(t.Context(), in, Options{Work: work, Progress: func(_ problem.Solution, bound float64) bool {
				if bound > optimum {
					t.Errorf("seed %d: interim bound %v, optimum %v", seed, bound, optimum)
				}
				return false
			}})
			if err != nil {
				t.Fatal(err)
			}
			got := finish(t, in, r, testkit.Optimum)
			if r.Bound > optimum || got != optimum && !(feasible && in.Closes(got, optimum)) || work == 0 && len(r.Parts) > 0 {
				t.Fatalf("seed %d, work %d: objective %v, bound %v, %d parts; optimum %v", seed, work, got, r.Bound, len(r.Parts), optimum)
			}
			parts += len(r.Parts)
		}
	}
	if parts < 20 {
		t.Errorf("only %d parts were tested", parts)
	}
}

type published struct {
	name, set string
	optimum   float64
}

func publishedOptima(tb testing.TB) (all []published) {
	file, err := os.Open(testkit.Shared(tb, "data", "pcstp", "optima.csv"))
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // it is only read
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		tb.Fatal(err)
	}
	for _, row := range rows[1:] {
		optimum, err := strconv.ParseFloat(row[4], 64)
		if err != nil {
			tb.Fatal(err)
		}
		all = append(all, published{row[0], row[1], optimum})
	}
	return all
}

func (p published) read(tb testing.TB) *problem.Instance {
	file, err := formats.ReadFile(testkit.Shared(tb, "data", "pcstp", p.name+".stp"), formats.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	in, err := file.Instance()
	if err != nil {
		tb.Fatal(err)
	}
	return in
}

// check presolves the instance, and holds the result to the optimum, which has six decimals.
func (p published) check(tb testing.TB, in *problem.Instance) Result {
	r, err := Presolve(tb.Context(), in, Options{})
	if err != nil {
		tb.Fatal(err)
	}
	value, err := in.Evaluate(r.Solution)
	precision := 1e-6 + problem.Tolerance*p.optimum
	if err != nil || r.Bound > p.optimum+precision || len(r.Parts) == 0 && math.Abs(value.Objective-p.optimum) > precision {
		tb.Errorf("%s: objective %v, bound %v, optimum %v, %v", p.name, value.Objective, r.Bound, p.optimum, err)
	}
	return r
}

func TestPublishedOptima(t *testing.T) {
	for _, p := range publishedOptima(t) {
		if p.set == "JMP" || p.set == "cologne1" || p.name[0] == 'C' {
			if r := p.check(t, p.read(t)); len(r.Parts) > 0 {
				t.Errorf("%s is left open at %v", p.name, r.Bound)
			}
		}
	}
}

func BenchmarkPublished(b *testing.B) {
	for _, p := range publishedOptima(b) {
		b.Run(p.set+"/"+p.name, func(b *testing.B) {
			in := p.read(b)
			var r Result
			for b.Loop() {
				r = p.check(b, in)
			}
			b.ReportMetric(float64(len(r.Parts)), "parts")
			b.ReportMetric(p.optimum-r.Bound, "gap")
		})
	}
}
