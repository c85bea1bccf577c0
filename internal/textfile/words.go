package textfile

import (
	"iter"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// longestTypo bounds the words compared, since the comparison is quadratic.
const longestTypo = 200

// DidYouMean names the known word that a mistyped one is nearest to, as a
// mend for an Error. It returns "" if none is near.
func DidYouMean(word string, known iter.Seq[string]) string {
	if len(word) > longestTypo {
		return ""
	}
	word = strings.ToLower(word)
	limit := min((len(word)+1)/3, 2)
	best := ""
	for candidate := range known {
		if len(candidate) > len(word)+limit || len(candidate) < len(word)-limit {
			continue
		}
		if d := typoDistance(word, strings.ToLower(candidate)); d <= limit {
			best, limit = candidate, d-1
		}
	}
	if best == "" {
		return ""
	}
	return "did you mean " + best + "?"
}

// typoDistance is the edit distance, with two swapped letters as one slip.
func typoDistance(a, b string) int {
	d := levenshtein.ComputeDistance(a, b)
	if d == 2 && len(a) == len(b) {
		for i := 1; i < len(a); i++ {
			if a[i-1] != b[i-1] && a[i-1] == b[i] && a[i] == b[i-1] {
				return 1
			}
		}
	}
	return d
}

// Count returns "1 noun" or "n nouns".
func Count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "s"), strings.HasSuffix(noun, "ch"), strings.HasSuffix(noun, "x"):
		noun += "es"
	default:
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
