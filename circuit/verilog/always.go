package verilog

import (
	"slices"

	"example.com/faust/catalogs"
	"example.com/faust/circuit/internal/netlist"
	"example.com/faust/internal/limit"
)

// A procedure follows an always block, as far as that is made of if, else and
// assignments, to find what each bit is given.
type procedure struct {
	clocked  bool
	writes   []write
	latest   map[netlist.Net]int  // 1 + the place of a net's last write
	blocked  map[netlist.Net]bool // assigned with =, and so not to be read again
	inTarget bool
}

type write struct {
	net netlist.Net
	drive
	previous int // what latest had
}

type edge struct {
	net     netlist.Net
	falling bool
}

// A control is an asynchronous branch of a flip-flop's block.
type control struct {
	active netlist.Net
	values map[netlist.Net]netlist.Net
}

func (p *parser) always() {
	offset, hasEvents := p.offset, p.is("always") || p.is("always_ff")
	var edges []edge
	if p.next(); hasEvents {
		edges = p.events(offset)
	}
	if p.clocked = len(edges) > 0; p.clocked {
		p.flipFlops(edges, offset)
	} else {
		p.latches(offset)
	}
	p.blocked = nil
}

// events returns the edges of a sensitivity list, or none if it has levels.
func (p *parser) events(offset int) (edges []edge) {
	if !p.accept('@') {
		p.behavioural(offset, "an always block with no @")
	}
	if p.accept('*') {
		return nil
	}
	levels := false
	p.expect('(')
	for more := !p.accept('*'); more; more = p.accept(',') || p.acceptText("or") {
		falling := p.is("negedge")
		if p.acceptText("posedge") || p.acceptText("negedge") {
			edges = append(edges, edge{p.bit(p.expression()), falling})
		} else {
			p.expression()
			levels = true
		}
	}
	if p.endList(')'); levels && len(edges) > 0 {
		p.behavioural(offset, "an always block with both edges and levels")
	}
	return edges
}

func (p *parser) latches(offset int) {
	for _, w := range p.branch() {
		if w.enable == netlist.One {
			p.module.Assign(w.net, w.data, offset)
		} else {
			p.module.Store(netlist.Storage{Q: w.net, Data: w.data, Clock: w.enable, Set: netlist.Open, Reset: netlist.Open, Latch: true}, offset)
		}
	}
}

// flipFlops takes each edge but one for an asynchronous control, which an if
// must test, and that one for the clock.
func (p *parser) flipFlops(edges []edge, offset int) {
	var controls []control
	var all []write
	blocks := 0
	for len(edges) > 1 && p.err == nil {
		for ; p.acceptBegin(); blocks++ {
		}
		tested := edge{net: netlist.Open}
		if p.acceptText("if") {
			tested = p.level(p.condition())
		}
		i := slices.Index(edges, tested)
		if i < 0 || !p.within(offset, limit.Nesting.Check(len(edges))) {
			p.behavioural(offset, "a block whose first if does not test its asynchronous control")
			return
		}
		writes := p.branch()
		if !p.acceptText("else") {
			p.behavioural(offset, "a flip-flop with no else for its clock")
		}
		edges, all, controls = slices.Delete(edges, i, i+1), append(all, writes...), append(controls, p.controlOf(tested, writes, offset))
	}
	loads := p.branch()
	for range blocks {
		if !p.acceptEnd() {
			p.behavioural(p.offset, "a statement outside the if of an asynchronous control")
		}
	}
	stored := map[netlist.Net]bool{}
	for i, w := range append(loads, all...) {
		if i >= len(loads) {
			w.data = w.net
		}
		if !stored[w.net] && p.spend(len(controls)) {
			stored[w.net] = true
			p.flipFlop(w, edges[0], controls, offset)
		}
	}
}

func (p *parser) controlOf(tested edge, writes []write, offset int) control {
	c := control{tested.net, map[netlist.Net]netlist.Net{}}
	for _, w := range writes {
		c.values[w.net], p.owners = w.data, []netlist.Net{writes[0].net}
	}
	if tested.falling {
		c.active = p.gate(catalogs.NOT, 0, offset, tested.net)
	}
	return c
}

func (p *parser) flipFlop(load write, clock edge, controls []control, offset int) {
	s := netlist.Storage{Q: load.net, Data: load.data, Clock: clock.net, FallingEdge: clock.falling}
	p.owners = []netlist.Net{s.Q}
	for _, c := range slices.Backward(controls) {
		value, assigned := c.values[s.Q]
		set, reset := netlist.Zero, netlist.Zero
		if assigned {
			set, reset = value, p.gate(catalogs.NOT, 0, offset, value)
		} else {
			s.Data = p.mux(0, offset, c.active, s.Data, s.Q)
		}
		if reset != netlist.One { // which wins over any set
			s.Set = p.chooseEnable(0, offset, c.active, s.Set, set)
		}
		s.Reset = p.chooseEnable(0, offset, c.active, s.Reset, reset)
	}
	for _, pin := range []*netlist.Net{&s.Set, &s.Reset} {
		if *pin == netlist.Zero {
			*pin = netlist.Open
		}
	}
	p.module.Store(s, offset)
}

