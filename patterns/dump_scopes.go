package patterns

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/faust/internal/textfile"
	"example.com/faust/internal/vcd"
)

const (
	// mostScopes bounds the scopes that are kept though they lack some input, in
	// case they come again with more. A gate-level dump has a clk in every flip-flop.
	mostScopes = 1 << 10
	// longestScope bounds the paths under which ports are sought.
	longestScope = 1 << 12
)

// A tap is where a dump holds one port.
type tap struct {
	code       string
	width, bit int  // bit counts from the left
	loose      bool // the name is in another case, or the signal has other bits too
}

// A scope has the signals, at one level of a dump, that are named after ports.
type scope struct {
	path                   string
	depth                  int
	taps                   map[int]tap // by slot
	inputs, outputs, loose int         // the taps of each kind
	clocked                bool        // one of them is a clock's
}

// scopes find where a dump holds the ports, as its declarations go by.
type scopes struct {
	*directory
	path        []byte    // of the open scope, with a dot before each level
	starts      []int     // of its levels
	initials    [256]bool // of the ports' names, which spares most signals a search
	spare       *scope    // one that was not kept, to use again
	current     *scope    // nil until the open scope has a tap
	kept        map[string]*scope
	best, rival *scope // the rival is as good, and has other signals
	met         bool   // the scope that was asked for is in the dump
}

func newScopes(d *directory) scopes {
	s := scopes{directory: d, kept: map[string]*scope{}}
	for _, name := range d.names {
		s.initials[initial(name)] = true
	}
	return s
}

// initial is the same for all names that could match.
func initial(name string) byte {
	if name = strings.TrimLeft(name, `\ `); name == "" || name[0] >= utf8.RuneSelf {
		return 0
	}
	return name[0] | 0x20
}

