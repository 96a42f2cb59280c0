//go:build lpsolve && cgo

package lpsolve

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/prizecut/prizecut/lp"
)

func randomIntegerProgram(rng *rand.Rand) ([]lp.Variable, []lp.Constraint) {
	cols, rows := make([]lp.Variable, rng.IntN(9)), make([]lp.Constraint, rng.IntN(5))
	unit, noise := []float64{1, 1, 3, 0.5, 1e-9, 1e12}[rng.IntN(6)], float64(rng.IntN(2))
	for j := range cols {
		lower := []float64{-1, 0, 0, 0, 1}[rng.IntN(5)]
		cols[j] = lp.Variable{Cost: unit * (float64(rng.IntN(19)-9) + noise*rng.Float64()), Lower: lower, Upper: lower + float64(rng.IntN(6))/2}
	}
	for i := range rows {
		room, middle := []float64{0, 1, 2.5, math.Inf(1), math.Inf(1)}, float64(rng.IntN(5)-2)
		rows[i] = lp.Constraint{Lower: middle - room[rng.IntN(5)], Upper: middle + room[rng.IntN(5)]}
		for _, j := range rng.Perm(len(cols)) {
			rows[i].Cols, rows[i].Values = append(rows[i].Cols, lp.Col(j)), append(rows[i].Values, float64(rng.IntN(9)-4))
		}
	}
	return cols, rows
}

// enumerate returns the least cost of the columns that follow the values x.
func enumerate(cols []lp.Variable, rows []lp.Constraint, x []float64) float64 {
	best := math.Inf(1)
	if len(x) < len(cols) {
		col := cols[len(x)]
		for value := col.Lower; value <= col.Upper; value++ {
			best = min(best, col.Cost*value+enumerate(cols, rows, append(x, value)))
		}
		return best
	}
	for _, row := range rows {
		activity := 0.0
		for k, j := range row.Cols {
			activity += row.Values[k] * x[j]
		}
		if activity < row.Lower || activity > row.Upper {
			return best
		}
	}
	return 0
}

func TestSolveIntegerAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(5000) {
		cols, rows := randomIntegerProgram(rand.New(rand.NewPCG(seed, 0)))
		want, size := enumerate(cols, rows, nil), 0.0
		for _, col := range cols {
			size += math.Abs(col.Cost)
		}
		got, err := SolveInteger(t.Context(), cols, rows)
		agrees := got.Status == lp.Optimal && math.Abs(got.Objective-want) <= 1e-9*size
		if math.IsInf(want, 1) {
			agrees = got.Status == lp.Infeasible
		}
		if err != nil || !agrees {
			t.Errorf("seed %d, %d×%d: %v at %v, error %v; want %v", seed, len(rows), len(cols), got.Status, got.Objective, err, want)
		}
	}
}

// Even terms cannot reach an odd sum, which branching takes 2^60 nodes to see. A dear last column can.
func TestSolveIntegerStopsWithItsContext(t *testing.T) {
	for _, last := range []float64{0, 1} {
		cols, row := make([]lp.Variable, 62), lp.Constraint{Lower: 61, Upper: 61}
		for j := range cols {
			cols[j].Upper, row.Cols, row.Values = 1, append(row.Cols, lp.Col(j)), append(row.Values, 2)
		}
		cols[61].Cost, row.Values[61] = 1, last
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		got, err := SolveInteger(ctx, cols, []lp.Constraint{row})
		cancel()
		if err != nil || got.Status != lp.Stopped || got.Primal != nil && (last == 0 || got.Objective != 1) {
			t.Errorf("%+v, %v", got, err)
		}
	}
}

// The two best points differ by less than the least step that lp_solve would guess.
func TestSolveIntegerAssumesNoStepOfTheObjective(t *testing.T) {
	cols := []lp.Variable{{Upper: 1}, {Upper: 1}, {Lower: 1, Upper: 1},
		{Cost: 1.3453785082985064, Upper: 1}, {Cost: 4.384093233218898, Upper: 1}, {Cost: 5.691225427056399, Upper: 1}}
	all, inf := []lp.Col{0, 1, 2, 3, 4, 5}, math.Inf(1)
	rows := []lp.Constraint{
		{Lower: 0.25, Upper: inf, Cols: all[1:3], Values: []float64{0.5, 0.5}},
		{Lower: -1.75, Upper: -0.25, Cols: all, Values: []float64{-1, -1, -1, 1, 1, 1}},
	}
	for _, link := range [][]lp.Col{{0, 3}, {1, 3}, {0, 4}, {2, 4}, {1, 5}, {2, 5}} {
		rows = append(rows, lp.Constraint{Lower: -inf, Upper: 0.75, Cols: link, Values: []float64{-1, 1}})
	}
	rows = append(rows,
		lp.Constraint{Lower: 1.25, Upper: inf, Cols: all[:3], Values: []float64{1, 1, 1}},
		lp.Constraint{Lower: 0.25, Upper: inf, Cols: all[:3], Values: []float64{-1, 1, 1}})
	if got, err := SolveInteger(t.Context(), cols, rows); err != nil || math.Abs(got.Objective-cols[5].Cost) > 1e-9 {
		t.Errorf("got %+v, %v; want %v", got, err, cols[5].Cost)
	}
}
