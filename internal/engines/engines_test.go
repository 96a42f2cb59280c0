package engines

import (
	"slices"
	"strings"
	"testing"

	"github.com/prizecut/prizecut/lp"
)

func TestEachEngineSolvesOrSaysHowToBuildIt(t *testing.T) {
	for name, opened := range map[string]string{"": Default(), "clp": "clp"} {
		construct, err := Open(name)
		if !slices.Contains(Available(), opened) {
			if err == nil || !strings.Contains(err.Error(), "-tags "+opened) {
				t.Errorf("Open(%q): %v", name, err)
			}
			continue
		}
		if err != nil {
			t.Fatal(err)
		}
		engine := construct()
		engine.AddCols([]lp.Variable{{Cost: 3, Upper: 5}})
		engine.AddRows([]lp.Constraint{{Lower: 4, Upper: 6, Cols: []lp.Col{0}, Values: []float64{2}}})
		if result, err := engine.Solve(t.Context(), lp.Limits{}); err != nil || result.Objective != 6 {
			t.Errorf("engine %q: %+v, %v", name, result, err)
		}
		engine.Close()
	}
}

func TestUnknownEngineListsTheNames(t *testing.T) {
	if _, err := Open("simplex"); err == nil || !strings.Contains(err.Error(), `"simplex" is unknown; use `+Default()) {
		t.Errorf("got %v", err)
	}
}
