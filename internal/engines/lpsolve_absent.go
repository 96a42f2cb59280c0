//go:build !lpsolve || !cgo

package engines

var solveInteger SolveInteger
