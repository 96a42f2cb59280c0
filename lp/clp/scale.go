//go:build clp

package clp

// CLP's tolerances are absolute, it drops entries below 1e-20, and it aborts on a cost of
// 1e25. So it is given the costs, and rows of extreme size, times powers of two, which is exact.

import (
	"math"
	"slices"

	"github.com/prizecut/prizecut/lp"
)

// farthestBound replaces a row bound that is farther on the wrong side, which CLP would take for infinite.
const farthestBound = 1e18

// costScale returns a power of two that brings the geometric mean of the costs into the
// range that suits CLP, and keeps them all below 1e19.
func costScale(costs []float64) float64 {
	const leastMean, mostMean, mostSingle = 1, 14, 60 // exponents
	sum, count, largest := 0, 0, math.MinInt32
	for _, cost := range costs {
		if cost != 0 {
			_, exponent := math.Frexp(cost)
			sum, count, largest = sum+exponent, count+1, max(largest, exponent)
		}
	}
	if count == 0 {
		return 1
	}
	mean := sum / count
	return math.Ldexp(1, min(min(max(mean, leastMean), mostMean)-mean, mostSingle-largest, 1000))
}

// suits reports whether CLP takes a row whose largest entry has the given magnitude.
func suits(size float64) bool { return size >= 0x1p-8 && size <= 0x1p24 }

// scaledRows returns the rows from first on as CLP is to have them, and records their scales.
func (e *engine) scaledRows(first int) []lp.Constraint {
	rows := slices.Clone(e.program.Rows[first:])
	e.rowScales = e.rowScales[:first]
	for i := range rows {
		row, scale := &rows[i], 1.0
		if size := e.program.RowSize(first + i); !suits(size) {
			_, exponent := math.Frexp(size)
			scale = math.Ldexp(1, min(-exponent, 1000))
			row.Lower, row.Upper, row.Values = row.Lower*scale, row.Upper*scale, slices.Clone(row.Values)
			for k := range row.Values {
				row.Values[k] *= scale
			}
		}
		row.Lower, row.Upper = min(row.Lower, farthestBound), max(row.Upper, -farthestBound)
		e.rowScales = append(e.rowScales, scale)
	}
	return rows
}

// scaledCols returns the new columns as CLP is to have them.
func (e *engine) scaledCols(cols []lp.Variable) []lp.Variable {
	if !slices.ContainsFunc(e.rowScales, func(scale float64) bool { return scale != 1 }) {
		return cols
	}
	cols = slices.Clone(cols)
	for j := range cols {
		cols[j].Values = slices.Clone(cols[j].Values)
		for k, i := range cols[j].Rows {
			cols[j].Values[k] *= e.rowScales[i]
		}
	}
	return cols
}

// unloadIfRowsOutgrewScales has the model loaded anew if columns changed the size of a row too much.
func (e *engine) unloadIfRowsOutgrewScales() {
	for i, scale := range e.rowScales {
		if !suits(scale * e.program.RowSize(i)) {
			e.unload()
			return
		}
	}
}
