package formats

import (
	"strconv"
	"strings"
)

// quote shows a piece of the input in a message, cut short if it is long.
func quote(text string) string {
	const longest = 40
	shown := 0
	for i := range text {
		if shown++; shown > longest {
			return strconv.Quote(text[:i]) + "…"
		}
	}
	return strconv.Quote(text)
}

// alternatives returns "a, b or c".
func alternatives(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// nearest returns the known word that word is most likely a slip for, if any is close.
func nearest(word string, known []string) (best string, ok bool) {
	fewest := 2 + len(word)/4
	for _, candidate := range known {
		if len(word) > 2*len(candidate)+2 {
			continue
		}
		if edits := editDistance(strings.ToLower(word), strings.ToLower(candidate)); edits < min(fewest, len(candidate)) {
			best, fewest = candidate, edits
		}
	}
	return best, best != ""
}

// suggest returns the remedy for a word that is not one of the known ones.
func suggest(word string, known []string) string {
	if best, ok := nearest(word, known); ok {
		return "did you mean " + quote(best) + "?"
	}
	return "use " + alternatives(known)
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	edits := make([][]int, len(a)+1)
	for i := range edits {
		edits[i] = make([]int, len(b)+1)
		for j := range edits[i] {
			if i == 0 || j == 0 {
				edits[i][j] = i + j
				continue
			}
			replaced := edits[i-1][j-1]
			if a[i-1] != b[j-1] {
				replaced++
			}
			edits[i][j] = min(replaced, edits[i-1][j]+1, edits[i][j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				edits[i][j] = min(edits[i][j], edits[i-2][j-2]+1)
			}
		}
	}
	return edits[len(a)][len(b)]
}
