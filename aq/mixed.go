package aq

import (
	"cmp"
	"hash/maphash"
	"slices"
)

// Mixed returns the groups of equal events that are not all in one class.
func (p Problem) Mixed() ([][]int, error) {
	t := &task{events: p.Events}
	if err := t.list(p); err != nil {
		return nil, err
	}
	return t.mixed(), nil
}

func (t *task) mixed() [][]int {
	var groups [][]int
	byHash, seed := map[uint64][]int{}, maphash.MakeSeed()
	for event := range setOf(t.classified).each {
		hash := t.events.hash(seed, event)
		if at := slices.IndexFunc(byHash[hash], func(group int) bool { return t.events.equal(groups[group][0], event) }); at >= 0 {
			groups[byHash[hash][at]] = append(groups[byHash[hash][at]], event)
		} else {
			byHash[hash] = append(byHash[hash], len(groups))
			groups = append(groups, []int{event})
		}
	}
	return slices.DeleteFunc(groups, func(group []int) bool {
		return !slices.ContainsFunc(group, func(event int) bool { return t.places[event].class != t.places[group[0]].class })
	})
}

// shareMixed is equations 8 and 9 of Michalski's interval covers (1971), for each class.
func (t *task) shareMixed() {
	turn, lost := make([]int, len(t.order)), map[int]bool{}
	for i, class := range t.order {
		turn[class] = i
	}
	for _, group := range t.mixed() {
		var classes []int32
		copies := map[int32]int{}
		for _, event := range group {
			copies[t.places[event].class]++
			if copies[t.places[event].class] == 1 {
				classes = append(classes, t.places[event].class)
			}
		}
		winners := slices.DeleteFunc(classes, func(class int32) bool { return float64(copies[class])/float64(len(group)) < *t.Lambda })
		if t.Mode != Intersecting && len(winners) > 1 {
			winners = []int32{slices.MinFunc(winners, func(a, b int32) int { return cmp.Compare(turn[a], turn[b]) })}
		}
		for _, event := range group {
			lost[event] = !slices.Contains(winners, t.places[event].class)
			for _, winner := range winners {
				if winner != t.places[event].class {
					t.shared[winner] = append(t.shared[winner], event)
				}
			}
		}
	}
	for class := 0; class < len(t.own) && len(lost) > 0; class++ {
		t.own[class] = slices.DeleteFunc(t.own[class], func(event int) bool { return lost[event] })
	}
}

func (e *Events) hash(seed maphash.Seed, event int) (hash uint64) {
	for _, plane := range e.planes {
		for _, word := range plane[event*e.rowWords:][:e.rowWords] {
			hash = maphash.Comparable(seed, [2]uint64{hash, word})
		}
	}
	return hash
}

func (e *Events) equal(a, b int) bool {
	return !slices.ContainsFunc(e.planes, func(plane []uint64) bool {
		return !slices.Equal(plane[a*e.rowWords:][:e.rowWords], plane[b*e.rowWords:][:e.rowWords])
	})
}
