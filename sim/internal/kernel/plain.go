package kernel

import "math/bits"

func runGo(ops []Op, rows []Row) {
	for i := range ops {
		compute(&rows[ops[i].Dst.Index()], &ops[i], rows)
	}
}

// compute is unrolled, which the compiler does not do for it.
func compute(dst *Row, op *Op, rows []Row) {
	s, a, b, x := &rows[op.If.Index()], &rows[op.Then.Index()], &rows[op.Else.Index()], &rows[op.Flip.Index()]
	dst[0] = (a[0]^b[0])&s[0] ^ b[0] ^ x[0]
	dst[1] = (a[1]^b[1])&s[1] ^ b[1] ^ x[1]
	dst[2] = (a[2]^b[2])&s[2] ^ b[2] ^ x[2]
	dst[3] = (a[3]^b[3])&s[3] ^ b[3] ^ x[3]
	dst[4] = (a[4]^b[4])&s[4] ^ b[4] ^ x[4]
	dst[5] = (a[5]^b[5])&s[5] ^ b[5] ^ x[5]
	dst[6] = (a[6]^b[6])&s[6] ^ b[6] ^ x[6]
	dst[7] = (a[7]^b[7])&s[7] ^ b[7] ^ x[7]
}

func propagateGo(g *Graph, rows []Row, s *Scratch, from, stop uint64) int {
	value := rows[g.Ops[from].Dst.Index()]
	for w := range value {
		value[w] = ^value[w]
	}
	changed, word, lastWord := 0, from/64, from/64
	for i := from; ; {
		if dst := &rows[g.Ops[i].Dst.Index()]; *dst != value {
			*dst, s.changed[changed] = value, uint32(i)
			if changed++; i == stop {
				return changed
			}
			for _, wake := range g.Wakes[g.Starts[i]:g.Starts[i+1]] {
				s.pending[wake.Word] |= wake.Mask
				lastWord = max(lastWord, wake.Word)
			}
		}
		for s.pending[word] == 0 {
			if word++; word > lastWord {
				return changed
			}
		}
		i = word*64 + uint64(bits.TrailingZeros64(s.pending[word]))
		s.pending[word] &= s.pending[word] - 1
		compute(&value, &g.Ops[i], rows)
	}
}
