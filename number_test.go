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
		{exactly(0), exactly(0), `{"lower":1,"upper":1,"exact":null}`},
		{exactly(3), exactly(0), `{"lower":null,"upper":null,"exact":null}`},
		{exactly(3), Interval{Lower: 0, Upper: 2}, `{"lower":1.5,"upper":null,"exact":null}`},
		{Interval{Lower: 0, Upper: 3}, exactly(0), `{"lower":1,"upper":null,"exact":null}`},
		{Interval{Lower: 3, Upper: unknown}, Interval{Lower: 1, Upper: unknown}, `{"lower":1,"upper":null,"exact":null}`},
		{Interval{Lower: 2, Upper: 6}, Interval{Lower: 2, Upper: 4}, `{"lower":1,"upper":3,"exact":null}`},
		{fraction(big.NewRat(10, 1)), fraction(big.NewRat(9, 1)), `{"lower":1.111111111111111,"upper":1.1111111111111112,"exact":"10/9"}`},
		{fraction(new(big.Rat)), fraction(new(big.Rat)), `{"lower":1,"upper":1,"exact":"1"}`},
		{fraction(big.NewRat(3, 1)), fraction(new(big.Rat)), `{"lower":null,"upper":null,"exact":null}`},
		{undefined, exactly(2), `{"lower":null,"upper":null,"exact":null}`},
	} {
		got, err := json.Marshal(ratio(c.a, c.b))
		if err != nil || string(got) != c.want {
			t.Errorf("%v / %v = %s (%v), want %s", c.a, c.b, got, err, c.want)
		}
	}
}
