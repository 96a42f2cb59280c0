//go:build clp && cgo

package clp

import (
	"github.com/prizecut/prizecut/lp"
	"github.com/prizecut/prizecut/lp/internal/checked"
)

// New returns an empty engine.
func New() lp.Engine { return checked.New(code) }

var code = checked.Code{Name: "CLP", NewModel: newModel, Ladder: []checked.Method{
	{Scaled: true, Tolerance: 1e-9, Accepted: 2e-9},
	{Tolerance: 1e-9, Accepted: 1e-7},
	{Primal: true, Tolerance: 1e-10, Accepted: 1e-7},
	{FromScratch: true, Scaled: true, Tolerance: 1e-10, Accepted: 1e-6},
	{FromScratch: true, Tolerance: 1e-7, Accepted: 1e-6},
}}
