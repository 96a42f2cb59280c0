package formats

import (
	"bytes"
	"io"
)

// jsonGauge refuses deep nesting, and too many vertices or rows of a matrix. It takes the text piece
// by piece, in little memory, so it can run before a file is held.
type jsonGauge struct {
	file *File
	open [maxJSONDepth + 1]jsonList

	depth, lineEnds   int
	inString, escaped bool
	key               [len("durations") + 1]byte // the start of the string since the last bracket or comma
	keyLength         int

	// ends holds a hash of each id that an edge names. end is that of the one being read, and 0 between them.
	ends map[uint64]struct{}
	end  uint64
}

// jsonList is an open list or object. Check is nil if its length has no limit.
type jsonList struct {
	check   func(f *File, line, n int) error
	entries int
}

// checkJSONLimits passes UTF-8 text through a gauge.
func (f *File) checkJSONLimits(text io.Reader) error {
	// The wrapper hides WriteTo, with which a strings.Reader would copy all its text at once.
	_, err := io.CopyBuffer(&jsonGauge{file: f, ends: map[uint64]struct{}{}}, struct{ io.Reader }{text}, make([]byte, 16<<10))
	return err
}

// startsAsJSON reports whether undecoded bytes open an object or a list, in an encoding that extends ASCII.
func startsAsJSON(head []byte) bool {
	head = bytes.TrimLeft(head, byteOrderMark+" \t\r\n")
	return len(head) > 1 && (head[0] == '{' || head[0] == '[') && head[1] != 0
}

func (g *jsonGauge) Write(piece []byte) (n int, err error) {
	for i, c := range piece {
		if g.end != 0 {
			if err = g.endByte(c); err != nil {
				return i, err
			}
		}
		if g.inString {
			g.stringByte(c)
			continue
		}
		switch c {
		case ':':
			if key := string(g.key[:g.keyLength]); key == "from" || key == "to" {
				g.end = 1
			}
		case '\n':
			g.lineEnds++
		case '"':
			g.inString, g.keyLength = true, 0
		case '{', '[':
			err = g.enter(c)
		case '}', ']':
			g.depth, g.keyLength = max(0, g.depth-1), 0
		case ',':
			g.keyLength = 0
			if list := &g.open[g.depth]; list.check != nil {
				list.entries++
				err = list.check(g.file, 1+g.lineEnds, list.entries)
			}
		}
		if err != nil {
			return i, err
		}
	}
	return len(piece), nil
}

// endByte takes the next byte of an edge's end, which is a string or a number.
func (g *jsonGauge) endByte(c byte) error {
	switch {
	case !g.inString && (c == ',' || c == '}'):
		g.ends[g.end], g.end = struct{}{}, 0
		return g.file.checkVertices(1+g.lineEnds, len(g.ends))
	case c != '"' && (g.inString || c > ' '):
		const fnvPrime, neverZero = 1099511628211, 1 << 63
		g.end = (g.end^uint64(c))*fnvPrime | neverZero
	}
	return nil
}

func (g *jsonGauge) stringByte(c byte) {
	switch {
	case g.escaped:
		g.escaped = false
	case c == '\\':
		g.escaped = true
	case c == '"':
		g.inString = false
	case g.keyLength < len(g.key):
		g.key[g.keyLength] = c
		g.keyLength++
	}
}

func (g *jsonGauge) enter(bracket byte) error {
	if g.depth == maxJSONDepth {
		return g.file.refuse(1+g.lineEnds, "check the brackets", "the JSON is nested deeper than the limit of %d", maxJSONDepth)
	}
	list := jsonList{entries: 1}
	if bracket == '[' {
		switch string(g.key[:g.keyLength]) {
		case "vertices", "stations", "features":
			list.check = (*File).checkVertices
		case "matrix", "durations", "distances":
			list.check = (*File).checkMatrixSide
		case "":
			list.check = g.open[g.depth].check // A row has the limit of its matrix.
		}
	}
	g.depth++
	g.open[g.depth], g.keyLength = list, 0
	return nil
}
