package sim

import (
	"context"
	"math/bits"
	"slices"

	"example.com/faust/faults"
	"example.com/faust/internal/workers"
	"example.com/faust/sim/internal/kernel"
)

// sortMachines orders the faulty machines by where their first fault acts, from
// 0 to limit-1, so that those in a tile disturb the same gates.
func (e *faultParallel) sortMachines(limit int, where func(faults.Site) int32) []int32 {
	keys, starts := make([]int32, e.list.Len()), make([]int32, limit+1)
	for i := range keys {
		keys[i] = where(e.list.Faults(i + 1)[0].Site)
		starts[keys[i]+1]++
	}
	for key := range limit {
		starts[key+1] += starts[key]
	}
	sorted := make([]int32, len(keys))
	for i, key := range keys {
		sorted[starts[key]] = int32(i + 1)
		starts[key]++
	}
	return sorted
}

// whereSitesAct counts a source as being where it is first read.
func (n *network) whereSitesAct() func(faults.Site) int32 {
	firstReader := make([]node, n.sources)
	for i, op := range slices.Backward(n.ops[n.sources:]) {
		for _, operand := range op.Operands() {
			if source := nodeOf(operand); source >= 0 && source < n.sources {
				firstReader[source] = n.sources + node(i)
			}
		}
	}
	return func(site faults.Site) int32 {
		for _, at := range n.placesOf(site) {
			if at.node < n.sources {
				return firstReader[at.node]
			}
			return at.node
		}
		return 0
	}
}

// A seat is a machine's place among the tiles.
type seat struct{ tile, lane int32 }

// repack moves the machines that are still wanted into fewer tiles, once that
// saves enough to pay for itself.
func (e *faultParallel) repack(ctx context.Context, wanted func(int) bool) error {
	e.waiting = slices.DeleteFunc(e.waiting, func(m int32) bool { return !wanted(int(m)) })
	count := (len(e.waiting) + tileMachines - 1) / tileMachines
	if e.tiles != nil && count*20 >= len(e.tiles)*19 {
		return nil
	}
	seats := make([]seat, 0, len(e.waiting))
	for i, t := range e.tiles {
		for lane, m := range t.machines {
			if len(seats) < len(e.waiting) && e.waiting[len(seats)] == m {
				seats = append(seats, seat{int32(i), int32(lane)})
			}
		}
	}
	groups, tiles, positions := splitIntoTiles(e.waiting), make([]*batchTile, count), make([][]int32, e.Jobs)
	err := workers.Each(ctx, e.Jobs, count, func(worker, i int) {
		tiles[i] = e.newTile(groups[i], faultsByLane(e.list, groups[i]))
		if len(seats) > 0 {
			if positions[worker] == nil {
				positions[worker] = make([]int32, len(e.state))
			}
			tiles[i].moveIn(e.tiles, seats[i*tileMachines:][:len(groups[i])-1], positions[worker])
		}
	})
	e.tiles = tiles
	return err
}

// moveIn gives each faulty lane the state and the mark from its old seat.
// positions has room for an index into t.state for each state row, and is all 0.
func (t *batchTile) moveIn(old []*batchTile, seats []seat, positions []int32) {
	t.pacing = old[seats[0].tile].pacing
	for next := 1; len(seats) > 0; {
		from := old[seats[0].tile]
		var moving kernel.Row
		var to [kernel.Lanes]int
		for ; len(seats) > 0 && old[seats[0].tile] == from; seats, next = seats[1:], next+1 {
			setLane(&moving, int(seats[0].lane), true)
			setLane(&t.unstable, next, lane(&from.unstable, int(seats[0].lane)))
			to[seats[0].lane] = next
		}
		for i := range from.state {
			differing := &from.state[i]
			for w := range moving {
				for lanes := differing.Lanes[w] & moving[w]; lanes != 0; lanes &= lanes - 1 {
					at := &positions[differing.Index]
					if *at == 0 {
						t.state = append(t.state, kernel.Effect{Index: differing.Index})
						*at = int32(len(t.state))
					}
					setLane(&t.state[*at-1].Lanes, to[w*64+bits.TrailingZeros64(lanes)], true)
				}
			}
		}
	}
	for i := range t.state {
		positions[t.state[i].Index] = 0
	}
}
