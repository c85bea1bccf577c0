package circuit

import (
	"cmp"
	"slices"
)

// A moduleRun is the leads of one module instance, up to the next run.
type moduleRun struct {
	first Lead
	path  string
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

// Hierarchical reports whether the netlist had modules within modules, which a
// reader has flattened. Only then does Module tell anything.
func (c *Circuit) Hierarchical() bool {
	return slices.ContainsFunc(c.modules, func(run moduleRun) bool { return run.path != "" })
}
