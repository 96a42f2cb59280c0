package mirror

// The tolerances of foreign codes are absolute, they drop tiny entries, and they take large
// numbers for infinite. So they are given the costs, and rows of extreme size, times powers of
// two, which is exact.

import (
	"math"
	"slices"

	"github.com/prizecut/prizecut/lp"
)

// farthestBound replaces a row bound that is farther on the wrong side, and would be taken for infinite.
const farthestBound = 1e18

// CostScale returns a power of two that brings the geometric mean of the costs into the
// range that suits a foreign code, and keeps them all below 1e19.
func CostScale(costs []float64) float64 {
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

// Suits reports whether a foreign code takes a row whose largest entry has the given magnitude.
func Suits(size float64) bool { return size >= 0x1p-8 && size <= 0x1p24 }

// ScaledRow returns row i as a foreign code is to have it, and the factor. It may share the program's slices.
func (p *Program) ScaledRow(i int) (row lp.Constraint, scale float64) {
	row, scale = p.Rows[i], 1
	if size := p.RowSize(i); !Suits(size) {
		_, exponent := math.Frexp(size)
		scale = math.Ldexp(1, min(-exponent, 1000))
		row.Lower, row.Upper, row.Values = row.Lower*scale, row.Upper*scale, slices.Clone(row.Values)
		for k := range row.Values {
			row.Values[k] *= scale
		}
	}
	row.Lower, row.Upper = min(row.Lower, farthestBound), max(row.Upper, -farthestBound)
	return row, scale
}
