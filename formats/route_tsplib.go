package formats

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/prizecut/prizecut/problem"
)

// numberedByPosition marks a file whose numbers are not the problem's ids, since TSPLIB knows only 1 to n.
const numberedByPosition = "Vertices are numbered from 1 in the order of the input"

func routeTSPLIB(in *problem.Instance, s problem.Solution, value problem.Value, format RouteFormat) string {
	var text strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	line("NAME : %s", escapeControls(in.Name()))
	number := in.ID
	if !numberedFromOne(in) {
		number = func(v int) string { return strconv.Itoa(v + 1) }
		line("COMMENT : %s", numberedByPosition)
	}
	if in.Unit() != "" {
		line("COMMENT : Costs are in %s", escapeControls(in.Unit()))
	}
	var stops []int
	if len(s.Routes) > 0 && len(s.Routes[0]) > 0 {
		stops = s.Routes[0][:len(s.Routes[0])-1]
	}
	if format == RouteTour {
		line("COMMENT : Length = %s\nTYPE : TOUR\nDIMENSION : %d\nTOUR_SECTION", routeNumber(value.Cost), len(stops))
	} else {
		line("TYPE : OP\nDIMENSION : %d", in.Size())
		if in.Goal() == problem.Budget {
			line("COST_LIMIT : %s", routeNumber(in.StatedLimit()))
		}
		line("ROUTE_NODES : %d\nROUTE_SCORE : %s\nROUTE_COST : %s\nNODE_SEQUENCE_SECTION", len(stops), routeNumber(value.Prize), routeNumber(value.Cost))
	}
	for _, v := range stops {
		line("%s", number(v))
	}
	line("-1")
	if format == RouteSol && in.Root() >= 0 {
		line("DEPOT_SECTION\n%s\n-1", number(in.Root()))
	}
	line("EOF")
	return text.String()
}

// numberedFromOne reports whether the ids are 1 to n, in any order.
func numberedFromOne(in *problem.Instance) bool {
	for v := range in.Size() {
		if _, ok := in.Vertex(strconv.Itoa(v + 1)); !ok {
			return false
		}
	}
	return true
}
