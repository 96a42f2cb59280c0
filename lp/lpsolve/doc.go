// Package lpsolve is an LP engine on lp_solve 5.5, and an entry to its branch-and-bound.
//
// It is built only with the tag lpsolve, and needs cgo, a C compiler and lp_solve's library
// (on Debian, liblpsolve55-dev and libsuitesparse-dev). Every answer of the engine is checked
// on a copy of the program before it is returned.
package lpsolve
