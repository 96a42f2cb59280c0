package certificate

// What the models share: the instance's own graph, and rows that mean the same in each.

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/prizecut/prizecut/problem"
)

func (d *data) nodes() int { return d.in.Size() }

func (d *data) even([]int) bool { return d.in.Shape() != problem.Tree }

func (d *data) link(u, v int) (z variable, exists bool) {
	return x(u, v), !math.IsInf(d.in.Cost(u, v), 1)
}

func (d *data) eachEdge(ctx context.Context, visit func(edge) error) error {
	return eachEdge(ctx, d.in, visit)
}

// atLeast returns x(δ(set)) + terms ≥ side. It keeps the smaller shore, which has the same cut.
// If there are layers, the set must lie in one.
func (d *data) atLeast(side int, set []int, terms ...term) row {
	if n := d.in.Size(); 2*len(set) > n {
		var others []int
		for v, end := set[0]/n*n, (set[0]/n+1)*n; v < end; v++ {
			if len(set) > 0 && set[0] == v {
				set = set[1:]
			} else {
				others = append(others, v)
			}
		}
		set = others
	}
	return row{cut: set, terms: terms, side: d.scaled(side), lower: true}
}

func separates(set []int, u, v int) error {
	_, holdsU := slices.BinarySearch(set, u)
	_, holdsV := slices.BinarySearch(set, v)
	if holdsU == holdsV {
		return refuse("the set does not separate vertex %d from vertex %d", u, v)
	}
	return nil
}

// limitRow rounds a budget down for an integer model with integer costs.
func (d *data) limitRow(integer bool) (row, error) {
	side := new(big.Int).Set(&d.limit)
	switch d.in.Goal() {
	case problem.Quota:
		return row{prizes: true, side: side, lower: true}, nil
	case problem.Budget:
		if integer && d.integerCosts {
			side.Lsh(side.Rsh(side, d.shift), d.shift)
		}
		return row{costs: true, side: side, upper: true}, nil
	}
	return row{}, refuse("the problem has neither a budget nor a quota")
}

func distinct(u, v int) error {
	if u == v {
		return refuse("an edge joins vertex %d to itself", u)
	}
	return nil
}
