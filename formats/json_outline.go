package formats

import (
	"iter"
	"strings"
)

// jsonOutline yields the offset and the text of each bracket, comma and string. The text need
// not be valid JSON, and nothing is allocated.
func jsonOutline(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for i := 0; i < len(text); i++ {
			start := i
			switch text[i] {
			case '"':
				for i++; i < len(text) && text[i] != '"'; i++ {
					if text[i] == '\\' {
						i++
					}
				}
			case '{', '}', '[', ']', ',':
			default:
				continue
			}
			if !yield(start, text[start:min(i+1, len(text))]) {
				return
			}
		}
	}
}

// jsonDialect tells the kind of a JSON text by the first of its top-level keys that belongs to only one.
func jsonDialect(text string) Format {
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return JSON
	}
	depth, atKey := 0, false
	for _, token := range jsonOutline(text) {
		if atKey && depth == 1 {
			switch token {
			case `"vertices"`, `"matrix"`, `"edges"`:
				return JSON
			case `"data"`:
				return GBFS
			case `"features"`, `"geometry"`, `"geometries"`, `"coordinates"`:
				return GeoJSON
			case `"code"`, `"durations"`, `"distances"`, `"sources"`, `"destinations"`:
				return OSRM
			}
		}
		depth += depthChange(token)
		atKey = token[0] == '{' || token[0] == ','
	}
	return JSON
}

func isDialect(format Format) func(text string) bool {
	return func(text string) bool { return jsonDialect(text) == format }
}

func depthChange(token string) int {
	switch token[0] {
	case '{', '[':
		return 1
	case '}', ']':
		return -1
	}
	return 0
}

// checkJSONLimits refuses deep nesting, and too long a list of vertices or of a matrix, before any is read.
func (f *File) checkJSONLimits(text string) error {
	var (
		open [maxJSONDepth + 1]struct {
			key     string // of a list, or of the matrix that it is a row of
			entries int
		}
		depth    int
		previous string
	)
	for at, token := range jsonOutline(text) {
		switch token[0] {
		case '{', '[':
			if depth++; depth > maxJSONDepth {
				return f.refuse(lineAt(text, at), "check the brackets", "the JSON is nested deeper than the limit of %d", maxJSONDepth)
			}
			open[depth].key, open[depth].entries = "", 1
			if token[0] == '[' {
				open[depth].key = open[depth-1].key
				if strings.HasPrefix(previous, `"`) {
					open[depth].key = previous
				}
			}
		case '}', ']':
			depth = max(0, depth-1)
		case ',':
			list := &open[depth]
			list.entries++
			if list.entries == maxMatrixSide+1 || list.entries == maxVertices+1 {
				if err := f.checkJSONList(list.key, lineAt(text, at), list.entries); err != nil {
					return err
				}
			}
		}
		previous = token
	}
	return nil
}

func (f *File) checkJSONList(key string, line, entries int) error {
	switch key {
	case `"vertices"`, `"stations"`, `"features"`:
		return f.checkVertices(line, entries)
	case `"matrix"`, `"durations"`, `"distances"`:
		return f.checkMatrixSide(line, entries)
	}
	return nil
}
