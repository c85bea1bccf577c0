package liberty

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/faust/internal/limit"
	"example.com/faust/internal/textfile"
)

var (
	roles      = map[string]Role{"input": Input, "output": Output, "inout": Inout, "internal": Internal}
	nameInText = regexp.MustCompile(`[^\s!'^*&+|()]+`)
	bitRange   = regexp.MustCompile(`^(.*)\[(\d+):(\d+)\]$`)
)

// A cellReader turns the groups of one cell into a Cell.
type cellReader struct {
	*Cell
	members map[string][]string // the bits of each bus, bundle and bank
	sources [][]*group          // of each pin: its own groups, then its bus or bundle
	signals map[string]bool     // the pins so far, but for those of pg_pin groups
}

func newCell(file *textfile.File, d definition) *Cell {
	g := d.group
	r := cellReader{Cell: &Cell{Name: g.arg(0), file: file, offset: g.offset}, members: map[string][]string{}, signals: map[string]bool{}}
	if len(g.children("memory")) > 0 {
		r.Obstacle = "it is a memory"
	}
	r.findMembers(g, d.types)
	for _, child := range g.groups {
		switch child.kind {
		case "pin":
			for i := 0; i < len(child.args) && r.hasRoom(len(child.args)); i++ {
				r.addPin(child.args[i], "", -1, child)
			}
		case "bus", "bundle":
			r.addMembers(child)
		case "pg_pin":
			r.addSupply(child)
		case "ff", "latch":
			r.addState(child, -1)
		case "ff_bank", "latch_bank":
			for bit := range r.members[child.arg(0)] {
				r.addState(child, bit)
			}
		}
		if !r.hasRoom(len(r.Pins) + len(r.States)) {
			return r.Cell
		}
	}
	r.addUnstatedStorage(g)
	return r.Cell
}

func (c *Cell) refuse(format string, args ...any) {
	c.Obstacle = cmp.Or(c.Obstacle, fmt.Sprintf(format, args...))
}

// hasRoom reports whether a cell may have so many pins.
func (c *Cell) hasRoom(pins int) bool {
	if limit.CellPins.Check(pins) != nil {
		c.refuse("it is %v", limit.CellPins.Passed())
		return false
	}
	return true
}

// A busType has the indexes of a bus.
type busType struct{ left, right int }

// busTypes returns those that a library or a cell defines.
func busTypes(g *group) map[string]busType {
	types := map[string]busType{}
	for _, t := range g.children("type") {
		from, _ := strconv.Atoi(t.get("bit_from"))
		to, _ := strconv.Atoi(t.get("bit_to"))
		width, _ := strconv.Atoi(t.get("bit_width"))
		switch {
		case from != to || width <= 1:
		case t.word("downto") == "true":
			from += width - 1
		default:
			to += width - 1
		}
		types[t.arg(0)] = busType{from, to}
	}
	return types
}

func (r *cellReader) findMembers(g *group, libraryTypes map[string]busType) {
	types, count := busTypes(g), 0
	for _, child := range g.groups {
		name := child.arg(0)
		switch child.kind {
		case "bus":
			indexes, known := types[child.get("bus_type")]
			if !known {
				indexes, known = libraryTypes[child.get("bus_type")]
			}
			if !known {
				r.refuse("its bus %s has no type", name)
			}
			r.members[name] = r.bits(name, indexes.left, indexes.right)
		case "bundle":
			for _, list := range child.children("members") {
				r.members[name] = strings.Fields(strings.ReplaceAll(strings.Join(list.args, " "), ",", " "))
			}
		case "ff_bank", "latch_bank":
			width, _ := strconv.Atoi(child.arg(2))
			r.members[name], r.members[child.arg(1)] = r.bits(name, 0, width-1), r.bits(child.arg(1), 0, width-1)
		default:
			continue
		}
		count += len(r.members[name])
		if !r.hasRoom(count) {
			clear(r.members)
			return
		}
	}
}

func (r *cellReader) bits(name string, left, right int) (bits []string) {
	if min(left, right) < 0 {
		r.refuse("its %s has no bits, or a negative index", name)
		return nil
	}
	last := max(left, right) - min(left, right)
	for i := 0; i <= last && r.hasRoom(last); i++ {
		bits = append(bits, fmt.Sprintf("%s[%d]", name, left+i*cmp.Compare(right, left)))
	}
	return bits
}

// ofBit rewrites a function of whole buses for the bit at one place in them.
func (r *cellReader) ofBit(function string, place int) string {
	if place < 0 {
		return function
	}
	return nameInText.ReplaceAllStringFunc(function, func(name string) string {
		if bits := r.members[name]; place < len(bits) {
			return bits[place]
		}
		return name
	})
}

