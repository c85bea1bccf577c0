package netlist

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/faust/catalogs"
	"example.com/faust/catalogs/liberty"
	"example.com/faust/circuit"
	"example.com/faust/circuit/internal/cell"
	"example.com/faust/internal/textfile"
)

const (
	lutCell  = "$lut"
	maxDepth = 256     // of modules within modules
	maxSize  = 1 << 26 // nets, gates and connections, once flattened
)

// linking is what the linker notes in a module.
type linking struct {
	entered, linked bool
	flat            size
}

// A size counts what a module comes to, with all that it holds.
type size struct{ nets, leads, pins, stores, cells, scopes int }

func (s *size) add(t size) {
	s.nets, s.leads, s.pins = s.nets+t.nets, s.leads+t.leads, s.pins+t.pins
	s.stores, s.cells, s.scopes = s.stores+t.stores, s.cells+t.cells, s.scopes+t.scopes
}

func (s *size) addGate(f catalogs.Function, pins int) {
	if s.leads, s.pins = s.leads+1, s.pins+pins; f.Stores() {
		s.stores++
	}
}

// A binding is what the type of an instance stands for.
type binding struct {
	name   string
	bound  bool
	module *Module
	model  *cell.Model
	// lack is set if it is neither. It is reported where an instance has a signal.
	lack     func(instance *instance, offset int) error
	reported bool
	sockets  sockets
	order    []Port // for connections by position
}

// A linker finds what each instance is, and which net is at each of its pins.
type linker struct {
	*Design
	top     *Module
	builder *circuit.Builder
	errs    textfile.List
}

func (l *linker) errorf(offset int32, format string, args ...any) {
	l.mendf("", offset, format, args...)
}

func (l *linker) mendf(mend string, offset int32, format string, args ...any) {
	l.errs.Add(l.File.Errorf(int(offset), format, args...).Mend(mend))
}

func (l *linker) link(m *Module, depth int) {
	m.entered = true
	l.errs.Add(l.Advise(m.Err, l.top.Name))
	m.foldMasterSlave()
	m.flat = size{nets: int(m.nets), scopes: 1}
	for i := 0; i < len(m.items) && m.Err == nil && !l.errs.Full(); i++ {
		it := &m.items[i]
		if it.function == 0 {
			l.linkInstance(m, it, depth)
		}
		if it.function != 0 {
			m.flat.addGate(it.function, it.inputs.len())
		}
		if s := &m.flat; s.nets+s.leads+s.pins+s.scopes > maxSize {
			l.errorf(it.offset, "once flattened, %s has more than %d nets, gates and pins", m.Name, maxSize)
			m.flat = size{}
			break
		}
	}
	m.linked = true
}

func (l *linker) refuse(b Behavioural) error { return l.Advise(b, l.top.Name) }

func (l *linker) linkInstance(m *Module, it *item, depth int) {
	instance := &m.instances[it.index]
	b := instance.binding
	if !b.bound {
		l.bind(b)
	}
	switch {
	case b.name == lutCell:
		l.linkLUT(m, it)
	case b.lack != nil:
		if !m.markSupplies(instance) && !b.reported {
			b.reported = true
			l.errs.Add(b.lack(instance, int(it.offset)))
		}
	case b.model != nil:
		if instance.plugged = l.plug(m, instance); instance.plugged {
			m.flat.cells++
			for g := range b.model.Gates {
				m.flat.addGate(b.model.Gates[g].Function, len(b.model.Gates[g].Inputs))
			}
		}
	case instance.setsParameters && b.module.HasParameters:
		l.errs.Add(l.refuse(Behavioural{int(it.offset), "a module with parameters to set"}))
	case b.module.entered && !b.module.linked:
		l.errorf(it.offset, "%s holds itself, through the instance %s in %s", instance.binding.name, instance.name, m.Name)
	case depth == maxDepth:
		l.errorf(it.offset, "modules are nested more than %d deep", maxDepth)
	default:
		if !b.module.entered {
			l.link(b.module, depth+1)
		}
		if b.module.Err == nil {
			l.plug(m, instance)
			instance.plugged = true
			m.flat.add(b.module.flat)
		}
	}
}

// bind lets a library overrule the file's own module, which is then a stub or a
// model for simulators, and still gives the order of the pins.
func (l *linker) bind(b *binding) {
	name := b.name
	module, source := l.byName[name], l.libraryCell(name)
	if b.bound = true; module != nil {
		b.order = module.Ports
	}
	if source == nil {
		source = cell.Builtin(name)
	}
	isOutput := func(p Port) bool { return p.Direction != Input }
	switch {
	case source != nil:
		var err error
		if b.model, err = cell.Compile(source); err != nil {
			b.lack = l.cannotModel(source, err)
		} else {
			b.sockets = socketsOfModel(b.model)
		}
	case module == nil:
		b.lack = l.undefined
	case module.isBlackBox() && slices.ContainsFunc(module.Ports, isOutput):
		b.lack = func(instance *instance, offset int) error {
			return l.File.Errorf(offset, "%s is a black box, so %s cannot be simulated", name, instance.describe()).Mend(libraryMend)
		}
	default:
		b.module, b.sockets = module, socketsOfModule(module)
	}
}

const libraryMend = "if it is a cell, give its Liberty library with --lib FILE; a memory or other macro cannot be simulated"

func (i *instance) describe() string {
	if i.name == "" {
		return "this instance"
	}
	return "the instance " + i.name
}

func (l *linker) cannotModel(source *liberty.Cell, why error) func(*instance, int) error {
	return func(_ *instance, offset int) error {
		return l.File.Errorf(offset, "the cell %s cannot be simulated: %v", source.Name, why).
			Mend(fmt.Sprintf("it is defined at %s; make its pins ports of the design, or build it from other cells", source.Origin()))
	}
}

func (l *linker) undefined(instance *instance, offset int) error {
	name := instance.binding.name
	if strings.HasPrefix(name, "$") && !strings.HasPrefix(name, "$paramod") {
		return l.refuse(Behavioural{offset, "the cell " + name})
	}
	known := slices.Sorted(maps.Keys(l.byName))
	for _, library := range l.Libraries {
		known = slices.AppendSeq(known, library.CellNames())
	}
	return l.File.Errorf(offset, "no module or library defines %s", name).Mend(libraryMend).Mend(textfile.DidYouMean(name, slices.Values(known)))
}
