// Package clp is an LP engine on COIN-OR CLP.
//
// It is built only with the tag clp, and needs cgo, a C++ compiler, pkg-config and CLP's
// headers (on Debian, coinor-libclp-dev). Every answer of CLP is checked on a copy of the
// program before it is returned.
package clp
