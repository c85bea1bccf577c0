package testkit

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

var piece = regexp.MustCompile(`\w+|\s+|.`)

// Damage drops, repeats or replaces a few of a text's words and marks, or cuts it short.
func Damage(r *rand.Rand, text string) string {
	pieces := piece.FindAllString(text, -1)
	for range 1 + r.IntN(3) {
		switch i := r.IntN(len(pieces)); r.IntN(16) {
		case 0:
			pieces = pieces[:i+1]
		case 1, 2, 3:
			pieces[i] = ""
		case 4, 5, 6:
			pieces = slices.Insert(pieces, i, Pick(r, pieces...))
		default:
			pieces[i] = Pick(r, pieces...)
		}
	}
	return strings.Join(pieces, "")
}
