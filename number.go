package prizecut

import (
	"encoding/json"
	"math"
	"math/big"
)

// Number is a figure that may be unknown or undefined. It is then NaN, and null in JSON.
type Number float64

var unknown = Number(math.NaN())

// number returns x, or unknown in place of an infinity.
func number(x float64) Number {
	if math.IsInf(x, 0) {
		return unknown
	}
	return Number(x)
}

// Known reports whether x holds a figure.
func (x Number) Known() bool { return !math.IsNaN(float64(x)) }

// MarshalJSON writes null for a figure that is not known.
func (x Number) MarshalJSON() ([]byte, error) {
	if !x.Known() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(x) + 0) // the sum turns −0 into 0
}

// UnmarshalJSON reads null as a figure that is not known.
func (x *Number) UnmarshalJSON(data []byte) error {
	*x = unknown
	return json.Unmarshal(data, (*float64)(x))
}

// Text is a string that is null in JSON when it is empty.
type Text string

// MarshalJSON writes null for the empty text.
func (t Text) MarshalJSON() ([]byte, error) {
	if t == "" {
		return []byte("null"), nil
	}
	return json.Marshal(string(t))
}

// Interval is proved to hold a figure. An end that is not known sets no limit.
type Interval struct {
	Lower Number `json:"lower"`
	Upper Number `json:"upper"`
	// Exact is the figure itself, such as "217" or "10/9", if the data is integer and the two
	// ends meet in exact arithmetic. Lower and Upper are then the nearest floats around it.
	Exact Text `json:"exact"`
}

var undefined = Interval{Lower: unknown, Upper: unknown}

func exactly(x Number) Interval { return Interval{Lower: x, Upper: x} }

// fraction returns the interval of a figure that is known exactly.
func fraction(x *big.Rat) Interval {
	return Interval{Lower: round(x, -1), Upper: round(x, +1), Exact: Text(x.RatString())}
}

// round returns the nearest float below x if direction is −1, and above it if it is +1. Nil is unknown.
func round(x *big.Rat, direction int) Number {
	if x == nil {
		return unknown
	}
	nearest, _ := x.Float64()
	if back := rational(nearest); back != nil && x.Cmp(back) == direction {
		nearest = math.Nextafter(nearest, math.Inf(direction))
	}
	return number(nearest)
}

// rational returns x exactly, or nil if it is not finite.
func rational(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// Rat returns Exact as a number, or nil if there is none.
func (i Interval) Rat() *big.Rat {
	x, _ := new(big.Rat).SetString(string(i.Exact))
	return x
}

// ratio encloses a/b for figures a ≥ b ≥ 0, rounded outwards. 0/0 is 1, and x/0 is undefined.
func ratio(a, b Interval) Interval {
	switch {
	case !a.Lower.Known() || !b.Lower.Known(), a.Lower > 0 && b.Upper == 0:
		return undefined
	case a.Upper == 0 && a.Exact != "":
		return fraction(big.NewRat(1, 1))
	case a.Upper == 0:
		return exactly(1)
	case a.Exact != "" && b.Exact != "":
		return fraction(new(big.Rat).Quo(a.Rat(), b.Rat()))
	}
	quotient := Interval{Lower: 1, Upper: unknown}
	if b.Upper > 0 {
		quotient.Lower = Number(max(1, divide(a.Lower, b.Upper, -1)))
	}
	if a.Upper.Known() && b.Lower > 0 {
		quotient.Upper = number(max(1, divide(a.Upper, b.Lower, +1)))
	}
	return quotient
}

// divide returns a/b for b > 0, rounded down if direction is −1 and up if it is +1.
func divide(a, b Number, direction int) float64 {
	quotient := float64(a / b)
	if remainder := math.FMA(-quotient, float64(b), float64(a)); remainder*float64(direction) > 0 {
		return math.Nextafter(quotient, math.Inf(direction))
	}
	return quotient
}
