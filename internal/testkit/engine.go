package testkit

import (
	"testing"

	"github.com/prizecut/prizecut/internal/engines"
	"github.com/prizecut/prizecut/lp"
)

// Engine returns the default LP engine, and skips the test if none is built in.
func Engine(tb testing.TB) func() lp.Engine {
	tb.Helper()
	newEngine, err := engines.Open("")
	if err != nil {
		tb.Skip(err)
	}
	return newEngine
}
