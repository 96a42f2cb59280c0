//go:build lpsolve && cgo

package lpsolve

// #cgo LDFLAGS: -llpsolve55 -lcolamd -lm -ldl
// #include "shim.h"
import "C"

import (
	"context"
	"runtime"
	"unsafe"

	"github.com/prizecut/prizecut/lp"
	"github.com/prizecut/prizecut/lp/internal/checked"
	"github.com/prizecut/prizecut/lp/internal/mirror"
)

// outcome is what lp_solve claims.
type outcome int

const (
	optimal    outcome = C.LPS_OPTIMAL
	infeasible outcome = C.LPS_INFEASIBLE
	stopped    outcome = C.LPS_STOPPED
	unfinished outcome = C.LPS_UNFINISHED
	failed     outcome = C.LPS_FAILED
)

func doubles(s []float64) *C.double { return (*C.double)(unsafe.SliceData(s)) }

// call hands solve the program by columns, and a flag that the end of ctx raises.
// Both hold until solve returns.
func call(ctx context.Context, p *mirror.Program, solve func(C.lps_program, *C.int) C.lps_outcome) (claim outcome, iterations int) {
	rows, cols := len(p.Rows), len(p.Cost)
	lower, upper, start := make([]float64, rows), make([]float64, rows), make([]C.int, cols+1)
	for i, row := range p.Rows {
		lower[i], upper[i] = row.Lower, row.Upper
		for _, j := range row.Cols {
			start[j+1]++
		}
	}
	for j := range cols {
		start[j+1] += start[j] + 1
	}
	index, value, next := make([]C.int, start[cols]), make([]float64, start[cols]), make([]C.int, cols)
	for j, cost := range p.Cost {
		value[start[j]], next[j] = cost, start[j]+1
	}
	for i, row := range p.Rows {
		for k, j := range row.Cols {
			index[next[j]], value[next[j]] = C.int(i+1), row.Values[k]
			next[j]++
		}
	}

	var pinner runtime.Pinner
	defer pinner.Unpin()
	program := C.lps_program{
		rows: C.int(rows), cols: C.int(cols),
		row_lower: pin(&pinner, doubles(lower)), row_upper: pin(&pinner, doubles(upper)),
		col_lower: pin(&pinner, doubles(p.Lower)), col_upper: pin(&pinner, doubles(p.Upper)),
		value: pin(&pinner, doubles(value)), start: pin(&pinner, &start[0]), index: pin(&pinner, unsafe.SliceData(index)),
	}
	flag := new(C.int)
	defer context.AfterFunc(ctx, func() { C.lps_interrupt(flag) })()
	result := solve(program, flag)
	return outcome(result.status), int(result.iterations)
}

func pin[T any](pinner *runtime.Pinner, pointer *T) *T {
	pinner.Pin(pointer)
	return pointer
}

// branchAndBound solves p in integers, into primal.
func branchAndBound(ctx context.Context, p *mirror.Program, primal []float64) (claim outcome, iterations int) {
	return call(ctx, p, func(program C.lps_program, flag *C.int) C.lps_outcome {
		return C.lps_solve_integer(program, flag, doubles(primal))
	})
}

func states(s []lp.State) *C.uchar { return (*C.uchar)(unsafe.SliceData(s)) }

// simplex solves p from basis, and updates basis and the slices of into.
func simplex(ctx context.Context, p *mirror.Program, r checked.Run, basis lp.Basis, into *lp.Result) (claim outcome, iterations int) {
	settings := C.lps_settings{
		iterations: C.int(r.Iterations), scaled: C.bool(r.Scaled), primal: C.bool(r.Primal), tolerance: C.double(r.Tolerance),
	}
	return call(ctx, p, func(program C.lps_program, flag *C.int) C.lps_outcome {
		return C.lps_solve(program, settings, flag, states(basis.Rows), states(basis.Cols), doubles(into.Primal), doubles(into.Duals))
	})
}
