package patterns

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/faust/internal/textfile"
)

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
