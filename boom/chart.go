package boom

import "slices"

// A chart is the covering problem, with a choice of terms from the pool that may
// not solve it yet. A need is a cube and one output, which some one chosen term
// must hold. Both the pool and the needs grow as the search goes on.
type chart struct {
	pool, needs *table
	index       map[string]int32 // of the pool
	tariff      tariff
	terms       []termState
	states      []needState
	holds       [][]int32 // the needs of each term
	holders     [][]int32 // the terms of each need

	chosen  set
	movable list // the chosen terms, but for those that some need has no other for
	unmet   list // needs
	price   int64
	clock   int64 // counts the changes of the choice
	work    int64
}

type termState struct {
	// score is the weight of the needs that the term would meet, or if it is
	// chosen, of those that it alone meets.
	score int64
	// size is the part of the price in which terms differ, or else 1.
	price, size int64
	changed     int64 // by the clock
	reshaped    int   // times
}

type needState struct {
	weight int64
	count  int32 // of its chosen holders
	holder int32 // the XOR of them
}

func newChart(s shape, t tariff) *chart {
	return &chart{pool: newTable(s), needs: newTable(s), index: map[string]int32{}, tariff: t}
}

func (c *chart) find(t term) (int32, bool) {
	var key [64]byte
	i, known := c.index[string(t.appendKey(key[:0]))]
	return i, known
}

// needsOf lists the needs that a term holds. It only reads the chart.
func (c *chart) needsOf(w *worker, t term) []int32 {
	w.q.set(c.pool.shape, t)
	w.trial = w.trial[:0]
	for b := range c.needs.blocks() {
		block := c.needs.block(b)
		if rows := block.inside(^uint64(0), w.q.literals); rows != 0 {
			w.trial = appendBits(w.trial, rows&block.any(w.q.outputs), 64*b)
		}
	}
	w.scanned(2 * c.needs.blocks())
	return slices.Clone(w.trial)
}

// addTerm returns the place of a term in the pool, where it may be already.
func (c *chart) addTerm(t term, needs []int32) int32 {
	i, known := c.find(t)
	if known {
		return i
	}
	i = int32(c.pool.size)
	c.index[string(t.appendKey(nil))] = i
	c.pool.add(t)
	if i%64 == 0 {
		c.chosen = append(c.chosen, 0)
	}
	var state termState
	state.price, state.size = c.priceOf(t)
	for _, need := range needs {
		c.holders[need] = append(c.holders[need], i)
		if c.states[need].count == 0 {
			state.score += c.states[need].weight
		}
	}
	c.terms = append(c.terms, state)
	c.holds = append(c.holds, needs)
	c.work += int64(300 + 10*len(needs))
	return i
}

func (c *chart) addNeed(cube term, holders []int32, weight int64) {
	need, state := int32(c.needs.size), needState{weight: weight}
	c.needs.add(cube)
	for _, t := range holders {
		c.holds[t] = append(c.holds[t], need)
		if c.chosen.has(t) {
			state.count, state.holder = state.count+1, state.holder^t
		}
	}
	c.states = append(c.states, state)
	c.holders = append(c.holders, holders)
	switch state.count {
	case 0:
		c.unmet.add(need)
		c.credit(need, weight)
	case 1:
		c.terms[state.holder].score += weight
	}
	c.work += int64(200 + 10*len(holders))
}

// credit adds to the score of every term that holds a need.
func (c *chart) credit(need int32, weight int64) {
	for _, t := range c.holders[need] {
		c.terms[t].score += weight
	}
	c.work += int64(10 + len(c.holders[need]))
}

func (c *chart) choose(t int32) {
	score, forced := c.terms[t].score, false
	for _, need := range c.holds[t] {
		state := &c.states[need]
		switch state.count {
		case 0:
			c.unmet.remove(need)
			c.credit(need, -state.weight)
			forced = forced || len(c.holders[need]) == 1
		case 1:
			c.terms[state.holder].score -= state.weight
		}
		state.count, state.holder = state.count+1, state.holder^t
	}
	c.chosen.add(t)
	if !forced {
		c.movable.add(t)
	}
	c.price += c.terms[t].price
	c.changed(t, score)
}

func (c *chart) drop(t int32) {
	score := c.terms[t].score
	for _, need := range c.holds[t] {
		state := &c.states[need]
		state.count, state.holder = state.count-1, state.holder^t
		switch state.count {
		case 0:
			c.unmet.add(need)
			c.credit(need, state.weight)
		case 1:
			c.terms[state.holder].score += state.weight
		}
	}
	c.chosen.remove(t)
	c.movable.remove(t)
	c.price -= c.terms[t].price
	c.changed(t, score)
}

func (c *chart) changed(t int32, score int64) {
	c.clock++
	c.terms[t].score, c.terms[t].changed = score, c.clock
	c.work += int64(30 + 4*len(c.holds[t]))
}

// chooseOnly makes the choice these terms.
func (c *chart) chooseOnly(terms []int32) {
	for _, t := range c.chosen.members(nil, 0) {
		c.drop(t)
	}
	for _, t := range terms {
		if !c.chosen.has(t) {
			c.choose(t)
		}
	}
}

// findMovable looks again at which chosen terms have no stand-in.
func (c *chart) findMovable() {
	for _, t := range c.chosen.members(nil, 0) {
		if slices.ContainsFunc(c.holds[t], func(need int32) bool { return len(c.holders[need]) == 1 }) {
			c.movable.remove(t)
		} else {
			c.movable.add(t)
		}
	}
}

func (c *chart) priceOf(t term) (price, size int64) {
	price = c.tariff.of(c.pool.shape, t)
	return max(price, 1), max(price-c.tariff.term, 1)
}

func (c *chart) setTariff(t tariff) {
	c.tariff, c.price = t, 0
	for i := range c.terms {
		c.terms[i].price, c.terms[i].size = c.priceOf(c.pool.at(i))
		if c.chosen.has(int32(i)) {
			c.price += c.terms[i].price
		}
	}
}

// keeping returns the chart with only some of the pool, the chosen terms among them.
func (c *chart) keeping(kept set) *chart {
	next := newChart(c.pool.shape, c.tariff)
	next.needs, next.holders = c.needs, c.holders
	for need, state := range c.states {
		next.states = append(next.states, needState{weight: state.weight})
		next.holders[need] = next.holders[need][:0]
		next.unmet.add(int32(need))
	}
	old := kept.members(nil, 0)
	for _, t := range old {
		next.addTerm(c.pool.at(int(t)), c.holds[t])
	}
	for i, t := range old {
		if c.chosen.has(t) {
			next.choose(int32(i))
		}
		next.terms[i].changed, next.terms[i].reshaped = c.terms[t].changed, c.terms[t].reshaped
	}
	next.clock, next.work = c.clock, next.work+c.work
	return next
}