func (p *parser) condition() *expression {
	p.expect('(')
	e := p.truth(p.expression())
	p.expect(')')
	return e
}

// level returns the net that a condition tests, as falling if it tests for 0.
func (p *parser) level(e *expression) edge {
	if e.form == inversion || e.form == reduction && e.function == catalogs.NOR && e.first.width == 1 {
		return edge{p.bit(e.first), true}
	}
	return edge{p.bit(e), false}
}

// branch reads a statement, and returns what it gives each net without keeping that.
func (p *parser) branch() (results []write) {
	mark := len(p.writes)
	p.statement()
	for _, w := range p.writes[mark:] {
		if w.previous <= mark {
			results = append(results, p.writes[p.latest[w.net]-1])
			if p.latest[w.net] = w.previous; w.previous == 0 {
				delete(p.latest, w.net)
			}
		}
	}
	p.writes = p.writes[:mark]
	return results
}

func (p *parser) write(n netlist.Net, d drive) {
	p.writes = append(p.writes, write{n, d, p.latest[n]})
	p.latest[n] = len(p.writes)
}

// current returns what a net has been given so far.
func (p *parser) current(n netlist.Net) drive {
	if i := p.latest[n]; i > 0 {
		return p.writes[i-1].drive
	}
	if p.clocked {
		return drive{n, netlist.One}
	}
	return drive{}
}

func (p *parser) acceptBegin() bool { return p.acceptLabelled("begin") }
func (p *parser) acceptEnd() bool   { return p.acceptLabelled("end") }

func (p *parser) acceptLabelled(keyword string) bool {
	found := p.acceptText(keyword)
	if found && p.accept(':') {
		p.name("a label")
	}
	return found
}

func (p *parser) statement() {
	if !p.descend() {
		return
	}
	p.skipDelay()
	switch offset := p.offset; {
	case p.accept(';'):
	case p.acceptBegin():
		for p.kind != endOfText && !p.acceptEnd() {
			p.statement()
		}
	case p.acceptText("if"):
		p.ifElse(offset)
	default:
		p.proceduralAssignment()
	}
	p.depth--
}

func (p *parser) ifElse(offset int) {
	condition := p.condition()
	ifOne, ifZero := p.branch(), []write(nil)
	if p.acceptText("else") {
		ifZero = p.branch()
	}
	both := slices.Concat(ifOne, ifZero)
	if len(both) == 0 || !p.spend(len(both)) {
		return
	}
	p.owners = []netlist.Net{both[0].net}
	tested, arms := p.level(condition), map[netlist.Net][2]drive{}
	for i, w := range both {
		pair, seen := arms[w.net]
		if !seen {
			pair = [2]drive{p.current(w.net), p.current(w.net)}
		}
		if i < len(ifOne) != tested.falling {
			pair[1] = w.drive
		} else {
			pair[0] = w.drive
		}
		arms[w.net] = pair
	}
	for _, w := range both {
		if pair, due := arms[w.net]; due {
			delete(arms, w.net)
			p.owners[0] = w.net
			p.write(w.net, p.choose(0, offset, tested.net, pair[0], pair[1]))
		}
	}
}

// target reads the left side of an assignment in a block, up to its = or <=.
func (p *parser) target() (e *expression, blocking bool) {
	first := p.token
	if first.kind == word && slices.Contains(statementKeywords, first.text) {
		p.behavioural(first.offset, first.text)
	}
	p.inTarget = true
	e = p.primary()
	p.inTarget = false
	return e, p.assignmentMark(first)
}

var statementKeywords = []string{"case", "casez", "casex", "for", "while", "repeat", "forever", "wait", "fork", "disable", "force", "assert"}

func (p *parser) assignmentMark(first token) (blocking bool) {
	if blocking = p.accept('='); !blocking && !p.acceptText("<=") {
		p.behavioural(first.offset, "the statement that starts with "+first.text)
	}
	p.skipDelay()
	return blocking
}

func (p *parser) proceduralAssignment() {
	p.terms = 0 // those of earlier assignments are done with
	target, blocking := p.target()
	value := p.expression()
	if p.expect(';'); value.floats {
		p.behavioural(value.offset, "z in an always block")
	}
	nets := p.targets(target)
	p.owners = nets
	for i, n := range p.evaluate(value, len(nets), value.signed) {
		p.write(nets[i], drive{n, netlist.One})
	}
	if blocking && p.blocked == nil {
		p.blocked = map[netlist.Net]bool{}
	}
	for i := 0; blocking && i < len(nets); i++ {
		p.blocked[nets[i]] = true
	}
}

func (p *parser) checkRead(e *expression) {
	if len(p.blocked) == 0 || p.inTarget || !p.spend(e.width) {
		return
	}
	for bit := range netlist.Net(e.width) {
		if p.blocked[e.net+bit] {
			p.behavioural(e.offset, "a variable that is read after it is assigned")
		}
	}
}
