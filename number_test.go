package prizecut

import (
	"encoding/json"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestRatioEnclosesTheQuotient(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	exact := func(x Number) *big.Rat { return new(big.Rat).SetFloat64(float64(x)) }
	for range 2000 {
		b := Number(rng.Float64() * 1000)
		a := b + Number(rng.IntN(100))
		got, want := ratio(exactly(a), exactly(b)), new(big.Rat).Quo(exact(a), exact(b))
		if exact(got.Lower).Cmp(want) > 0 || exact(got.Upper).Cmp(want) < 0 || got.Upper > got.Lower*(1+1e-15) {
			t.Fatalf("%v / %v is given as %v", a, b, got)
		}
	}
}

func TestRatioAtTheEdges(t *testing.T) {
	for _, c := range []struct {
		a, b Interval
		want string
	}{
		{exactly(0), exactly(0), `{"lower":1,"upper":1}`},
		{exactly(3), exactly(0), `{"lower":null,"upper":null}`},
		{exactly(3), Interval{0, 2}, `{"lower":1.5,"upper":null}`},
		{Interval{0, 3}, exactly(0), `{"lower":1,"upper":null}`},
		{Interval{3, unknown}, Interval{1, unknown}, `{"lower":1,"upper":null}`},
		{Interval{2, 6}, Interval{2, 4}, `{"lower":1,"upper":3}`},
		{undefined, exactly(2), `{"lower":null,"upper":null}`},
	} {
		got, err := json.Marshal(ratio(c.a, c.b))
		if err != nil || string(got) != c.want {
			t.Errorf("%v / %v = %s (%v), want %s", c.a, c.b, got, err, c.want)
		}
	}
}
