// Package difftree is the diagnostic tree: each test splits the machines that
// earlier tests could not tell apart. It knows no simulator.
//
// A tree stores only its splits, fewer than it has machines. Its levels and
// nodes are derived from them when asked for.
package difftree

import (
	"cmp"
	"math/bits"
	"slices"

	"example.com/faust/response"
)

// Mark stands in a Split for the unstable mark, which is looked at before any output.
const Mark = -1

// A Split is the place where two machines first differ.
type Split struct {
	Level  int32 // the test, from 1
	Output int32 // from 0, or Mark
}

func (s Split) compare(t Split) int {
	return cmp.Or(cmp.Compare(s.Level, t.Level), cmp.Compare(s.Output, t.Output))
}

// A Tree sorts machines by their responses. Machine 0 is the good one.
type Tree struct {
	outputs int
	// sorted holds the machines in the order of their responses, so that every
	// subset of every level is a run. splits[i] parts sorted[i] from the machine
	// before; its Level is 0 if nothing does.
	sorted   []int32
	splits   []Split
	open     []run // the subsets with more than one machine
	alone    []bool
	classes  int
	tests    int
	deepest  int // the last level with a split
	unknowns bool
	tally    *response.Tally
}

type run struct{ from, to int32 }

// New returns a tree with no levels, for that many faulty machines and outputs.
func New(faulty, outputs int) *Tree {
	n := faulty + 1
	t := &Tree{
		outputs: outputs, sorted: make([]int32, n), splits: make([]Split, n), alone: make([]bool, n),
		classes: 1, tally: response.NewTally(n, 1),
	}
	for m := range t.sorted {
		t.sorted[m] = int32(m)
	}
	t.close(run{0, int32(n)})
	return t
}

// Wanted reports whether further tests can tell the tree anything about a
// machine. Those that it no longer wants need not be simulated.
func (t *Tree) Wanted(machine int) bool { return !t.alone[machine] || t.tally.Undetected(machine) }

// Add is SORTRE, for each test of the next block.
func (t *Tree) Add(b response.Block) {
	t.tally.Add(response.Stretch{Blocks: []response.Block{b}}, t.tally.Undetected)
	open := t.open
	t.open = nil
	var s sorter
	for _, subset := range open {
		t.refine(&s, b, subset)
	}
	_, count := b.Span()
	t.tests += count
}

// A signature is one machine's responses to one block.
type signature struct {
	machine  int32
	from, to int32 // in sorter.differences
	unstable uint64
}

type sorter struct {
	signatures  []signature
	differences []response.Difference
}

func (t *Tree) refine(s *sorter, b response.Block, subset run) {
	s.signatures, s.differences = s.signatures[:0], s.differences[:0]
	splits := false
	for _, m := range t.sorted[subset.from:subset.to] {
		outcome, from := b.Outcome(int(m)), len(s.differences)
		if outcome.Flipped|outcome.Unknown != 0 {
			s.differences = b.Differences(int(m), s.differences)
			t.unknowns = t.unknowns || outcome.Unknown != 0
		}
		this := signature{m, int32(from), int32(len(s.differences)), outcome.Unstable}
		s.signatures = append(s.signatures, this)
		first := s.signatures[0]
		splits = splits || this.unstable != first.unstable || !slices.Equal(s.of(this), s.of(first))
	}
	if !splits {
		t.open = append(t.open, subset)
		return
	}
	slices.SortFunc(s.signatures, func(a, b signature) int {
		_, order := s.firstDifference(a, b)
		return cmp.Or(order, cmp.Compare(a.machine, b.machine))
	})
	start := subset.from
	for i, this := range s.signatures {
		at := subset.from + int32(i)
		t.sorted[at] = this.machine
		if i == 0 {
			continue
		}
		if split, order := s.firstDifference(s.signatures[i-1], this); order != 0 {
			split.Level += int32(t.tests)
			t.splits[at], t.deepest = split, max(t.deepest, int(split.Level))
			t.classes++
			t.close(run{start, at})
			start = at
		}
	}
	t.close(run{start, subset.to})
}

func (t *Tree) close(subset run) {
	if subset.to-subset.from == 1 {
		t.alone[t.sorted[subset.from]] = true
	} else {
		t.open = append(t.open, subset)
	}
}

func (s *sorter) of(g signature) []response.Difference { return s.differences[g.from:g.to] }

// firstDifference compares two signatures test by test, and within a test by
// the mark and then each output. The order is 0 if they are equal.
func (s *sorter) firstDifference(a, b signature) (split Split, order int) {
	earlier := ^uint64(0) // the tests before the first difference found so far
	note := func(output int32, x, y response.Difference) {
		if differ := ((x.Flipped ^ y.Flipped) | (x.Unknown ^ y.Unknown)) & earlier; differ != 0 {
			test := bits.TrailingZeros64(differ)
			split, earlier = Split{int32(test + 1), output}, 1<<test-1
			order = cmp.Compare(x.Flipped>>test&1|x.Unknown>>test&1<<1, y.Flipped>>test&1|y.Unknown>>test&1<<1)
		}
	}
	note(Mark, response.Difference{Flipped: a.unstable}, response.Difference{Flipped: b.unstable})
	for p, q := s.of(a), s.of(b); len(p)+len(q) > 0 && earlier != 0; {
		var x, y response.Difference
		x, y, p, q = nextOutput(p, q)
		note(x.Output, x, y)
	}
	return split, order
}

// nextOutput takes the lowest output that either list has; the list that lacks
// it gives no difference there.
func nextOutput(p, q []response.Difference) (x, y response.Difference, pRest, qRest []response.Difference) {
	switch {
	case len(q) == 0 || len(p) > 0 && p[0].Output < q[0].Output:
		return p[0], response.Difference{Output: p[0].Output}, p[1:], q
	case len(p) == 0 || q[0].Output < p[0].Output:
		return response.Difference{Output: q[0].Output}, q[0], p, q[1:]
	}
	return p[0], q[0], p[1:], q[1:]
}
