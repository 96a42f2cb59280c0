package report

import (
	"math"
	"math/big"
	"strconv"

	"github.com/prizecut/prizecut"
)

// Significant digits. Whole numbers keep all of theirs.
const (
	amountDigits = 10
	valueDigits  = 7
	factorDigits = 6
	ratioDigits  = 5
	gapDigits    = 3
)

const missing = "-"

type rounding int

const (
	nearest rounding = iota
	down
	up
)

// figure prints x ≥ 0. What it rounds is the shortest decimal of x, the one that stands in JSON.
func figure(x prizecut.Number, digits int, mode rounding) string {
	if !x.Known() {
		return missing
	}
	if x == 0 {
		return "0"
	}
	exponent := int(math.Floor(math.Log10(float64(x))))
	plain := -6 <= exponent && exponent < 16
	if plain {
		digits = max(digits, exponent+1)
	}
	unit, _ := new(big.Rat).SetString("1e" + strconv.Itoa(exponent+1-digits))
	units, _ := new(big.Rat).SetString(strconv.FormatFloat(float64(x), 'e', -1, 64))
	units.Quo(units, unit)
	if mode == nearest {
		units.Add(units, big.NewRat(1, 2))
	}
	whole := new(big.Int).Div(units.Num(), units.Denom())
	if mode == up && !units.IsInt() {
		whole.Add(whole, big.NewInt(1))
	}
	rounded, _ := units.SetInt(whole).Mul(units, unit).Float64()
	if plain {
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	return strconv.FormatFloat(rounded, 'e', -1, 64)
}

func amount(x prizecut.Number) string { return figure(x, amountDigits, nearest) }

// enclosure prints an interval, rounded outwards.
func enclosure(i prizecut.Interval, digits int) string {
	switch {
	case !i.Lower.Known():
		return missing
	case !i.Upper.Known():
		return ">= " + figure(i.Lower, digits, down)
	}
	return "[" + figure(i.Lower, digits, down) + ", " + figure(i.Upper, digits, up) + "]"
}

// value prints the figure in an interval that is narrow enough to fix its digits.
func value(i prizecut.Interval, digits int) string {
	if lower := figure(i.Lower, digits, nearest); lower == figure(i.Upper, digits, nearest) {
		return lower
	}
	return missing
}

func valueOrEnclosure(i prizecut.Interval, digits int) string {
	if text := value(i, digits); text != missing {
		return text
	}
	return enclosure(i, digits)
}

func seconds(s float64) string { return strconv.FormatFloat(s, 'f', 3, 64) }

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}
