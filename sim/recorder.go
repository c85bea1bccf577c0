package sim

import (
	"math/bits"

	"example.com/faust/logic"
	"example.com/faust/response"
	"example.com/faust/sim/internal/kernel"
)

// A recorder turns one tile's outputs, a row of machines for each test, into
// responses, a word of tests for each machine. It is one worker's own.
type recorder struct {
	outcomesOnly bool
	tests        int // recorded so far
	good         []logic.Word
	unstable     history
	// flipped and unknown have a history for each output, or with outcomesOnly
	// one for all.
	flipped, unknown []history
	lanes            [kernel.Lanes][]response.Difference
}

// A history is a row for each test.
type history []kernel.Row

func newRecorder(y *layout, mostTests int, outcomesOnly bool) *recorder {
	outputs := len(y.circuit.Outputs())
	r := &recorder{outcomesOnly: outcomesOnly, good: make([]logic.Word, outputs), unstable: make(history, mostTests)}
	if outcomesOnly {
		outputs = 1
	}
	for range outputs {
		r.flipped = append(r.flipped, make(history, mostTests))
		if y.rails == 2 {
			r.unknown = append(r.unknown, make(history, mostTests))
		}
	}
	return r
}

// record notes the outputs as they stand.
func (r *recorder) record(y *layout, rows []kernel.Row, unstable *kernel.Row) {
	test := r.tests
	r.tests++
	r.unstable[test] = *unstable
	for o := range r.good {
		s := y.output(o)
		low, high := &rows[s.low.Index()], &rows[s.high.Index()]
		good, goodUnknown := low[0]&1, (low[0]^high[0])&1
		r.good[o].Ones |= good << test
		r.good[o].Unknowns |= goodUnknown << test
		if goodUnknown == 1 {
			continue
		}
		h := min(o, len(r.flipped)-1)
		flipped := &r.flipped[h][test]
		for w := range flipped {
			flipped[w] |= (low[w] ^ -good) & (high[w] ^ -good)
		}
		if r.unknown != nil {
			unknown := &r.unknown[h][test]
			for w := range unknown {
				unknown[w] |= low[w] ^ high[w]
			}
		}
	}
}

// flush moves what was recorded into the block, and starts afresh.
func (r *recorder) flush(t *tile, first bool, block *response.Stored) {
	if first {
		copy(block.Outputs, r.good)
	}
	for w := range logic.Words(len(t.machines)) {
		var unstable, flipped, unknown [64]uint64
		machines := t.machines[w*64 : min(w*64+64, len(t.machines))]
		var outcomes [64]response.Outcome
		r.unstable[:r.tests].takeColumn(w, &unstable)
		for h := range r.flipped {
			differ := r.flipped[h][:r.tests].takeColumn(w, &flipped)
			if r.unknown != nil {
				differ |= r.unknown[h][:r.tests].takeColumn(w, &unknown)
			}
			for ; differ != 0; differ &= differ - 1 {
				i := bits.TrailingZeros64(differ)
				d := response.Difference{Output: int32(h), Flipped: flipped[i] &^ unstable[i], Unknown: unknown[i] &^ unstable[i]}
				flipped[i], unknown[i] = 0, 0
				outcomes[i].Flipped |= d.Flipped
				outcomes[i].Unknown |= d.Unknown
				if !r.outcomesOnly && d.Flipped|d.Unknown != 0 && i < len(machines) {
					r.lanes[w*64+i] = append(r.lanes[w*64+i], d)
				}
			}
		}
		for i, m := range machines {
			if outcomes[i].Unstable = unstable[i]; m != 0 || first {
				block.Outcomes[m] = outcomes[i]
			}
		}
	}
	if !r.outcomesOnly {
		r.flushDifferences(t, block)
	}
	r.reset(logic.Words(len(t.machines)))
}

func (r *recorder) flushDifferences(t *tile, block *response.Stored) {
	for lane := 1; lane < len(t.machines); lane++ {
		m := t.machines[lane]
		block.Differing[m] = append(block.Differing[m][:0], r.lanes[lane]...)
		r.lanes[lane] = r.lanes[lane][:0]
	}
}

// reset clears the words that a tile with few machines left untaken.
func (r *recorder) reset(taken int) {
	if taken < kernel.RowWords {
		for h := range r.flipped {
			clear(r.flipped[h][:r.tests])
			if r.unknown != nil {
				clear(r.unknown[h][:r.tests])
			}
		}
	}
	clear(r.good)
	r.tests = 0
}

// takeColumn clears word w of every row, and leaves in byLane, which must be
// all 0, the tests in which each of its 64 lanes was set. It returns the lanes
// that ever were.
func (h history) takeColumn(w int, byLane *[64]uint64) (lanes uint64) {
	const sparse = 96 // bits below which moving them singly beats a transpose
	var byTest [64]uint64
	count := 0
	for test := range h {
		byTest[test], h[test][w] = h[test][w], 0
		lanes |= byTest[test]
		count += bits.OnesCount64(byTest[test])
	}
	if count > sparse {
		transpose(&byTest)
		*byLane = byTest
	} else if count > 0 {
		for test, word := range byTest[:len(h)] {
			for ; word != 0; word &= word - 1 {
				byLane[bits.TrailingZeros64(word)] |= 1 << test
			}
		}
	}
	return lanes
}

// transpose mirrors a square of bits, by swapping ever smaller blocks.
func transpose(m *[64]uint64) {
	mask := uint64(1)<<32 - 1
	for size := 32; size > 0; size /= 2 {
		for i := 0; i < 64; i = (i + size + 1) &^ size {
			swap := (m[i]>>size ^ m[(i+size)&63]) & mask
			m[i] ^= swap << size
			m[(i+size)&63] ^= swap
		}
		mask ^= mask << (size / 2)
	}
}

func newStored(outputs, machines int) *response.Stored {
	return &response.Stored{
		Outputs: make([]logic.Word, outputs), Outcomes: make([]response.Outcome, machines),
		Differing: make([][]response.Difference, machines),
	}
}
