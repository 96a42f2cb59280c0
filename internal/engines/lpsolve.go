//go:build lpsolve && cgo

package engines

import "github.com/prizecut/prizecut/lp/lpsolve"

var solveInteger SolveInteger = lpsolve.SolveInteger
