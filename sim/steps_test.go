package sim

import (
	"math/rand/v2"
	"testing"

	"example.com/faust/internal/testkit"
)

func TestStepsAgreeWithReference(t *testing.T) {
	testkit.Seeds(t, 250, func(t *testing.T, r *rand.Rand) {
		c := testkit.RandomCircuit(t, r, testkit.AnyClocking(r, 1+r.IntN(25)))
		list := testkit.RandomFaults(t, r, c, r.IntN(70), r.IntN(3) == 0)
		checkEveryWay(t, r, list, testkit.RandomPatterns(t, r, c, testkit.Pick(r, 7, 20, 20, 70), r.IntN(3) == 0))
	})
}
