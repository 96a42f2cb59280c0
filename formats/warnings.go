package formats

import (
	"math"
	"slices"

	"github.com/prizecut/prizecut/problem"
)

// warnOfHugeCosts points out the first cost that other solvers use for a missing edge.
func (f *File) warnOfHugeCosts() {
	const cause = "the cost 2147483647 often stands for no edge, but is taken as a cost"
	for u, row := range f.Spec.Matrix {
		for v, cost := range row {
			if cost == math.MaxInt32 && u != v {
				f.warn(f.lineOf("Matrix", u), "write null where there is no edge", cause)
				return
			}
		}
	}
	if i := slices.IndexFunc(f.Spec.Edges, func(e problem.Edge) bool { return e.Cost == math.MaxInt32 }); i >= 0 {
		f.warn(f.lineOf("Edges", i), "leave out an edge that does not exist", cause)
	}
}

var roundedDistances = []problem.Distance{
	problem.EuclideanRounded, problem.EuclideanCeiling, problem.PseudoEuclidean,
	problem.ManhattanRounded, problem.MaximumRounded,
}

// warnOfCollapse warns if distances are rounded, and a third of the points lie less than
// one unit from another. An even sample of the points keeps it linear.
func (f *File) warnOfCollapse() {
	const sampleSize = 64
	points := f.Spec.Points
	if len(points) == 0 || !slices.Contains(roundedDistances, f.Spec.Distance) {
		return
	}
	sampled, crowded := 0, 0
	for v := 0; v < len(points); v += 1 + len(points)/sampleSize {
		sampled++
		p := points[v]
		for _, q := range points {
			if dx, dy, dz := p.X-q.X, p.Y-q.Y, p.Z-q.Z; dx*dx+dy*dy+dz*dz < 1 && p != q {
				crowded++
				break
			}
		}
	}
	if 3*crowded >= sampled {
		f.warn(f.lineOf("Distance", -1), "scale the coordinates up, or use JSON with the distance euclidean",
			"many points are less than 1 apart, so their distances collapse when they are rounded to integers")
	}
}
