//go:build clp

package engines

import "github.com/prizecut/prizecut/lp/clp"

var newCLP = clp.New
