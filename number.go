package prizecut

import (
	"encoding/json"
	"math"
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
}

var undefined = Interval{unknown, unknown}

func exactly(x Number) Interval { return Interval{x, x} }

// ratio encloses a/b for figures a ≥ b ≥ 0, rounded outwards. 0/0 is 1, and x/0 is undefined.
func ratio(a, b Interval) Interval {
	switch {
	case !a.Lower.Known() || !b.Lower.Known(), a.Lower > 0 && b.Upper == 0:
		return undefined
	case a.Upper == 0:
		return exactly(1)
	}
	quotient := Interval{1, unknown}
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
