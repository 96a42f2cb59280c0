package certificate

// Statements and tokens. The first fault is kept, and after it every read gives a zero value,
// so a caller reads a whole statement and then looks at err once.

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
)

// The limits beyond which a certificate is refused.
const (
	maxDigits = 20_000  // in an integer, and in the common denominator of a point
	maxDepth  = 100_000 // branches above a node
	maxEdges  = 1 << 23 // edges that survive a step
	maxNodes  = 1 << 23 // of an ordered tour or of paths
)

// maxLine is the most bytes in a line about n nodes.
func maxLine(n int) int { return min(32+n, 1<<15) << 15 }

type scanner struct {
	ctx      context.Context
	lines    *bufio.Scanner
	vertices int
	nodes    int // what rows and branches can name

	line    int
	keyword string   // the first token of the statement; empty at the end of the file and after a fault
	rest    []string // its unread tokens
	err     error
}

func newScanner(ctx context.Context, r io.Reader, vertices, nodes int) *scanner {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxLine(nodes))
	return &scanner{ctx: ctx, lines: lines, vertices: vertices, nodes: nodes}
}

// fail keeps the first fault. A rejection without a place gets that of the current statement.
func (s *scanner) fail(err error) {
	if err == nil || s.err != nil {
		return
	}
	if r, ok := errors.AsType[*Rejection](err); ok && r.Line == 0 {
		r.Line, r.Step = s.line, shorten(s.keyword)
	}
	s.err, s.keyword, s.rest = err, "", nil
}

// next moves to the next statement. The current one must have been read to its end.
func (s *scanner) next() {
	s.finish()
	s.keyword = ""
	for s.fail(s.ctx.Err()); s.err == nil && s.lines.Scan() && s.lines.Err() == nil; s.fail(s.ctx.Err()) {
		s.line++
		if tokens := strings.Fields(s.lines.Text()); len(tokens) > 0 && tokens[0][0] != '#' {
			s.keyword, s.rest = tokens[0], tokens[1:]
			return
		}
	}
	if err := s.lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		s.line++
		s.fail(refuse("the line is longer than the limit of %d bytes", maxLine(s.nodes)))
	} else if err != nil {
		s.fail(fmt.Errorf("reading the certificate: %w", err))
	}
}

func (s *scanner) more() bool { return len(s.rest) > 0 }

func (s *scanner) finish() {
	if s.more() {
		s.fail(refuse("\"%s\" follows the end of the statement", shorten(s.rest[0])))
	}
}

func (s *scanner) expect(keyword string) {
	if s.keyword != keyword {
		s.unexpected(keyword)
	}
}

func (s *scanner) unexpected(wanted string) {
	if s.keyword == "" {
		s.fail(refuse("the file is cut short: it ends where %s should follow; write it again", wanted))
	} else {
		s.fail(refuse("expected %s", wanted))
	}
}

func (s *scanner) word() string {
	if !s.more() {
		s.fail(refuse("the statement is cut short"))
		return ""
	}
	word := s.rest[0]
	s.rest = s.rest[1:]
	return word
}

// index reads an integer from 0 to below end.
func (s *scanner) index(what string, end int) int {
	word := s.word()
	i, err := strconv.Atoi(word)
	if err != nil || !isDigits(word) || i >= end {
		s.fail(refuse("\"%s\" is not a %s: there are %d, numbered from 0", shorten(word), what, end))
		return 0
	}
	return i
}

func (s *scanner) vertex() int { return s.index("vertex", s.vertices) }

func (s *scanner) node() int {
	if s.nodes == s.vertices {
		return s.vertex()
	}
	return s.index("node", s.nodes)
}

func (s *scanner) integer(word string) *big.Int {
	z := new(big.Int)
	switch digits := strings.TrimPrefix(word, "-"); {
	case len(digits) > maxDigits:
		s.fail(refuse("a number has %d digits, over the limit of %d", len(digits), maxDigits))
	case !isDigits(digits):
		s.fail(refuse("\"%s\" is not an integer", shorten(word)))
	default:
		if small, err := strconv.ParseInt(word, 10, 64); err == nil {
			return z.SetInt64(small)
		}
		z.SetString(word, 10)
	}
	return z
}

func (s *scanner) denominator(word string) *big.Int {
	q := s.integer(word)
	if q.Sign() <= 0 {
		s.fail(refuse("the denominator %s is not positive", shorten(word)))
		q.SetInt64(1)
	}
	return q
}

func (s *scanner) number() *big.Rat {
	p, q, isFraction := strings.Cut(s.word(), "/")
	if !isFraction {
		return new(big.Rat).SetInt(s.integer(p))
	}
	return new(big.Rat).SetFrac(s.integer(p), s.denominator(q))
}

func isDigits(word string) bool {
	return word != "" && !strings.ContainsFunc(word, func(r rune) bool { return r < '0' || r > '9' })
}

// shorten makes a token of the file fit for a message.
func shorten(word string) string {
	const most = 100
	if len(word) > most {
		word = word[:most] + "..."
	}
	quoted := strconv.Quote(word)
	return quoted[1 : len(quoted)-1]
}
