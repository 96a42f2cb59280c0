package formats

import (
	"iter"
	"strings"
)

// jsonOutline yields each bracket, comma and string. The text need
// not be valid JSON, and nothing is allocated.
func jsonOutline(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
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
			if !yield(text[start:min(i+1, len(text))]) {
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
	for token := range jsonOutline(text) {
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