func (s *scopes) Enter(name string) {
	s.close()
	s.starts, s.path = append(s.starts, len(s.path)), append(append(s.path, '.'), strings.TrimPrefix(name, `\`)...)
	s.met = s.met || s.Scope != "" && s.isAskedFor()
}

func (s *scopes) Leave() {
	s.close()
	last := len(s.starts) - 1
	s.starts, s.path = s.starts[:last], s.path[:s.starts[last]]
}

// isAskedFor lets a scope be named without the levels above it, and with slashes.
func (s *scopes) isAskedFor() bool {
	wanted := "." + strings.Trim(strings.ReplaceAll(s.Scope, "/", "."), ".")
	return strings.ReplaceAll(string(s.path[max(len(s.path)-len(wanted), 0):]), "/", ".") == wanted
}

// isWanted is false below a scope that could not be bettered.
func (s *scopes) isWanted() bool {
	if b := s.best; len(s.path) > longestScope || b != nil && len(s.starts) > b.depth && s.lacks(b) == 0 && b.outputs == len(s.Outputs) && b.loose == 0 {
		return false
	}
	return s.Scope == "" || s.current != nil || s.isAskedFor()
}

func (s *scopes) Declare(v vcd.Variable) {
	if !s.initials[initial(v.Name)] || !s.isWanted() {
		return
	}
	name := v.Name + v.Range
	base, left, right, ranged := cutRange(name)
	if ranged = ranged && span(left, right) == v.Width; !ranged {
		base, left, right = v.Name, v.Width-1, 0
	}
	entries, exactly := s.lookup(name)
	if ranged && len(entries) == 0 {
		entries, exactly = s.lookup(base)
	} else {
		ranged, left, right = false, v.Width-1, 0
	}
	for _, e := range entries {
		// A testbench's [7:0] may be wired to a port's [1:8]. Single ports have only their indexes to go by.
		if len(e.slots) == v.Width && (e.declared || !ranged || !e.bus && left == 0) {
			for bit, slot := range e.slots {
				s.tap(slot, tap{v.Code, v.Width, bit, !exactly})
			}
		} else if e.bus && (ranged || v.Width > len(e.slots)) {
			s.tapByIndex(e, tap{code: v.Code, width: v.Width, loose: !exactly || v.Width > len(e.slots)}, left, right)
		}
	}
	if len(entries) == 0 && len(s.scattered) > 0 {
		for _, bit := range s.scattered[fold(base)] {
			s.tapByIndex(bit, tap{code: v.Code, width: v.Width, loose: bit.name != strings.TrimPrefix(base, `\`)}, left, right)
		}
	}
}

func (s *scopes) tapByIndex(bus *entry, t tap, left, right int) {
	low, high := max(min(left, right), min(bus.left, bus.right)), min(max(left, right), max(bus.left, bus.right))
	for index := low; index <= high; index++ {
		t.bit = span(left, index) - 1
		s.tap(bus.slotAt(index), t)
	}
}

// tap keeps a port's first signal, unless a later one fits better.
func (s *scopes) tap(slot int, t tap) {
	if s.current == nil {
		s.current = s.open()
	}
	at := s.current
	old, had := at.taps[slot]
	switch {
	case had && (t.loose || !old.loose):
		return
	case had:
		at.loose--
	case s.isInput(slot):
		at.inputs++
	case s.isObserved(slot):
		at.outputs++
	}
	if t.code = strings.Clone(t.code); t.loose {
		at.loose++
	}
	at.taps[slot], at.clocked = t, at.clocked || slices.Contains(s.clocks, slot)
}

func (s *scopes) open() *scope {
	path := string(s.path[min(len(s.path), 1):])
	if at := s.kept[path]; at != nil {
		return at
	}
	at := s.spare
	if s.spare = nil; at == nil {
		at = &scope{taps: map[int]tap{}}
	}
	clear(at.taps)
	*at = scope{path: path, depth: len(s.starts), taps: at.taps}
	return at
}

// lacks counts what a scope must have and does not.
func (s *scopes) lacks(at *scope) int {
	if s.Clocking.Cycles && !at.clocked {
		return len(s.Inputs) - at.inputs + 1
	}
	return len(s.Inputs) - at.inputs
}

// close weighs the scope whose declarations have just ended.
func (s *scopes) close() {
	at, best := s.current, s.best
	if s.current = nil; at == nil {
		return
	}
	order := -1
	if best != nil && best != at {
		order = cmp.Or(s.lacks(at)-s.lacks(best), best.outputs-at.outputs, min(at.loose, 1)-min(best.loose, 1), at.depth-best.depth)
	}
	if order < 0 {
		s.best, s.rival = at, nil
	} else if order == 0 && s.rival == nil && !maps.Equal(at.taps, best.taps) {
		s.rival = at
	}
	if order < 0 || at == s.rival || len(s.kept) < mostScopes {
		s.kept[at.path] = at
	} else if s.kept[at.path] == nil {
		s.spare = at
	}
}

// choose returns the shallowest scope that has all the ports, or else one that has
// all the inputs and the most outputs.
func (s *scopes) choose() (*scope, error) {
	s.close()
	switch at := s.best; {
	case s.Scope != "" && !s.met:
		return nil, fmt.Errorf("the dump has no scope named %s\nname it with dots, as in tb.dut; with no scope given, faust finds one", s.Scope)
	case at == nil && s.Scope != "":
		return nil, fmt.Errorf("scope %s has none of the circuit's ports\nwith no scope given, faust finds one", s.Scope)
	case at == nil:
		return nil, errors.New("the dump has none of the circuit's ports\n" + dumpThePorts)
	case at.inputs < len(s.Inputs):
		missing := s.missing(at, 0, len(s.Inputs))
		return nil, fmt.Errorf("no scope has all the inputs: the nearest, %s, lacks %s\n%s", at.name(), someOf(missing), dumpThePorts)
	case s.lacks(at) > 0 && s.hasImpliedClock():
		return nil, fmt.Errorf("the netlist does not name its clock, and scope %s has no signal named like one\nname it one of %s",
			at.name(), strings.Join(usualClocks, ", "))
	case s.lacks(at) > 0:
		return nil, fmt.Errorf("scope %s lacks the clock, %s\n%s", at.name(), s.Clocking.Clocks[0], dumpThePorts)
	}
	return s.best, nil
}

const dumpThePorts = "dump the instance of the circuit, as $dumpvars(1, tb.dut) does"

// missing names the ports, of those in some slots, that a scope lacks.
func (s *scopes) missing(at *scope, first, count int) (names []string) {
	for slot := first; slot < first+count; slot++ {
		if _, found := at.taps[slot]; !found {
			names = append(names, s.names[slot])
		}
	}
	return names
}

func (s *scope) name() string { return cmp.Or(s.path, "at the top") }

// doubts words what is odd about the chosen scope.
func (s *scopes) doubts() (doubts []string) {
	isProbe := func(name string) bool {
		return s.Declared != nil && !slices.ContainsFunc(s.exact[name], func(e *entry) bool { return e.output && !s.isObserved(e.slots[0]) })
	}
	if missing := slices.DeleteFunc(s.missing(s.best, len(s.Inputs), len(s.Outputs)), isProbe); len(missing) > 0 {
		doubts = append(doubts, fmt.Sprintf("scope %s lacks %s, so nothing is checked there: %s", s.best.name(), textfile.Count(len(missing), "output"), someOf(missing)))
	}
	if s.rival != nil {
		doubts = append(doubts, fmt.Sprintf("scopes %s and %s both have the ports; the first is read, unless --scope names another", s.best.name(), s.rival.name()))
	}
	return doubts
}
