package formats

import (
	"strconv"
	"strings"
)

// meansNoEdge takes a word that is not empty. Its first test passes over numbers quickly.
func meansNoEdge(word string) bool {
	return word[0] > '9' && (strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity") || strings.EqualFold(word, "null"))
}

// number reads a finite decimal number. Leading zeros do not make it octal.
func (f *File) number(line int, what, word string) (float64, error) {
	x, err := strconv.ParseFloat(word, 64)
	notDecimal := func(r rune) bool { return r > '9' && r != 'e' && r != 'E' }
	if err != nil || strings.ContainsFunc(word, notDecimal) {
		return 0, f.refuse(line, "write a finite number such as 1234.5, with a decimal point and no other marks", "%s is %s", what, quote(word))
	}
	return x, nil
}