func (r *cellReader) addMembers(g *group) {
	own, count := map[string][]*group{}, 0
	for _, pin := range g.children("pin") {
		for _, name := range pin.args {
			names := []string{name}
			if parts := bitRange.FindStringSubmatch(name); parts != nil {
				left, _ := strconv.Atoi(parts[2])
				right, _ := strconv.Atoi(parts[3])
				names = r.bits(parts[1], left, right)
			}
			count += len(names)
			if !r.hasRoom(count / 2) { // a bit may be in a range, and also have a group to itself
				return
			}
			for _, name := range names {
				own[name] = append(own[name], pin)
			}
		}
	}
	bus := ""
	if g.kind == "bus" {
		bus = g.arg(0)
	}
	for place, name := range r.members[g.arg(0)] {
		r.addPin(name, bus, place, append(own[name], g)...)
	}
}

// attributeOf returns the first of some attributes that any of the groups has.
func attributeOf(sources []*group, names ...string) string {
	for _, name := range names {
		for _, g := range sources {
			if value := g.get(name); value != "" {
				return value
			}
		}
	}
	return ""
}

func (r *cellReader) addPin(name, bus string, place int, sources ...*group) {
	pin := Pin{
		Name: name, Bus: bus,
		Function:   r.ofBit(attributeOf(sources, "function", "state_function", "internal_node"), place),
		ThreeState: r.ofBit(attributeOf(sources, "three_state"), place),
		XFunction:  r.ofBit(attributeOf(sources, "x_function"), place),
		DriverType: strings.ToLower(attributeOf(sources, "driver_type")),
	}
	switch role, known := roles[strings.ToLower(attributeOf(sources, "direction"))]; {
	case known:
		pin.Role = role
	case pin.Function != "":
		pin.Role = Output
	default:
		r.refuse("its pin %s has no direction", name)
	}
	if r.signals[name] {
		r.refuse("it has two pins named %s", name)
	}
	r.signals[name] = true
	r.Pins, r.sources = append(r.Pins, pin), append(r.sources, sources)
}

func (r *cellReader) addSupply(g *group) {
	role := Power
	if kind := g.word("pg_type"); strings.HasSuffix(kind, "ground") || strings.HasSuffix(kind, "pwell") {
		role = Ground
	}
	for _, name := range g.args {
		r.Pins, r.sources = append(r.Pins, Pin{Name: name, Role: role}), append(r.sources, nil)
	}
}

func (r *cellReader) addState(g *group, place int) {
	get := func(names ...string) string { return r.ofBit(attributeOf([]*group{g}, names...), place) }
	s := State{
		Name: r.ofBit(g.arg(0), place), Inverse: r.ofBit(g.arg(1), place), Latch: strings.HasPrefix(g.kind, "latch"),
		Clock: get("clocked_on", "enable"), Data: get("next_state", "data_in"), Clear: get("clear"), Preset: get("preset"),
		Both: [2]string{strings.ToUpper(g.get("clear_preset_var1")), strings.ToUpper(g.get("clear_preset_var2"))},
	}
	switch {
	case get("clocked_on_also", "enable_also") != "":
		r.refuse("its master and slave have a clock each")
	case s.Latch && s.Clock == "" && s.Data == "":
		s.Clock, s.Data = "0", "0" // a set-reset latch
	case s.Clock == "" || s.Data == "":
		r.refuse("its %s group lacks the clock or the data", g.kind)
	}
	r.States = append(r.States, s)
}

// addUnstatedStorage deals with a cell that has no ff or latch group for its state.
func (r *cellReader) addUnstatedStorage(g *group) {
	if len(r.States) > 0 {
		return
	}
	var err error
	for _, table := range g.children("statetable") {
		var s State
		if s, err = latchOf(table); err != nil {
			break
		}
		if r.renames(table) {
			err = errors.New("has its inputs renamed by an input_map")
			break
		}
		r.States = append(r.States, s)
		if !r.hasRoom(len(r.Pins) + len(r.States)) {
			return
		}
	}
	silent := slices.ContainsFunc(r.Pins, func(p Pin) bool { return p.Role == Output && p.Function == "" })
	if (silent || err != nil) && r.modelClockGate(g.word("clock_gating_integrated_cell")) {
		return
	}
	if err != nil {
		r.refuse("its statetable %v", err)
	}
}

// renames reports whether some pin gives a statetable other signals than it names.
func (r *cellReader) renames(table *group) bool {
	names := strings.Fields(table.arg(0))
	for _, sources := range r.sources {
		for i, signal := range strings.Fields(attributeOf(sources, "input_map")) {
			if i < len(names) && signal != names[i] && signal != "-" {
				return true
			}
		}
	}
	return false
}
