package difftree

import (
	"context"
	"slices"

	"example.com/faust/internal/workers"
	"example.com/faust/response"
)

// A Partition is the leaves of a tree, without the tree. It need not know where
// two machines first differ, so it looks at outputs only for machines that fail
// the same tests. It compares them by response.Digest.
type Partition struct {
	open     [][]int32 // the classes with more than one machine
	alone    []bool
	classes  int
	tally    *response.Tally
	dividers []divider // by worker
}

// NewPartition returns one class of that many faulty machines and the good one.
// Jobs is the most cores to use; 0 means all.
func NewPartition(faulty, jobs int) *Partition {
	p := &Partition{
		alone: make([]bool, faulty+1), classes: 1, tally: response.NewTally(faulty+1, jobs),
		dividers: make([]divider, workers.Count(jobs)),
	}
	if faulty > 0 {
		p.open = [][]int32{make([]int32, faulty+1)}
		for m := range p.open[0] {
			p.open[0][m] = int32(m)
		}
	}
	return p
}

// Wanted is as for a Tree.
func (p *Partition) Wanted(machine int) bool { return !p.alone[machine] || p.tally.Undetected(machine) }

// ClassCount returns the number of classes, the good machine's included.
func (p *Partition) ClassCount() int { return p.classes }

// Totals returns how many machines the tests detect.
func (p *Partition) Totals() response.Totals { return p.tally.Totals() }

// shallow is how many differing outputs are looked at before all are. In a deep
// circuit such as a multiplier, they settle most cases at a small part of the cost.
const shallow = 2

// Add splits the classes by the next stretch of tests.
func (p *Partition) Add(ctx context.Context, s response.Stretch) (err error) {
	p.tally.Add(s, p.tally.Undetected)
	if s.Tracer == nil {
		p.open, err = p.divide(ctx, p.open, byOutputs(s))
		return err
	}
	doubtful, err := p.divide(ctx, p.open, func(d *divider, class []int32) {
		for _, m := range class {
			d.keys = append(d.keys, d.Words(s.Tracer.Flipped(int(m))))
		}
	})
	p.open = p.open[:0]
	for _, depth := range []int{shallow, 0} {
		doubtful = slices.DeleteFunc(doubtful, func(class []int32) bool {
			settled := isSettled(s.Tracer, class)
			if settled {
				p.open = append(p.open, class)
			}
			return settled
		})
		if err == nil && len(doubtful) > 0 {
			if err = s.Tracer.Trace(ctx, slices.Concat(doubtful...), depth); err == nil {
				doubtful, err = p.divide(ctx, doubtful, byOutputs(s))
			}
		}
	}
	p.open = append(p.open, doubtful...)
	return err
}

// isSettled reports whether machines that fail the same tests must also fail the
// same outputs.
func isSettled(t response.Tracer, class []int32) bool {
	route := t.Route(int(class[0]))
	return slices.Max(t.Flipped(int(class[0]))) == 0 || !slices.ContainsFunc(class[1:], func(m int32) bool { return t.Route(int(m)) != route })
}

// byOutputs compares a class on the outputs that are known for all its machines.
func byOutputs(s response.Stretch) func(*divider, []int32) {
	return func(d *divider, class []int32) {
		outputs := int32(response.EveryOutput)
		for i := 0; i < len(class) && s.Tracer != nil; i++ {
			outputs = min(outputs, s.Tracer.Traced(int(class[i])))
		}
		for _, m := range class {
			var key response.Digest
			for _, b := range s.Blocks {
				key = d.Extend(key, b, int(m), outputs)
			}
			d.keys = append(d.keys, key)
		}
	}
}

// divide splits each class by the keys that addKeys gives its machines, and
// returns the parts with more than one.
func (p *Partition) divide(ctx context.Context, classes [][]int32, addKeys func(*divider, []int32)) ([][]int32, error) {
	const machinesPerPiece = 2048
	starts, size := []int{0}, 0
	for i, class := range classes {
		if size += len(class); size >= machinesPerPiece || i == len(classes)-1 {
			starts, size = append(starts, i+1), 0
		}
	}
	open, splits := make([][][]int32, len(starts)-1), make([]int, len(starts)-1)
	err := workers.Each(ctx, len(p.dividers), len(open), func(worker, piece int) {
		d, parts, made := &p.dividers[worker], make([][]int32, 0, starts[piece+1]-starts[piece]), 0
		for _, class := range classes[starts[piece]:starts[piece+1]] {
			d.keys = slices.Grow(d.keys[:0], len(class))
			addKeys(d, class)
			sizes := d.arrange(class)
			made, parts = made+len(sizes)-1, slices.Grow(parts, min(len(sizes), len(class)-len(sizes)))
			for _, size := range sizes {
				if size == 1 {
					p.alone[class[0]] = true
				} else {
					parts = append(parts, class[:size])
				}
				class = class[size:]
			}
		}
		open[piece], splits[piece] = parts, made
	})
	for _, made := range splits {
		p.classes += made
	}
	for i := range p.dividers {
		if cap(p.dividers[i].keys) > 64*machinesPerPiece {
			p.dividers[i] = divider{} // only the first class is that large
		}
	}
	return slices.Concat(open...), err
}
