package sim

import (
	"sort"

	"example.com/faust/sim/internal/kernel"
)

// A program is the operations of some steps for one tile, in one piece so that
// the kernel is called once for all that lies between two FBKs.
type program struct {
	ops    []kernel.Op
	pieces []piece
	stops  []stop
}

// A piece is a run of steps whose operations start at op.
type piece struct {
	step int32
	op   int
}

// A stop is the end of an FBK's step, and where to go if the FBK changes.
type stop struct {
	feedback
	op               int
	backOp, backStop int
}

// assemble replaces the program with the steps of the spans, which are in order.
func (p *program) assemble(y *layout, patches []patch, spans ...span) {
	p.ops, p.pieces, p.stops = p.ops[:0], p.pieces[:0], p.stops[:0]
	feedbacks := y.feedbacks
	for _, s := range spans {
		patches = patches[sort.Search(len(patches), func(i int) bool { return patches[i].step >= s.from }):]
		feedbacks = feedbacks[sort.Search(len(feedbacks), func(i int) bool { return feedbacks[i].step >= s.from }):]
		for step := s.from; step < s.to; {
			p.pieces = append(p.pieces, piece{step, len(p.ops)})
			end := s.to
			if len(feedbacks) > 0 {
				end = min(end, feedbacks[0].step+1)
			}
			if len(patches) > 0 && patches[0].step == step {
				p.ops, patches, end = append(p.ops, patches[0].ops...), patches[1:], step+1
			} else {
				if len(patches) > 0 {
					end = min(end, patches[0].step)
				}
				p.ops = append(p.ops, y.ops[y.starts[step]:y.starts[end]]...)
			}
			if len(feedbacks) > 0 && feedbacks[0].step == end-1 {
				p.addStop(y, feedbacks[0])
				feedbacks = feedbacks[1:]
			}
			step = end
		}
	}
}

// addStop relies on the successors of an FBK being due whenever it is.
func (p *program) addStop(y *layout, f feedback) {
	s := stop{feedback: f, op: len(p.ops), backOp: len(p.ops), backStop: len(p.stops) + 1}
	if f.goBack <= f.step {
		in := p.pieces[sort.Search(len(p.pieces), func(i int) bool { return p.pieces[i].step > f.goBack })-1]
		s.backOp = in.op + int(y.starts[f.goBack]-y.starts[in.step])
		s.backStop = sort.Search(len(p.stops), func(i int) bool { return p.stops[i].step >= f.goBack })
	}
	p.stops = append(p.stops, s)
}
