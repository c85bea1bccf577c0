package sim

import (
	"example.com/faust/logic"
	"example.com/faust/sim/internal/kernel"
)

func lane(r *kernel.Row, i int) bool { return r[i/64]>>(i%64)&1 == 1 }

func setLane(r *kernel.Row, i int, bit bool) {
	r[i/64] &^= 1 << (i % 64)
	if bit {
		r[i/64] |= 1 << (i % 64)
	}
}

// addLanes is unrolled, which the compiler does not do for it.
func addLanes(r, more *kernel.Row) {
	r[0], r[1], r[2], r[3] = r[0]|more[0], r[1]|more[1], r[2]|more[2], r[3]|more[3]
	r[4], r[5], r[6], r[7] = r[4]|more[4], r[5]|more[5], r[6]|more[6], r[7]|more[7]
}

func flipLanes(r, which *kernel.Row) {
	for w := range r {
		r[w] ^= which[w]
	}
}

func firstLanes(count int) (r kernel.Row) {
	for w := range r {
		r[w] = logic.Mask(max(count-w*logic.WordSize, 0))
	}
	return r
}
