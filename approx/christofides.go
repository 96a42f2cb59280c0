package approx

import (
	"context"
	"errors"
)

const christofidesFactor = 1.5

func christofides(context.Context, Input) (Result, error) { return Result{}, errors.ErrUnsupported }

var mlp, threshold, primalDual, scaledPrimalDual, combined = christofides, christofides, christofides, christofides, christofides
var mlpFactor, thresholdFactor, combinedFactor = always(2.5), always(2.0552), always(1.91457)
