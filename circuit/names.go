package circuit

import (
	"hash/maphash"
	"math/bits"
)

// A nameIndex finds leads by name. It is an open hash table with no pointers, in
// a third of the room that a map takes, and the collector has nothing to scan.
type nameIndex struct {
	seed  maphash.Seed
	slots []nameSlot // a power of two, and under half full
}

type nameSlot struct {
	hash uint32
	lead Lead // plus 1, so that 0 is an empty slot
}

func newNameIndex(leads int) nameIndex {
	return nameIndex{maphash.MakeSeed(), make([]nameSlot, 1<<bits.Len(uint(2*leads+1)))}
}

// add indexes the last of the names.
func (x *nameIndex) add(names []string) {
	if old := x.slots; 2*len(names) >= len(old) {
		x.slots = make([]nameSlot, 2*len(old))
		for _, s := range old {
			if s.lead != 0 {
				x.put(s)
			}
		}
	}
	x.put(nameSlot{uint32(maphash.String(x.seed, names[len(names)-1])), Lead(len(names))})
}

func (x *nameIndex) put(s nameSlot) {
	mask := uint32(len(x.slots) - 1)
	at := s.hash & mask
	for x.slots[at].lead != 0 {
		at = (at + 1) & mask
	}
	x.slots[at] = s
}

// find returns NoLead for a name that no lead has.
func (c *Circuit) find(name string) Lead {
	slots, hash := c.byName.slots, uint32(maphash.String(c.byName.seed, name))
	for at, mask := hash, uint32(len(slots)-1); ; at++ {
		if s := slots[at&mask]; s.lead == 0 || s.hash == hash && c.names[s.lead-1] == name {
			return s.lead - 1
		}
	}
}
