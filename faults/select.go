package faults

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"example.com/faust/circuit"
	"example.com/faust/internal/textfile"
	"example.com/faust/lang"
)

// Read reads a file of fault definitions, such as the names that a List
// prints, one to a line. The name is for messages.
func Read(name string, r io.Reader, c *circuit.Circuit, model Model) (*List, error) {
	file, err := textfile.Read(name, r)
	if err != nil {
		return nil, err
	}
	definitions, err := lang.ParseFaults(name, file.Text)
	if err != nil {
		return nil, err
	}
	if len(definitions) == 0 {
		return nil, file.Errorf(0, "no fault is named").Mend("write one fault to a line, such as N16 s@1")
	}
	return Select(name, file.Text, definitions, c, model)
}

// Select gives each fault that the definitions name a machine; the first
// fault of a definition marked + joins the machine before it. The definitions
// were parsed from text, which messages quote under the given name.
func Select(name, text string, definitions []lang.Definition, c *circuit.Circuit, model Model) (*List, error) {
	list := None(c, model)
	s := selector{resolver: newResolver(list.sites, &textfile.File{Name: name, Text: text}), list: list}
	var errs textfile.List
	for i := 0; i < len(definitions) && !errs.Full(); i++ {
		if i == 0 && definitions[0].Joined {
			errs.Add(s.errorf(definitions[0].Lead, "+ joins a fault to the machine before it, and there is none"))
			continue
		}
		errs.Add(s.add(definitions[i]))
	}
	if len(errs) > 0 {
		return nil, errs
	}
	s.fillList()
	list.warnings.Sort()
	return list, nil
}

type selector struct {
	*resolver
	list     *List
	machines [][]Fault
	offsets  []int // of each machine's definition
}

func (s *selector) add(d lang.Definition) error {
	faults, err := s.resolve(d)
	if err != nil {
		return err
	}
	if d.Joined {
		if err := s.join(faults[0], d.Lead); err != nil {
			return err
		}
		faults = faults[1:]
	}
	for _, f := range faults {
		s.machines = append(s.machines, []Fault{f})
		s.offsets = append(s.offsets, d.Lead.Pos.Offset)
	}
	return nil
}

func (s *selector) join(f Fault, at lang.Word) error {
	if len(s.machines) == 0 {
		return nil // the definition before was wrong, and is reported
	}
	last := &s.machines[len(s.machines)-1]
	i := slices.IndexFunc(*last, func(g Fault) bool { return g.Site == f.Site })
	switch {
	case i < 0:
		*last = append(*last, f)
	case (*last)[i] == f:
		s.warnOfRepeat(at.Pos.Offset, s.sites.name(f))
	default:
		return s.errorf(at, "%s and %s cannot be in one machine", s.sites.name((*last)[i]), s.sites.name(f))
	}
	return nil
}

// fillList drops repeated machines. That comes last, since a repeated fault
// that + goes on to join with another is a new machine.
func (s *selector) fillList() {
	seen := map[string]bool{}
	for i, faults := range s.machines {
		if key := fmt.Sprint(slices.SortedFunc(slices.Values(faults), catalogueOrder)); seen[key] {
			s.warnOfRepeat(s.offsets[i], s.sites.machineName(faults))
		} else {
			seen[key] = true
			s.list.addMachine(faults)
		}
	}
}

func (s *selector) warnOfRepeat(offset int, name string) {
	if !s.list.warnings.Full() {
		s.list.warnings.Add(s.file.Warnf(offset, "%s is selected again; the repeat is ignored", name))
	}
}

func catalogueOrder(a, b Fault) int {
	return cmp.Or(cmp.Compare(a.Lead, b.Lead), cmp.Compare(a.Place, b.Place), cmp.Compare(a.Pin, b.Pin), cmp.Compare(a.Value, b.Value))
}

// Combine returns a list of one machine that has every fault of the lists,
// which must be of one circuit.
func Combine(first *List, more ...*List) (*List, error) {
	var all []Fault
	values := map[Site]Fault{}
	for _, list := range append([]*List{first}, more...) {
		for _, f := range list.faults {
			if other, taken := values[f.Site]; !taken {
				values[f.Site], all = f, append(all, f)
			} else if other != f {
				return nil, fmt.Errorf("%s and %s cannot be in one machine", first.sites.name(other), first.sites.name(f))
			}
		}
	}
	return &List{sites: first.sites, faults: all, ends: []int32{int32(len(all))}}, nil
}
