package circuit

import (
	"cmp"
	"slices"

	"example.com/faust/circuit/internal/nameindex"
)

// An alias is a further name of a lead.
type alias struct {
	name string
	lead Lead
}

// A moduleRun is the leads of one module instance, up to the next run.
type moduleRun struct {
	first Lead
	path  string
}

// indexNames numbers lead l as l+1, and alias i as -i-1.
func (c *Circuit) indexNames(leads int) {
	c.byName = nameindex.New(leads, func(id int32) string {
		if id < 0 {
			return c.aliases[-id-1].name
		}
		return c.names[id-1]
	})
}

func (c *Circuit) leadOf(id int32) Lead {
	if id < 0 {
		return c.aliases[-id-1].lead
	}
	return Lead(id - 1)
}

// find returns NoLead for a name that no lead has.
func (c *Circuit) find(name string) Lead { return c.leadOf(c.byName.Find(name)) }

// Name gives a name to a lead that was defined by number. It answers to all its
// names, and is printed by the first. The result is false if another lead has the
// name. A hidden lead answers to none, so there the name is only a label.
func (b *Builder) Name(number int, name string) bool {
	c, l := b.c, b.numbered(number)
	switch {
	case l == NoLead:
		return false
	case c.kinds[l] == Hidden:
		c.names[l] = name
		return true
	}
	id := int32(l + 1)
	if c.names[l] != "" {
		id = int32(-len(c.aliases) - 1)
	}
	if taken := c.byName.Add(name, id); taken != 0 {
		return c.leadOf(taken) == l
	}
	if id > 0 {
		c.names[l] = name
	} else {
		c.aliases = append(c.aliases, alias{name, l})
	}
	return true
}

// Within says that the leads defined from now on belong to a module instance,
// such as core.alu, or with "" to the top.
func (b *Builder) Within(path string) {
	b.c.modules = append(b.c.modules, moduleRun{Lead(b.c.Len()), path})
}

// Module returns the path of the module instance that holds a lead's gate, or ""
// for the top. The lead's name need not tell: a net is called as the shallowest
// module calls it.
func (c *Circuit) Module(l Lead) string {
	after, _ := slices.BinarySearchFunc(c.modules, l, func(run moduleRun, l Lead) int { return cmp.Or(cmp.Compare(run.first, l), -1) })
	if after == 0 {
		return ""
	}
	return c.modules[after-1].path
}
