package aqbridge

import (
	"math/bits"

	"example.com/faust/aq"
	"example.com/faust/difftree"
	"example.com/faust/logic"
)

func (v *column) value(level int) logic.Value {
	return [...]logic.Value{passes: v.good, flipped: v.good ^ logic.One, unknown: logic.X}[level]
}

// variable takes one level in a selector: a tester looks for one value.
func (c *columns) variable(v *column) aq.Variable {
	name, values := v.Variable(c.Outputs)
	labels := []string{values[v.value(passes)], values[v.value(flipped)]}
	if v.leaves[unknown-1] != nil {
		labels = append(labels, values[logic.X])
	}
	return aq.Variable{Name: name, Kind: aq.Single, Levels: len(labels), Labels: labels, Cost: c.cost(v.Selector)}
}

// events hands the bit sets over to AQ, and frees them.
func (c *columns) events() (*aq.Events, error) {
	variables := make([]aq.Variable, len(c.list))
	for i, v := range c.list {
		variables[i] = c.variable(v)
	}
	events, err := aq.NewEvents(variables, c.leaves)
	for w := 0; w < logic.Words(c.leaves) && err == nil; w++ {
		for i, v := range c.list {
			for s, level := range [...]int{flipped, unknown, aq.Absent} {
				if v.leaves[s] == nil {
					continue
				}
				for rest := v.leaves[s][w]; rest != 0 && err == nil; rest &= rest - 1 {
					err = events.Set(w*64+bits.TrailingZeros64(rest), i, level)
				}
			}
		}
	}
	for i, v := range c.list {
		v.levels, v.masked = variables[i].Levels, v.leaves[absent-1] != nil
		clear(v.leaves[:])
	}
	return events, err
}

// rule lists, for a negated one, every other thing that a tester could see.
func (c *columns) rule(r aq.Rule) (rule Rule) {
	for _, s := range r.Complex {
		v := c.list[s.Variable]
		for level := range v.levels {
			if s.Holds(level) != r.Negated {
				rule = append(rule, Selector{v.Test, v.Output, v.value(level)})
			}
		}
		if r.Negated && v.masked {
			rule = append(rule, Selector{v.Test, difftree.Mark, logic.Zero})
		}
	}
	return rule
}
