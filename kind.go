package prizecut

import (
	"fmt"

	"github.com/prizecut/prizecut/problem"
)

// problemKind names the shape and the goal, which decide the algorithms and their factors.
func problemKind(in *problem.Instance) string {
	shape := fmt.Sprint(in.Shape())
	switch {
	case len(in.Order()) > 0:
		shape = "ordered " + shape
	case in.Shape() != problem.Paths && in.Root() < 0:
		shape = "unrooted " + shape
	}
	return fmt.Sprintf("%s, %v", shape, in.Goal())
}
